// What the subject protocol is written in: lines, words, fields and hexadecimal strings.
import { type Bytes, printable, toBuffer } from '../scenario/bytes.js';

export const PROTOCOL_VERSION = 1;
export const SOCKET_VARIABLE = 'CURSES_CONFORMANCE_SOCKET';
export const CLOCK_VARIABLE = 'CURSES_CONFORMANCE_CLOCK';

/** What a subject writes to its terminal for the request `mark`. */
export const MARK = '\x1c\x1e\x1d\x1c';

/** The other side broke the protocol. */
export class ProtocolError extends Error {}

export function unexpected(expected: string, line: string): ProtocolError {
  const shown = line.length > 120 ? `${line.slice(0, 120)}…` : line;
  return new ProtocolError(`expected ${expected}, and got "${printable(shown)}"`);
}

export const wordsOf = (line: string): string[] => line.split(' ').filter(Boolean);

export const encodeBytes = (bytes: Bytes): string => `x${toBuffer(bytes).toString('hex')}`;

export function decodeBytes(word: string): Bytes {
  if (!/^x[\da-f]*$/i.test(word) || word.length % 2 === 0) throw unexpected('a string such as x1b41', word);
  return Buffer.from(word.slice(1), 'hex').toString('latin1');
}

export function decodeInteger(word: string): number {
  if (!/^-?\d{1,15}$/.test(word)) throw unexpected('a decimal integer', word);
  return Number(word) + 0;
}

export function decodeIntegers(word: string, count: number): number[] {
  const parts = word.split(',');
  if (parts.length !== count) throw unexpected(`${count} integers with commas between`, word);
  return parts.map(decodeInteger);
}

/** The `name=value` words of a line that must start with `first`. */
export function fieldsOf(line: string, first: string): Map<string, string> {
  const [head, ...words] = wordsOf(line);
  if (head !== first) throw unexpected(`a "${first}" line`, line);
  const fields = new Map<string, string>();
  for (const word of words) {
    const equals = word.indexOf('=');
    if (equals < 1) throw unexpected(`name=value words after "${first}"`, line);
    fields.set(word.slice(0, equals), word.slice(equals + 1));
  }
  return fields;
}

/** Cuts a stream into lines. */
export class LineSplitter {
  private partial = '';

  constructor(private readonly longest: number) {}

  push(chunk: string): string[] {
    const lines = chunk.split('\n');
    lines[0] = this.partial + lines[0]!;
    if (lines[0].length > this.longest)
      throw new ProtocolError(`a line is longer than ${this.longest} bytes`);
    this.partial = lines.pop()!;
    return lines.map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line));
  }
}
