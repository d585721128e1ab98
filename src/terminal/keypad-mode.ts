// Converts a terminal's keys, which its description gives as they are after smkx, to what it sends without smkx.
import { type Terminfo, withoutPadding } from './terminfo/entry.js';

const CURSOR_MODE = '\x1b[?1h';
const KEYPAD_MODE = '\x1b=';

/** The same input as sent without keypad mode. Undefined if it holds a key that has no such form, or an unknown one. */
export function withoutKeypadMode(bytes: string, terminfo: Terminfo): string | undefined {
  const smkx = withoutPadding(terminfo.string('smkx') ?? '');
  const isKnown = smkx.replace(CURSOR_MODE, '').replace(KEYPAD_MODE, '') === '';
  if (!isKnown && bytes.includes('\x1b')) return undefined;
  // The numeric keypad then sends its digits and signs.
  if (smkx.includes(KEYPAD_MODE) && /\x1b[O?][j-yIMX ]/.test(bytes)) return undefined;
  return smkx.includes(CURSOR_MODE) ? bytes.replace(/\x1bO(?=[A-FH])/g, '\x1b[') : bytes;
}
