// Encodes the `call` and `look` requests, and decodes their replies into facets.
import { unexpected } from '../../engine/protocol-errors.js';
import { decodeBytes, decodeIntegers, encodeBytes, fieldsOf } from '../../engine/wire.js';
import { type Bytes, fill, printable, quote, toBuffer } from '../../scenario/bytes.js';
import { type Call, isTemplate, isWindow, STDSCR, windowOf } from '../../scenario/call.js';
import { writePosition } from '../../scenario/facets.js';
import { type Signature, signatureOf, type StoredKind } from '../../scenario/functions.js';
import { byText } from '../../scenario/memo.js';
import { type Facets, HIDDEN, type Position } from '../../scenario/observations.js';
import { CONTROL_COUNT, type Termios } from '../../terminal/termios.js';
import type { Declaration } from './declaration.js';
import type { Numbering } from './numbering.js';

/** Numbers the window variables of one scenario. */
export class WindowNumbers {
  private readonly numbers = new Map([[STDSCR, 0]]);

  /** The variables that hold no window, as it could not be made or has been deleted. */
  private readonly empty = new Set<string>();

  /** Takes note of a call's result. Returns whether the window that the call names is null after it. */
  isNullAfter(call: Call, returns: string): boolean {
    const name = windowOf(call);
    if (call.assigns && returns !== 'ERR') this.empty.delete(name);
    else if (call.assigns ?? (call.name === 'delwin' && returns !== 'ERR')) this.empty.add(name);
    return this.empty.has(name) || (signatureOf(call.name).args[0] === 'window' && call.args[0] === null);
  }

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
  if (value === undefined) throw unexpected(line, 'field', name);
  return value;
}

const decodeCursor = byText((word) => decodeIntegers(word, 2) as unknown as Position);

export function decodeReturn(
  line: string,
  call: Call,
  { observes, hides }: Pick<Declaration, 'observes' | 'hides'>,
  windows: WindowNumbers,
  numbering: Numbering,
): Facets {
  const [signature, fields] = [signatureOf(call.name), fieldsOf(line, 'return')];
  const returns = hides.includes(call.name)
    ? HIDDEN
    : numbering.format(required(fields, 'value', line), signature.returns, signature.wide);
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
    facets.signals = printable(signals.slice(0, 100)).split(',').sort();
  const hasNoCursor = windows.isNullAfter(call, returns) && !fields.has('cursor');
  if (observes.includes('cursor'))
    facets.cursor = hasNoCursor ? null : decodeCursor(required(fields, 'cursor', line));
  return facets;
}

const decodeReported = byText((word): Termios => {
  const [, flags, characters = ''] = /^(.*),(x.*)$/.exec(word) ?? [];
  if (!flags || characters.length !== 1 + 2 * CONTROL_COUNT) throw unexpected(word, 'termios', CONTROL_COUNT);
  const [iflag = 0, oflag = 0, lflag = 0] = decodeIntegers(flags, 3);
  return { iflag, oflag, lflag, cflag: 0, cc: toBuffer(decodeBytes(characters)) };
});

/** The modes that a program reports for itself, within a batch. */
export const decodeTermios = (line: string): Termios =>
  decodeReported(/ termios=(\S*)/.exec(line)?.[1] ?? '');

function decodeStored(stored: string, kind: StoredKind, returns: string, numbering: Numbering): string {
  if (kind === 'wide character')
    return numbering.format(stored, returns === 'KEY_CODE_YES' ? 'key' : 'character');
  if (kind === 'position') return writePosition(decodeCursor(stored));
  if (kind === 'mask') return numbering.format(stored, 'mask');
  const [, place, state = ''] = /^([^,]*,[^,]*),([^,]*)$/.exec(stored) ?? [];
  if (!place) throw unexpected(stored, 'integers', 3);
  return `${numbering.format(state, 'mask')} at ${writePosition(decodeCursor(place))}`;
}

/** A window may have no rows at all. */
const rowsOf = (text: string) => (text === '' ? [] : text.split(',').map(decodeBytes));

export function decodeWindow(line: string, observes: readonly string[]): Facets {
  const fields = fieldsOf(line, 'window');
  const facets: Facets = {};
  const isNull = fields.has('null');
  if (observes.includes('cursor'))
    facets.cursor = isNull ? null : decodeCursor(required(fields, 'cursor', line));
  if (observes.includes('text')) facets.text = isNull ? null : rowsOf(required(fields, 'text', line));
  return facets;
}
