// A key or a wide character, in whatever mode the screen is in.
import { ERR, KEY_CODE_YES, KEY_MIN, OK } from '../../terminal/keys.js';
import { upToNul } from '../c-string.js';
import type { Reading } from '../ports.js';
import type { Screen } from '../screen/screen.js';
import type { Window } from '../screen/window.js';
import { readKey } from './read-key.js';
import { editLine, narrowKeys, type Unit } from './read-line.js';

/** The longest line that a read in cooked mode collects. */
const COOKED_LINE = 135;
/** How many bytes get_wch collects before it gives up on their ever making a character. */
const MOST_BYTES = 144;
const NEWLINE = 10;

const needsLine = ({ queue, modes }: Screen) => queue.isEmpty && !modes.cbreak && !modes.raw;

/** In cooked mode curses edits a whole line itself, and then hands it out a byte at a time. */
function* readThroughLine(screen: Screen, window: Window): Reading<number> {
  const { status, characters } = yield* editLine(screen, window, COOKED_LINE, narrowKeys(readKey));
  if (status !== ERR) screen.queue.pushBack(NEWLINE);
  // The line is held as a C string, so it ends at a NUL and its upper bytes come back negative.
  for (const byte of upToNul(characters).reverse()) screen.queue.pushBack((byte << 24) >> 24);
  return screen.queue.take();
}

export function readInput(screen: Screen, window: Window, eightBits = screen.modes.meta): Reading<number> {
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
