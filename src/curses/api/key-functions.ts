// The input queue, and the functions that define and name keys.
import { ERR, KEY_NAMES } from '../../terminal/keys.js';
import { STRINGS } from '../../terminal/terminfo/capabilities.js';
import type { Screen } from '../screen/screen.js';
import { caretForm, isOwnByte, shownForm } from '../screen/spelling.js';
import { currentSession, withScreen } from './session.js';
import { fromCodePoints, toBytes } from './text.js';
import type { TextOrBytes } from './types.js';

const WEOF = -1;

const sequenceOf = (text: TextOrBytes, { locale }: Screen) =>
  Buffer.from(toBytes(text, locale)).toString('latin1');

/** The next read returns the key as it is: not echoed, translated or matched. */
export function ungetch(key: number): number {
  return withScreen(({ queue }) => queue.pushBack(key));
}

export function unget_wch(character: number): number {
  return withScreen(
    ({ queue, locale }) =>
      locale
        .encode(character)
        ?.reverse()
        .every((byte) => queue.pushBack(byte)) ?? false,
  );
}

export const ungetwch = unget_wch;

/** Discards what was typed or pushed back and not yet read. */
export function flushinp(): number {
  return withScreen((screen) => screen.discardInput());
}

/** A null sequence removes the code; a code of 0 removes the sequence. */
export function define_key(sequence: TextOrBytes | null, code: number): number {
  return withScreen((screen) =>
    screen.keys.define(sequence === null ? null : sequenceOf(sequence, screen), code),
  );
}

export function keyok(code: number, enabled: boolean): number {
  return withScreen(({ keys }) => keys.enable(code, enabled));
}

/** False for the terminal's own keys until `keypad` has first been switched on. */
export function has_key(code: number): boolean {
  return currentSession()?.screen.keys.has(code) ?? false;
}

/** The sequence's code, 0 if it has none, or ERR if it is only the start of keys. */
export function key_defined(sequence: TextOrBytes | null): number {
  const screen = currentSession()?.screen;
  return screen && sequence !== null ? screen.keys.active.lookUp(sequenceOf(sequence, screen)) : ERR;
}

/** The name of a key, such as `a`, `^A`, `M-x`, `KEY_UP` or `kUP5`. */
export function keyname(code: number): string | null {
  const screen = currentSession()?.screen;
  if (code < 0) return code === ERR ? '-1' : null;
  if (code < 128) return caretForm(code);
  if (code < 256)
    return screen?.modes.meta === false ? String.fromCharCode(code) : `M-${caretForm(code - 128)}`;
  return KEY_NAMES.get(code) ?? screen?.keys.extendedName(code) ?? null;
}

/** The character itself, or `^A` for a control character. Null if the locale lacks it. */
export function key_name(character: number): string | null {
  const locale = currentSession()?.screen.locale;
  if (character >= 0 && character < 128) return caretForm(character);
  if (locale && isOwnByte(character, locale)) return shownForm(character, locale);
  if (character === WEOF && shownForm(0xff, locale).length > 1) return shownForm(0xff, locale);
  return locale?.encode(character) ? fromCodePoints([character]) : null;
}

/** How a byte is shown in a window, with one byte in each character. */
export const unctrl = (character: number): string =>
  shownForm(character & 0xff, currentSession()?.screen.locale);

/** One of the sequences that give a key, counted from 0. */
export function keybound(code: number, count: number): Uint8Array | null {
  const sequence = code > 0 ? currentSession()?.screen.keys.active.sequencesOf(code)[count] : undefined;
  return sequence === undefined ? null : Buffer.from(sequence, 'latin1');
}

/** Null if the terminal lacks the capability, and -1 if no string capability has the name. */
export function tigetstr(name: string): Uint8Array | null | -1 {
  const terminfo = currentSession()?.screen.terminfo;
  if (!terminfo || !(STRINGS.has(name) || terminfo.extendedStrings.has(name))) return -1;
  const value = terminfo.string(name);
  return value === undefined ? null : Buffer.from(value, 'latin1');
}
