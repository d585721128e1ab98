// One key, as the getch family reads it.
import { KEY_BACKSPACE, KEY_MOUSE } from '../../terminal/key-codes.js';
import { ERR, KEY_MIN } from '../../terminal/keys.js';
import type { Reading } from '../ports.js';
import type { Screen } from '../screen/screen.js';
import type { Window } from '../screen/window.js';
import { matchKey } from './match-key.js';
import { isPaste, readPaste } from './read-paste.js';

const [BACKSPACE, NEWLINE, RETURN] = [8, 10, 13];

/** Reads one key, ignoring cooked mode, which read-input.ts handles. */
export function* readKey(screen: Screen, window: Window, eightBits = screen.modes.meta): Reading<number> {
  const { queue, modes, source } = screen;
  if (queue.hasPushedBack) {
    screen.refreshIfChanged(window);
    return queue.take();
  }
  if (window.keypad !== screen.keypadOn) screen.switchKeypad(window.keypad);
  screen.refreshIfChanged(window);

  const delay = hasNoTimers(screen) ? -1 : modes.halfDelay > 0 ? modes.halfDelay : window.delay;
  const waitsFirst = delay >= 0 || (window.noTimeout && screen.behaviour.notimeoutWaitsFirst);
  if (waitsFirst && queue.isEmpty && !(yield* source.arrives(delay))) return resizeOrError(screen);

  let key;
  if (!window.keypad) {
    // A resize may be queued while the read waits, as when the job is stopped meanwhile.
    if (queue.isEmpty) queue.append(yield* source.byte());
    key = queue.take();
  } else {
    key = yield* nextKey(screen, window);
    // Whichever function reads, a paste is one key, and none of its text is taken for typing.
    if (isPaste(screen, key)) screen.pasted = yield* readPaste(screen);
    if (key === KEY_MOUSE && !screen.behaviour.fixedKeys) key = yield* gatherMouse(screen, window);
  }
  return key === ERR ? resizeOrError(screen) : deliver(screen, window, key, eightBits);
}

/** A terminal has no read timer in canonical mode. */
const hasNoTimers = ({ behaviour, modes }: Screen) => behaviour.countsTenths && !modes.cbreak && !modes.raw;

function nextKey(screen: Screen, window: Window): Reading<number> {
  const { keys, queue, source, behaviour, escdelay } = screen;
  if (hasNoTimers(screen) && !screen.modes.echo) return matchKey(keys.active, queue, source, -1);
  if (behaviour.timeoutLimitsEscdelay && !window.noTimeout && window.delay >= 0)
    return matchKey(keys.active, queue, source, Math.min(window.delay, escdelay));
  if (!behaviour.countsTenths)
    return matchKey(keys.active, queue, source, window.noTimeout ? behaviour.notimeoutMs : escdelay);
  // The terminal's timer, VTIME, is one byte, which limits the timeout.
  const timeout =
    window.noTimeout || window.delay === 0 ? window.delay : (Math.trunc(escdelay / 100) & 0xff) * 100;
  return matchKey(keys.active, queue, source, timeout);
}

/** Mouse reports that follow each other closely are one KEY_MOUSE. Reports that nobody asked for are passed over. */
function* gatherMouse(screen: Screen, window: Window): Reading<number> {
  const { mouse, source, queue } = screen;
  for (let reports = 1; ; reports++) {
    if (yield* mouse.readReport(source)) return KEY_MOUSE;
    if (!(yield* source.arrives(mouse.interval)) && mouse.settle(reports)) return KEY_MOUSE;
    const key = yield* nextKey(screen, window);
    if (key === KEY_MOUSE) continue;
    queue.pushBack(key);
    return KEY_MOUSE;
  }
}

function resizeOrError(screen: Screen): number {
  const { queue } = screen;
  if (!screen.takeResize() || !queue.hasPushedBack) return ERR;
  const key = queue.take();
  if (queue.at(0) === ERR) queue.take();
  return key;
}

/** Echoes a key and applies the screen's translations to it. */
export function deliver(screen: Screen, window: Window, key: number, eightBits = screen.modes.meta): number {
  const { modes } = screen;
  const { eraseIsKey, echoEdits } = screen.behaviour;
  if (eraseIsKey && window.keypad && (key === modes.eraseCharacter || key === KEY_BACKSPACE))
    return KEY_BACKSPACE;
  if (modes.echo && !window.isPad) {
    echo(screen, window, key);
    if (echoEdits && key >= KEY_MIN) return ERR;
  }
  if (key === RETURN && modes.nl) return NEWLINE;
  return !eightBits && key < KEY_MIN && key & 0x80 ? key & 0x7f : key;
}

function echo(screen: Screen, window: Window, key: number) {
  const { echoEdits } = screen.behaviour;
  const isBackspace = key === KEY_BACKSPACE || key === BACKSPACE;
  if (!echoEdits || (!isBackspace && key < KEY_MIN)) {
    if (isBackspace || key < KEY_MIN) screen.echoByte(window, isBackspace ? BACKSPACE : key);
  } else if (isBackspace && window.x > 0) {
    window.move(window.y, window.x - 1);
    window.deleteCell();
    screen.refresh(window);
  } else screen.beep();
}
