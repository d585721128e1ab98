// The player's side of `call` and `look`: requests out, facets in.
import { type Bytes, fill, printable, quote, toBuffer } from '../../scenario/bytes.js';
import { type Call, isTemplate, isWindow, STDSCR } from '../../scenario/call.js';
import type { Signature, StoredKind } from '../../scenario/functions.js';
import { byText } from '../../scenario/memo.js';
import { formatRows } from '../../scenario/results.js';
import { describeTermios } from '../../scenario/stty.js';
import type { Facets } from '../../scenario/trace.js';
import { CONTROL_COUNT } from '../../terminal/termios.js';
import { Numbering } from './numbering.js';
import { decodeBytes, decodeIntegers, encodeBytes, fieldsOf, unexpected } from '../../engine/wire.js';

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
  numbering: Numbering,
  lookUp: (name: string) => Bytes,
) {
  const words = call.args.map((argument, i) => {
    if (argument === null) return signature.args[i] === 'window' ? -1 : 'NULL';
    if (isWindow(argument)) return windows.of(argument.window);
    return isTemplate(argument)
      ? encodeBytes(fill(argument, lookUp))
      : numbering.encode(argument, signature.args[i]!);
  });
  if (call.assigns) words.unshift(windows.of(call.assigns));
  return ['call', call.name, ...words].join(' ');
}

function required(fields: Map<string, string>, name: string, line: string): string {
  const value = fields.get(name);
  if (value === undefined) throw unexpected(`${name}=… in the answer`, line);
  return value;
}

const decodeCursor = byText((word) => decodeIntegers(word, 2).join(', '));

export function decodeReturn(
  line: string,
  signature: Signature,
  observes: readonly string[],
  numbering: Numbering,
): Facets {
  const fields = fieldsOf(line, 'return');
  const returns = numbering.format(required(fields, 'value', line), signature.returns, signature.wide);
  const facets: Facets = { returns };
  const stored = fields.get('stored');
  // A string reader's buffer counts even after an error, so no buffer means an empty one.
  if (signature.stores === 'string' && (signature.reads || returns !== 'ERR'))
    facets.with = quote(decodeBytes(stored ?? 'x'));
  else if (stored !== undefined && signature.stores && returns !== 'ERR')
    facets.with = decodeStored(stored, signature.stores, returns, numbering);

  const [errno, signals] = [fields.get('errno'), fields.get('signals')];
  if (errno && observes.includes('errno')) facets.errno = printable(errno.slice(0, 100));
  if (signals && observes.includes('signals'))
    facets.signals = printable(signals.slice(0, 100).split(',').sort().join(' '));
  if (observes.includes('cursor')) facets.cursor = decodeCursor(required(fields, 'cursor', line));
  return facets;
}

const describeReported = byText((word) => {
  const [, flags, characters = ''] = /^(.*),(x.*)$/.exec(word) ?? [];
  if (!flags || characters.length !== 1 + 2 * CONTROL_COUNT)
    throw unexpected(`termios=IFLAG,OFLAG,LFLAG,STRING with ${CONTROL_COUNT} control characters`, word);
  const [iflag = 0, oflag = 0, lflag = 0] = decodeIntegers(flags, 3);
  return describeTermios({ iflag, oflag, lflag, cflag: 0, cc: toBuffer(decodeBytes(characters)) });
});

/** The modes that a program reports for itself, within a batch. */
export const decodeTermios = (line: string): string =>
  describeReported(/ termios=(\S*)/.exec(line)?.[1] ?? '');

function decodeStored(stored: string, kind: StoredKind, returns: string, numbering: Numbering): string {
  if (kind === 'wide character')
    return numbering.format(stored, returns === 'KEY_CODE_YES' ? 'key' : 'character');
  if (kind === 'position') return decodeCursor(stored);
  if (kind === 'mask') return numbering.format(stored, 'mask');
  const [, place, state = ''] = /^([^,]*,[^,]*),([^,]*)$/.exec(stored) ?? [];
  if (!place) throw unexpected('3 integers with commas between', stored);
  return `${numbering.format(state, 'mask')} at ${decodeCursor(place)}`;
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
