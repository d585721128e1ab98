// Return values, and the names of keys.
import * as codes from './key-codes.js';

export const OK = 0;
export const ERR = -1;
export const TRUE = true;
export const FALSE = false;

/** What the get_wch family returns when it stored a key code and not a character. */
export const KEY_CODE_YES = 256;
export const KEY_MIN = 257;
export const KEY_MAX = 511;

/** The code of function key `n`, from 0 to 63. */
export const KEY_F = (n: number): number => codes.KEY_F0 + n;

/** The name of each standard key code, as `keyname` spells it. */
export const KEY_NAMES: ReadonlyMap<number, string> = new Map([
  ...Object.entries(codes).map(([name, code]) => [code, name] as const),
  ...Array.from({ length: 64 }, (_, n) => [KEY_F(n), `KEY_F(${n})`] as const),
]);
