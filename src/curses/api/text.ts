// Converts between JavaScript strings and the locale's bytes.
import { INCOMPLETE, type Locale } from '../../terminal/locale.js';
import { upToNul } from '../c-string.js';
import type { TextOrBytes } from './types.js';

const REPLACEMENT = 0xfffd;
const QUESTION_MARK = 63;
const LONGEST_CHARACTER = 6;

export const fromCodePoints = (characters: readonly number[]): string =>
  characters.reduce(
    (text, character) =>
      text + String.fromCodePoint(character >= 0 && character <= 0x10ffff ? character : REPLACEMENT),
    '',
  );

export function toText(bytes: readonly number[], locale: Locale): string {
  const characters: number[] = [];
  for (let at = 0; at < bytes.length;) {
    const { character, length } = locale.decode(bytes.slice(at, at + LONGEST_CHARACTER));
    characters.push(length > 0 ? character : REPLACEMENT);
    at = length === INCOMPLETE ? bytes.length : at + Math.max(length, 1);
  }
  return fromCodePoints(characters);
}

/** As in C, a string ends at its first NUL. */
export function toBytes(text: TextOrBytes, locale: Locale): number[] {
  const bytes =
    typeof text === 'string'
      ? [...text].flatMap((letter) => locale.encode(letter.codePointAt(0)!) ?? QUESTION_MARK)
      : [...text];
  return upToNul(bytes);
}
