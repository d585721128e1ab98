// The one spelling of what a call stored, for observations and for stated values alike.
import { InputError } from '../files/errors.js';
import { KEY_CODE_YES } from '../terminal/keys.js';
import { type Bytes, parseBytes, parseTemplate, quote, type Template } from './bytes.js';
import type { StoredKind } from './functions.js';
import { formatValue, isExtendedKey, parseValue } from './values.js';

function formatWideCharacter(stored: number, returned: number): string {
  return formatValue(stored, returned === KEY_CODE_YES ? 'key' : 'character');
}

function formatMouseEvent(state: number, y: number, x: number): string {
  return `${formatValue(state, 'mask')} at ${y}, ${x}`;
}

/** Rewrites RESULT as an observation of it would be spelled. */
export function normaliseResult(text: string, kind: StoredKind, returned: number): string | Template {
  if (kind === 'string') {
    if (!/^"[^]*"$/.test(text))
      throw new InputError(`expected a string in double quotes, and found: ${text}`);
    return parseTemplate(text.slice(1, -1));
  }
  if (kind === 'wide character' && returned === KEY_CODE_YES && isExtendedKey(text)) return text;
  if (kind === 'wide character') return formatWideCharacter(parseValue(text), returned);
  if (kind === 'position') {
    if (!/^-?\d+\s*,\s*-?\d+$/.test(text))
      throw new InputError(`expected a position, as in 2, 4, and found: ${text}`);
    return text.split(',').map(Number).join(', ');
  }
  if (kind === 'mask') return formatValue(parseValue(text), 'mask');
  const [, state, y, x] = /^(.*\S)\s+at\s+(-?\d+)\s*,\s*(-?\d+)$/.exec(text) ?? [];
  if (!state)
    throw new InputError(`expected a mouse event, as in BUTTON1_CLICKED at 4, 9, and found: ${text}`);
  return formatMouseEvent(parseValue(state), Number(y), Number(x));
}

export const trimRow = (row: Bytes): Bytes => {
  let end = row.length;
  while (row[end - 1] === ' ') end--;
  return row.slice(0, end);
};

export const formatRow = (row: Bytes): string => quote(trimRow(row));

/** Lists the rows that are not blank, as in `0:"ab" 5:"c"`. */
export function formatRows(rows: readonly Bytes[]): string {
  return rows.flatMap((row, y) => (trimRow(row) ? [`${y}:${formatRow(row)}`] : [])).join(' ') || 'blank';
}

const ROW = /(\d+):("(?:[^"\\]+|\\.)*")/g;

/** Picks one row out of what formatRows gave. */
export function rowOf(rows: string, y: number): string {
  for (const [, row, text] of rows.matchAll(ROW)) if (Number(row) === y) return text!;
  return '""';
}

/** The rows that formatRows was given, up to the last that is not blank. */
export function rowsIn(rows: string): Bytes[] {
  const found: Bytes[] = [];
  for (const [, row, text] of rows.matchAll(ROW)) found[Number(row)] = parseBytes(text!.slice(1, -1));
  return Array.from(found, (row) => row ?? '');
}
