// A key or a wide character, in whatever mode the screen is in.
import { ERR, KEY_CODE_YES, KEY_MIN, OK } from '../../terminal/keys.js';
import { asChar, upToNul } from '../c-string.js';
import type { Reading } from '../ports.js';
import type { Screen } from '../screen/screen.js';
import type { Window } from '../screen/window.js';
import { readKey } from './read-key.js';
import { editLine, narrowKeys, type Unit } from './read-line.js';

/** How many bytes get_wch collects before it gives up on their ever making a character. */
const MOST_BYTES = 144;
const NEWLINE = 10;

const needsLine = ({ queue, modes, behaviour }: Screen) =>
  queue.isEmpty && !modes.cbreak && !modes.raw && !behaviour.kernelCooks;

/** In cooked mode curses edits a whole line itself, and then hands it out a byte at a time. */
function* readThroughLine(screen: Screen, window: Window): Reading<number> {
  const { status, characters } = yield* editLine(
    screen,
    window,
    screen.behaviour.cookedLine,
    narrowKeys(readKey),
  );
  if (status !== ERR) screen.queue.pushBack(NEWLINE);
  // The line is held as a C string, so it ends at a NUL and its upper bytes may come back negative.
  for (const byte of upToNul(characters).reverse()) screen.queue.pushBack(asChar(byte));
  return screen.queue.take();
}

/** A read that must echo switches to cbreak mode while it runs, if the kernel would otherwise gather the line. */
function* readInCbreak(screen: Screen, window: Window, eightBits: boolean): Reading<number> {
  if (screen.queue.hasPushedBack) return yield* readKey(screen, window, eightBits);
  screen.modes.enterCbreak();
  const key = yield* readKey(screen, window, eightBits);
  if (key !== ERR || window.keypad) screen.modes.leaveCbreak();
  return key;
}

export function readInput(screen: Screen, window: Window, eightBits = screen.modes.meta): Reading<number> {
  const { modes, behaviour } = screen;
  if (behaviour.kernelCooks && modes.echo && !modes.cbreak) return readInCbreak(screen, window, eightBits);
  return needsLine(screen) ? readThroughLine(screen, window) : readKey(screen, window, eightBits);
}

export function* readWide(screen: Screen, window: Window): Reading<Unit> {
  const { queue, locale } = screen;
  const bytes: number[] = [];
  const failure = { status: ERR, value: ERR };
  for (;;) {
    // An ERR that comes out of the queue, or out of an empty line, is taken for the byte 0xff.
    const errorIsData = queue.hasPushedBack || needsLine(screen);
    let key: number;
    try {
      key = yield* readInput(screen, window, true);
    } catch (abort) {
      for (const byte of bytes.reverse()) queue.pushBack(byte);
      throw abort;
    }
    if (key === ERR && !errorIsData) return failure;
    if (key >= KEY_MIN && bytes.length === 0) return { status: KEY_CODE_YES, value: key };
    if (key >= KEY_MIN || bytes.length === MOST_BYTES) {
      queue.pushBack(key);
      return failure;
    }
    bytes.push(key & 0xff);
    const { character, length } = locale.decode(bytes);
    screen.source.interrupted = false;
    if (length >= 0) return { status: OK, value: character };
  }
}
