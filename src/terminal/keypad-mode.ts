// A description gives the keys as they are after smkx. This is what they are for a program that never sends it.
import { type Terminfo, withoutPadding } from './terminfo/entry.js';

const CURSOR_MODE = '\x1b[?1h';
const KEYPAD_MODE = '\x1b=';

/** Of the same length. Undefined if the bytes hold a key that is then no key, or one of which nothing is known. */
export function withoutKeypadMode(bytes: string, terminfo: Terminfo): string | undefined {
  const smkx = withoutPadding(terminfo.string('smkx') ?? '');
  const isKnown = smkx.replace(CURSOR_MODE, '').replace(KEYPAD_MODE, '') === '';
  if (!isKnown && bytes.includes('\x1b')) return undefined;
  // The numeric keypad then sends its digits and signs.
  if (smkx.includes(KEYPAD_MODE) && /\x1b[O?][j-yIMX ]/.test(bytes)) return undefined;
  return smkx.includes(CURSOR_MODE) ? bytes.replace(/\x1bO(?=[A-FH])/g, '\x1b[') : bytes;
}
