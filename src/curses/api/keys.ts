// Keys as events with names, for programs that want no key codes.
import { KEY_CAPABILITIES } from '../../terminal/key-capabilities.js';
import { KEY_MOUSE, KEY_RESIZE } from '../../terminal/key-codes.js';
import { bestNameOfKey, nameOfCharacter, withModifiers } from '../../terminal/key-names.js';
import { KEY_NAMES } from '../../terminal/keys.js';
import { ALL_MOUSE_EVENTS } from '../../terminal/mouse-masks.js';
import { FOCUS_IN, FOCUS_OUT, PASTE } from '../input/read-paste.js';
import { type Event, readEvent } from '../input/read-event.js';
import { Screen } from '../screen/screen.js';
import { mousemask } from './mouse.js';
import { keypad } from './options.js';
import type { ReadOptions } from './reading.js';
import { currentSession, publish, stdscr } from './session.js';
import type { MEVENT, WINDOW } from './types.js';

interface Named {
  /** A KEY_ code if `isFunctionKey`, and otherwise a code point. */
  code: number;
  isFunctionKey: boolean;
  /** The character, or what was pasted; empty for all else. */
  text: string;
  /** The key's name with its modifiers, the same on every terminal: `a`, `ctrl+a`, `ctrl+up`, `shift+f1`, `resize`, `paste`. */
  name: string;
}

/** An event of `keys`. Switch on its `type`. */
export type Key =
  | (Named & { type: 'key' | 'paste' | 'resize' | 'resume' | 'focus' | 'unknown'; mouse?: undefined })
  | (Named & { type: 'mouse'; mouse: MEVENT });

/** The options of `keys`. Each is in effect while the loop runs. */
export interface KeyOptions extends ReadOptions {
  /** ESC with a key right behind it is one event, as in `alt+x`. */
  alt?: boolean;
  /** Bracketed paste is one event, `paste`. */
  paste?: boolean;
  /** Each mouse event comes with its key. A number is the mask; `true` is ALL_MOUSE_EVENTS. */
  mouse?: boolean | number;
  /** Reports the events `focusin` and `focusout`. */
  focus?: boolean;
  /** Reports the event `resume` when the job continues after Ctrl-Z. */
  resume?: boolean;
  /** Overrides ESCDELAY, in milliseconds. */
  escapeDelay?: number;
}

const ESC = 27;
/** The key code for a sequence that the terminal's description does not have. */
const UNDESCRIBED = 0xfe03;
const RESUME: Key = { type: 'resume', code: 0xfe04, isFunctionKey: true, text: '', name: 'resume' };
const TYPES = new Map<number, 'paste' | 'focus' | 'resize'>([
  [PASTE, 'paste'],
  [FOCUS_IN, 'focus'],
  [FOCUS_OUT, 'focus'],
  [KEY_RESIZE, 'resize'],
]);
const OWN_NAMES = new Map([
  [PASTE, 'paste'],
  [FOCUS_IN, 'focusin'],
  [FOCUS_OUT, 'focusout'],
]);
const EXTRAS = {
  paste: { mode: 2004, keys: { '\x1b[200~': PASTE } },
  focus: { mode: 1004, keys: { '\x1b[I': FOCUS_IN, '\x1b[O': FOCUS_OUT } },
};

