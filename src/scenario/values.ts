// Reads and writes VALUE: numbers, characters and the names of constants.
import { InputError, unknown } from '../files/errors.js';
import { ERR, KEY_CODE_YES, KEY_F, KEY_MAX, KEY_MIN, KEY_NAMES, OK } from '../terminal/keys.js';
import * as masks from '../terminal/mouse-masks.js';
import { parseBytes, toText } from './bytes.js';

/** What a number means, which decides how it is written. */
export type ValueKind = 'key' | 'status' | 'number' | 'boolean' | 'mask' | 'character';

const CONSTANTS = new Map<string, number>([
  ...Object.entries({ OK, ERR, TRUE: 1, FALSE: 0, KEY_CODE_YES, KEY_MIN, KEY_MAX, KEY_F0: KEY_F(0) }),
  ...[...KEY_NAMES].map(([code, name]) => [name, code] as const),
  ...Object.entries(masks),
]);

export function parseValue(written: string): number {
  const text = written.trim();
  const character = /^'(.+)'$/u.exec(text)?.[1];
  if (character !== undefined) return parseCharacter(character);
  if (text.includes('|')) return text.split('|').reduce((bits, part) => bits | parseValue(part), 0);
  if (/^[-+]?0\d+$/.test(text)) {
    throw new InputError(`${text} could be octal or decimal; write it without the leading zero`);
  }
  if (/^(?:[-+]?\d+|0x[\da-f]+)$/i.test(text)) {
    const value = Number(text) + 0;
    if (value !== (value | 0)) throw new InputError(`${text} does not fit a C int`);
    return value | 0;
  }
  const name = text.replace(/\s+/g, '').toUpperCase();
  const value = CONSTANTS.get(name);
  if (value === undefined) throw unknown(name.startsWith('KEY') ? 'key' : 'value', text, CONSTANTS.keys());
  return value;
}

function parseCharacter(notation: string): number {
  const bytes = parseBytes(notation);
  if (bytes.length === 1) return bytes.charCodeAt(0);
  const [character, ...others] = toText(bytes);
  if (!character || others.length > 0) throw new InputError(`'${notation}' is not one character`);
  return character.codePointAt(0)!;
}

export function formatValue(value: number, kind: ValueKind): string {
  if (kind === 'number') return String(value);
  if (kind === 'mask') return formatMask(value);
  if (value === ERR) return 'ERR';
  if (kind === 'boolean') return ['FALSE', 'TRUE'][value] ?? String(value);
  if (kind === 'status' && value === OK) return 'OK';
  if (kind === 'status' && value === KEY_CODE_YES) return 'KEY_CODE_YES';
  const character = String.fromCharCode(value);
  if (kind !== 'status' && value > 32 && value < 127 && !`'\\`.includes(character)) return `'${character}'`;
  return (kind !== 'character' && KEY_NAMES.get(value)) || String(value);
}

/** The name for all events is tried first, and then each bit from the lowest. */
const MASKS = [
  ['ALL_MOUSE_EVENTS', masks.ALL_MOUSE_EVENTS] as const,
  ...Object.entries(masks).sort((a, b) => a[1] - b[1]),
];

function formatMask(value: number): string {
  const names: string[] = [];
  let rest = value;
  for (const [name, bits] of MASKS) {
    if ((rest & bits) !== bits) continue;
    names.push(name);
    rest &= ~bits;
  }
  return rest !== 0 || names.length === 0 ? String(value) : names.join('|');
}

/**
 * Whether a value is a capability such as `{kRIT5}`, which stands for a key code without a KEY_ name. Libraries number
 * those differently.
 */
export const isExtendedKey = (value: unknown): boolean =>
  typeof value === 'string' && /^\{k\w+\}$/.test(value);

/** Whether a number is a key code: neither a byte nor ERR. Some libraries count their keys down from -2. */
export const isKeyNumber = (value: number): boolean => value > 0xff || value < -1;
