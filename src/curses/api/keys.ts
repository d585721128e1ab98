// Keys as events with names, for programs that want no key codes.
import { KEY_CAPABILITIES } from '../../terminal/key-capabilities.js';
import { KEY_MOUSE } from '../../terminal/key-codes.js';
import { bestNameOfKey, nameOfCharacter, withModifiers } from '../../terminal/key-names.js';
import { ERR, KEY_CODE_YES, KEY_NAMES } from '../../terminal/keys.js';
import { ALL_MOUSE_EVENTS } from '../../terminal/mouse-masks.js';
import { readPaste } from '../input/read-paste.js';
import { Screen } from '../screen/screen.js';
import { mousemask } from './mouse.js';
import { keypad } from './options.js';
import { type ReadOptions, wget_wch } from './reading.js';
import { currentSession, stdscr } from './session.js';
import { toText } from './text.js';
import type { MEVENT, WINDOW } from './types.js';

export interface Key {
  /** A KEY_ code if `isFunctionKey`, and otherwise a code point. */
  code: number;
  isFunctionKey: boolean;
  /** The character, or what was pasted; empty for a function key. */
  text: string;
  /** The same on every terminal, with its modifiers: `a`, `ctrl+a`, `ctrl+up`, `shift+f1`, `resize`, `paste`. */
  name: string;
  /** With the option `mouse`, for the name `mouse`. */
  mouse?: MEVENT;
}

/** Each holds while the loop runs, and switches the window's keypad on. */
export interface KeyOptions extends ReadOptions {
  /** ESC with a key right behind it is one event, as in `alt+x`. */
  alt?: boolean;
  /** Bracketed paste is one event, `paste`. */
  paste?: boolean;
  /** Each mouse event comes with its key. A number is the mask; `true` is ALL_MOUSE_EVENTS. */
  mouse?: boolean | number;
  /** The events `focusin` and `focusout`. */
  focus?: boolean;
  /** In the place of ESCDELAY, in milliseconds. */
  escapeDelay?: number;
}

const ESC = 27;
/** Codes that no terminal's description reaches. */
const [PASTE, FOCUS_IN, FOCUS_OUT] = [0xfe00, 0xfe01, 0xfe02];
const OWN_NAMES = new Map([
  [PASTE, 'paste'],
  [FOCUS_IN, 'focusin'],
  [FOCUS_OUT, 'focusout'],
]);
const EXTRAS = {
  paste: { mode: 2004, keys: { '\x1b[200~': PASTE } },
  focus: { mode: 1004, keys: { '\x1b[I': FOCUS_IN, '\x1b[O': FOCUS_OUT } },
};

/** Returns the function that undoes it. */
function switchOn(
  screen: Screen,
  window: WINDOW,
  { alt, paste, focus, mouse, escapeDelay }: KeyOptions,
): () => void {
  if (!alt && !paste && !focus && !mouse && escapeDelay === undefined) return () => {};
  if (escapeDelay !== undefined && !(escapeDelay >= 0))
    throw new RangeError(`escapeDelay must be 0 or more, not ${escapeDelay}`);
  const before = { escdelay: screen.escdelay, mask: screen.mouse.mask };
  const extras = [...(paste ? [EXTRAS.paste] : []), ...(focus ? [EXTRAS.focus] : [])];
  const modes = extras.map(({ mode }) => mode);
  keypad(window, true);
  // A terminal that has a key with the same bytes keeps it.
  const defined = extras
    .flatMap(({ keys }) => Object.entries(keys))
    .filter(
      ([sequence, code]) => screen.keys.active.lookUp(sequence) === 0 && screen.keys.define(sequence, code),
    );
  for (const mode of modes) screen.privateModes.add(mode);
  screen.switchPrivateModes(true, modes);
  screen.display.flush();
  if (mouse) mousemask(mouse === true ? ALL_MOUSE_EVENTS : mouse);
  screen.escdelay = escapeDelay ?? screen.escdelay;

  return () => {
    for (const [sequence] of defined) screen.keys.define(sequence, 0);
    for (const mode of modes) screen.privateModes.delete(mode);
    screen.escdelay = before.escdelay;
    const mouseSwitch = mouse ? screen.mouse.setMask(before.mask) : '';
    // After endwin the terminal has had all of this switched off.
    if (screen.suspended) return;
    screen.switchPrivateModes(false, modes);
    screen.display.put(mouseSwitch);
    screen.display.flush();
  };
}

function nameOfCode(code: number, screen: Screen): string {
  const capability =
    [...KEY_CAPABILITIES].find(([, other]) => other === code)?.[0] ?? screen.keys.extendedCapability(code);
  const constant = KEY_NAMES.get(code)?.slice('KEY_'.length).toLowerCase();
  return (
    OWN_NAMES.get(code) ?? (capability ? bestNameOfKey(capability, screen.terminfo) : (constant ?? 'unknown'))
  );
}

function keyOf(status: number, code: number, screen: Screen): Key {
  if (status === KEY_CODE_YES) return { code, isFunctionKey: true, text: '', name: nameOfCode(code, screen) };
  const text = toText(screen.locale.encode(code) ?? [], screen.locale);
  return { code, isFunctionKey: false, text, name: nameOfCharacter(text) };
}

/**
 * The keys typed in a window, as `wget_wch` reads them, until `endwin` or the end of input.
 * It reads on through timeouts and signals, and waits for input even in no-delay mode.
 */
export async function* keys(
  window: WINDOW = stdscr,
  options: KeyOptions = {},
): AsyncGenerator<Key, void, void> {
  const session = currentSession();
  if (!session) throw new Error('call initscr() before keys()');
  const { screen, driver } = session;
  const { queue, device, locale } = screen;
  const switchOff = switchOn(screen, window, options);
  try {
    // An ESC that may turn out to be Alt.
    let held: Key | undefined;
    while (currentSession() === session && !screen.suspended) {
      const { status, value: code } = await wget_wch(window, options);
      const key = status === ERR ? undefined : keyOf(status, code, screen);
      const isTyped = key && !/^(?:paste|focus|mouse|resize)/.test(key.name);
      const escape = held;
      held = undefined;
      if (escape && !isTyped) yield escape;

      if (!key) {
        if (screen.suspended || !device.getModes() || device.isDrained()) return;
        if (queue.isEmpty && !screen.resizePending)
          await driver.run(screen.source.arrives(Infinity), options.signal);
      } else if (escape && isTyped) yield { ...key, text: '', name: withModifiers(key.name, ['alt']) };
      else if (options.alt && code === ESC && !key.isFunctionKey && (!queue.isEmpty || device.isReadable()))
        held = key;
      else if (code === PASTE && key.isFunctionKey) {
        const bytes = await driver.run(readPaste(screen), options.signal);
        const text = locale.isUtf8 ? bytes.toString() : toText([...bytes], locale);
        yield { ...key, text: screen.modes.nl ? text.replace(/\r\n?/g, '\n') : text };
      } else if (code === KEY_MOUSE && key.isFunctionKey && options.mouse) {
        const events = [];
        for (let event; (event = screen.mouse.take());) events.push(event);
        for (const mouse of screen.behaviour.oldestMouseEventFirst ? events : events.reverse())
          yield { ...key, mouse };
      } else yield key;
    }
  } finally {
    switchOff();
  }
}
