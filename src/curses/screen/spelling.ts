// Printable spellings of bytes.
import type { Locale } from '../../terminal/locale.js';

export function caretForm(byte: number): string {
  return byte < 32 || byte === 127 ? `^${String.fromCharCode(byte ^ 64)}` : String.fromCharCode(byte);
}

/** How a byte is shown in a window. Upper bytes stand for themselves in the C locale, and where they are printable. */
export function shownForm(byte: number, locale: Locale | undefined): string {
  if (byte < 128) return caretForm(byte);
  if (byte >= 160 && (locale?.isPlain || locale?.decode([byte]).length === 1))
    return String.fromCharCode(byte);
  return byte < 160 || byte === 255
    ? `~${String.fromCharCode((byte - 128) ^ 64)}`
    : `M-${String.fromCharCode(byte - 128)}`;
}

/** A character whose one byte in the locale is its own number. ncurses treats it as that byte. */
export const isOwnByte = (character: number, locale: Locale): boolean =>
  character >= 128 && character < 256 && locale.encode(character)?.join() === String(character);
