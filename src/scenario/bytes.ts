// The notation for bytes between quotes.
import { InputError } from '../files/errors.js';

/** A string with one byte in each character. */
export type Bytes = string;

/** Bytes with placeholders for capabilities such as `{kcuu1}`, which the scenario's terminal fills in. */
export type Template = readonly (Bytes | { capability: string })[];

const ESCAPES: Record<string, string> = {
  e: '\x1b',
  E: '\x1b',
  r: '\r',
  n: '\n',
  t: '\t',
  s: ' ',
  '\\': '\\',
  '"': '"',
  "'": "'",
  '{': '{',
};

const PIECE = /\\x([\da-fA-F]{2})|\\([0-7]{1,3})|\\([^]?)|\{(\w+)\}|[^\\{]+|\{/gu;

export const utf8 = (text: string): Bytes => Buffer.from(text).toString('latin1');
export const toBuffer = (bytes: Bytes): Buffer => Buffer.from(bytes, 'latin1');
export const toText = (bytes: Bytes): string => toBuffer(bytes).toString();

export function parseTemplate(notation: string): Template {
  const template: Template[number][] = [];
  let bytes = '';
  for (const [piece, hex, octal, escape, capability] of notation.matchAll(PIECE)) {
    if (capability !== undefined) {
      if (bytes) template.push(bytes);
      template.push({ capability });
      bytes = '';
    } else if (hex !== undefined) bytes += String.fromCharCode(parseInt(hex, 16));
    else if (octal !== undefined) bytes += parseOctal(octal);
    else if (escape !== undefined) bytes += parseEscape(escape);
    else bytes += utf8(piece);
  }
  return bytes ? [...template, bytes] : template;
}

/** Parses quoted bytes, refusing capability placeholders. */
export function parseBytes(notation: string): Bytes {
  return fill(parseTemplate(notation), (name) => {
    throw new InputError(`a capability cannot stand here; write \\{${name}} for the braces themselves`);
  });
}

function parseOctal(digits: string): Bytes {
  const value = parseInt(digits, 8);
  if (value > 0xff) throw new InputError(`\\${digits} is not a byte; the largest octal escape is \\377`);
  return String.fromCharCode(value);
}

const NEAREST_ESCAPE: Record<string, string> = {
  a: '\\x07',
  b: '\\x08',
  f: '\\x0c',
  v: '\\x0b',
  x: '\\xNN',
  u: '\\xNN',
};

function parseEscape(letter: string): Bytes {
  const byte = ESCAPES[letter];
  if (byte !== undefined) return byte;
  const lower = letter.toLowerCase();
  const nearest = NEAREST_ESCAPE[lower] ?? (lower in ESCAPES ? `\\${lower}` : '\\\\');
  throw new InputError(
    `unknown escape "\\${letter}"; the nearest is "${nearest}" (there are \\e \\r \\n \\t \\s \\xNN \\NNN \\\\ \\" \\{)`,
  );
}

export function fill(template: Template, lookUp: (capability: string) => Bytes): Bytes {
  let bytes = '';
  for (const piece of template) bytes += typeof piece === 'string' ? piece : lookUp(piece.capability);
  return bytes;
}

const SPELLINGS: Record<string, string> = {
  '\x1b': '\\e',
  '\r': '\\r',
  '\n': '\\n',
  '\t': '\\t',
  ' ': '\\s',
};
const NEEDS_ESCAPE =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^ -~]|["\\{]|(?<= ) /g;
const hex = (bytes: Bytes) =>
  bytes.replace(/[^]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** The escape of each single byte, by its value. A binary file needs one for nearly every byte. */
const BYTE_ESCAPES = Array.from({ length: 256 }, (_, value) => String.fromCharCode(value)).map(
  (byte) => SPELLINGS[byte] ?? (/["\\{]/.test(byte) ? `\\${byte}` : hex(byte)),
);

function spell(bytes: Bytes): string {
  if (bytes.length === 1) return BYTE_ESCAPES[bytes.charCodeAt(0)] ?? hex(bytes);
  // Only a fixed set of characters is written unescaped, so that the spelling does not change with Node's Unicode
  // tables: Latin, Greek and Cyrillic letters, the euro sign, kana and the common Han characters.
  const text = toText(bytes);
  return /^[\u00c0-\u024f\u0391-\u03a1\u03a3-\u03c9\u0410-\u044f\u20ac\u3041-\u3096\u4e00-\u9fa5]$/.test(text)
    ? text
    : hex(bytes);
}

/** The one spelling of these bytes, in quotes. It has no control character and no run of spaces. */
export function quote(bytes: Bytes | Template): string {
  const pieces = typeof bytes === 'string' ? [bytes] : bytes;
  const spelled = pieces.map((piece) =>
    typeof piece === 'string' ? piece.replace(NEEDS_ESCAPE, spell) : `{${piece.capability}}`,
  );
  return `"${spelled.join('')}"`;
}

/** Characters that are blank or invisible, or that turn text around. The list is fixed, as it decides a stored spelling. */
const UNSEEN =
  /[\x80-\xa0\xad\u061c\u1680\u180e\u2000-\u200c\u200e\u200f\u2028-\u202f\u205f-\u206f\u3000\ufeff\ufff0-\uffff]/;
const ESCAPED_CHARACTER = /\\x[cd].\\x[89ab].|\\xe.(?:\\x[89ab].){2}|\\xf[0-4](?:\\x[89ab].){3}|\\./g;

/** Rewrites what `quote` gave, with every visible character as itself. It means the same bytes. */
export const asText = (spelled: string): string =>
  spelled.replace(ESCAPED_CHARACTER, (escapes) => {
    const character =
      escapes.length > 4 && /^(?:\\x[\da-f]{2})+$/.test(escapes) && toText(parseBytes(escapes));
    return character && !UNSEEN.test(character) ? character : escapes;
  });

export const quoteText = (bytes: Bytes): string => asText(quote(bytes));

/** Text from outside, made safe to print: control characters become escapes. */
export function printable(text: string): string {
  return text.replace(
    /[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]/g,
    (character) => SPELLINGS[character] ?? hex(utf8(character)),
  );
}

export const withoutStrings = (text: string): string => text.replace(/"(?:[^"\\]|\\.)*"/g, '');