/** Switches on the modes that the options ask for. Returns the function that switches them off. */
function switchOn(
  screen: Screen,
  window: WINDOW,
  { paste, focus, mouse, resume = false, escapeDelay }: KeyOptions,
): () => void {
  if (escapeDelay !== undefined && !(escapeDelay >= 0))
    throw new RangeError(`escapeDelay must be 0 or more, not ${escapeDelay}`);
  const before = { escdelay: screen.escdelay, mask: screen.mouse.mask, canonical: screen.modes.canonical };
  const extras = [...(paste ? [EXTRAS.paste] : []), ...(focus ? [EXTRAS.focus] : [])];
  const modes = extras.map(({ mode }) => mode);
  keypad(window, true);
  if (before.canonical) screen.modes.enterCbreak();
  // If the terminal already has a key with the same bytes, that key is kept.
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
  [screen.mouse.isStrict, screen.tellsOfResume] = [true, resume];

  return () => {
    screen.mouse.isStrict = screen.tellsOfResume = false;
    for (const [sequence] of defined) screen.keys.define(sequence, 0);
    for (const mode of modes) screen.privateModes.delete(mode);
    if (escapeDelay !== undefined) screen.escdelay = before.escdelay;
    const mouseSwitch = mouse ? screen.mouse.setMask(before.mask) : '';
    // endwin has already switched these modes off.
    if (screen.suspended) return;
    if (before.canonical) screen.modes.leaveCbreak();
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

function keyOf(event: Event, screen: Screen): Key {
  if ('sequence' in event) {
    const { name } = event;
    const type = name === 'unknown' ? name : name === 'focusin' || name === 'focusout' ? 'focus' : 'key';
    return { type, code: UNDESCRIBED, isFunctionKey: true, text: '', name };
  }
  if ('key' in event)
    return {
      type: TYPES.get(event.key) ?? 'key',
      code: event.key,
      isFunctionKey: true,
      text: event.key === PASTE ? screen.pasted : '',
      name: nameOfCode(event.key, screen),
    };
  const text = String.fromCodePoint(event.character);
  return { type: 'key', code: event.character, isFunctionKey: false, text, name: nameOfCharacter(text) };
}

/**
 * The keys typed in a window, until `endwin` or the end of input. It switches the window's keypad on, and takes keys as
 * they come even in cooked mode. It reads on through timeouts and signals, and waits for input even in no-delay mode.
 */
export async function* keys(
  window: WINDOW = stdscr,
  options: KeyOptions = {},
): AsyncGenerator<Key, void, void> {
  const session = currentSession();
  if (!session) throw new Error('call initscr() before keys()');
  const { screen, driver } = session;
  const { queue, device, display } = screen;
  const switchOff = switchOn(screen, window, options);
  try {
    // An ESC that may turn out to be Alt.
    let held: Key | undefined;
    let { size } = display;
    let { continuations } = screen;
    while (currentSession() === session && !screen.suspended) {
      if (options.resume && continuations !== screen.continuations) {
        ({ continuations } = screen);
        yield { ...RESUME };
        continue;
      }
      // Another read in the loop's body may have taken the resize.
      const missedResize = display.size !== size && queue.at(0) !== KEY_RESIZE;
      const event = missedResize
        ? { key: KEY_RESIZE }
        : await driver.run(readEvent(screen, window), options.signal);
      publish(screen);
      const key = event && keyOf(event, screen);
      if (key?.type === 'resize') size = display.size;
      const isTyped =
        key?.type === 'key' && key.name !== 'unknown' && !(key.isFunctionKey && key.code === KEY_MOUSE);
      const escape = held;
      held = undefined;
      if (escape && !isTyped) yield escape;
      if (!key) {
        if (screen.suspended || !device.getModes() || device.isDrained()) return;
        if (
          queue.isEmpty &&
          !screen.resizePending &&
          !(options.resume && continuations !== screen.continuations)
        )
          await driver.run(screen.source.arrives(Infinity), options.signal);
      } else if (escape && isTyped) yield { ...key, text: '', name: withModifiers(key.name, ['alt']) };
      else if (options.alt && key.code === ESC && (!queue.isEmpty || device.isReadable())) held = key;
      else if (key.code === KEY_MOUSE && key.isFunctionKey && options.mouse) {
        const events = [];
        for (let mouse; (mouse = screen.mouse.take());) events.push(mouse);
        for (const mouse of screen.behaviour.oldestMouseEventFirst ? events : events.reverse())
          yield { ...key, type: 'mouse', mouse };
      } else yield key;
    }
  } finally {
    switchOff();
  }
}
