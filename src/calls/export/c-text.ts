// Bytes, values and users' text as C source.
import { type Bytes, printable, withoutStrings } from '../../scenario/bytes.js';
import { KEY_MAX } from '../../terminal/keys.js';

const ESCAPES: Record<string, string> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '"': '\\"',
  '\\': '\\\\',
  '?': '\\?',
};

/** Octal escapes have three digits, so a digit may follow one. Two question marks would start a trigraph. */
export const cString = (bytes: Bytes): string =>
  `"${bytes.replace(
    /[^ -~]|["\\]|(?<=\?)\?/g,
    (byte) => ESCAPES[byte] ?? `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`,
  )}"`;

/** A long string as adjacent C literals, one for each line. */
export const cLongString = (bytes: Bytes): string =>
  (bytes.match(/[^]{1,60}/g) ?? ['']).map(cString).join('\n    ');

/**
 * Makes any text safe inside a C comment: one line that neither ends a comment, opens one, nor continues onto the next
 * line.
 */
export const commentText = (text: string): string =>
  printable(text).replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)|\\$/g, '$& ');

/** A value as a trace spells it. A key code with no name is counted from KEY_MAX, wherever the library has that. */
export function cValue(spelling: string, isKey: boolean): string {
  const past = Number(spelling) - KEY_MAX;
  return isKey && past > 0 && past < 1024 ? `KEY_MAX + ${past}` : spelling.replace(/(?<=\w)\|/g, ' | ');
}

/** The macros of the library's header that some C text uses. */
export const constantsIn = (source: string): string[] => [
  ...new Set(withoutStrings(source).match(/\b(?:KEY_|BUTTON|REPORT_|ALL_MOUSE)\w+/g)),
];
