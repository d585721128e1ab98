// The player's side of `call` and `look`: requests out, facets in.
import { type Bytes, fill, printable, quote } from '../script/bytes.js';
import { type Call, isTemplate, isWindow, STDSCR } from '../script/call.js';
import type { Signature } from '../script/functions.js';
import { formatMouseEvent, formatRows, formatWideCharacter } from '../script/results.js';
import type { Facets } from '../script/trace.js';
import { formatValue } from '../script/values.js';
import { ERR } from '../terminal/keys.js';
import { decodeBytes, decodeInteger, decodeIntegers, encodeBytes, fieldsOf, unexpected } from './words.js';

/** Numbers the window variables of one scenario. */
export class WindowNumbers {
  private readonly numbers = new Map([[STDSCR, 0]]);

  of(name: string): number {
    if (!this.numbers.has(name)) this.numbers.set(name, this.numbers.size);
    return this.numbers.get(name)!;
  }
}

export function encodeCall(
  call: Call,
  signature: Signature,
  windows: WindowNumbers,
  lookUp: (name: string) => Bytes,
) {
  const words = call.args.map((argument, i) => {
    if (argument === null) return signature.args[i] === 'window' ? -1 : 'NULL';
    if (isWindow(argument)) return windows.of(argument.window);
    return isTemplate(argument) ? encodeBytes(fill(argument, lookUp)) : argument;
  });
  if (call.assigns) words.unshift(windows.of(call.assigns));
  return ['call', call.name, ...words].join(' ');
}

function required(fields: Map<string, string>, name: string, line: string): string {
  const value = fields.get(name);
  if (value === undefined) throw unexpected(`${name}=… in the answer`, line);
  return value;
}

const decodeCursor = (word: string) => decodeIntegers(word, 2).join(', ');

export function decodeReturn(line: string, signature: Signature, observes: readonly string[]): Facets {
  const fields = fieldsOf(line, 'return');
  const value = decodeInteger(required(fields, 'value', line));
  const facets: Facets = { returns: formatValue(value, signature.returns) };
  const stored = fields.get('stored');
  // A string reader's buffer counts even after an error, so no buffer means an empty one.
  if (signature.stores === 'string' && (signature.reads || value !== ERR))
    facets.with = quote(decodeBytes(stored ?? 'x'));
  else if (stored !== undefined && value !== ERR)
    Object.assign(facets, decodeStored(stored, signature, value));

  const [errno, signals] = [fields.get('errno'), fields.get('signals')];
  if (errno && observes.includes('errno')) facets.errno = printable(errno.slice(0, 100));
  if (signals && observes.includes('signals'))
    facets.signals = printable(signals.slice(0, 100).split(',').sort().join(' '));
  if (observes.includes('cursor')) facets.cursor = decodeCursor(required(fields, 'cursor', line));
  return facets;
}

function decodeStored(stored: string, { stores }: Signature, value: number): Facets {
  if (stores === 'wide character') return { with: formatWideCharacter(decodeInteger(stored), value) };
  if (stores === 'mask') return { with: formatValue(decodeInteger(stored), 'mask') };
  if (stores !== 'mouse event') return {};
  const [y = 0, x = 0, state = 0] = decodeIntegers(stored, 3);
  return { with: formatMouseEvent(state, y, x) };
}

export function decodeWindow(line: string, observes: readonly string[]): Facets {
  const fields = fieldsOf(line, 'window');
  const facets: Facets = {};
  const isNull = fields.has('null');
  if (observes.includes('cursor'))
    facets.cursor = isNull ? 'NULL' : decodeCursor(required(fields, 'cursor', line));
  if (observes.includes('text')) {
    const rows = isNull ? undefined : required(fields, 'text', line).split(',').map(decodeBytes);
    facets.text = rows ? `${rows.length} rows, ${formatRows(rows)}` : 'NULL';
  }
  return facets;
}
