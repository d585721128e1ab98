// The syntax of the subject protocol: lines, words, fields and hexadecimal strings.
import { type Bytes, toBuffer } from '../scenario/bytes.js';
import { protocolError, unexpected } from './protocol-errors.js';

export const PROTOCOL_VERSION = 1;
export const SOCKET_VARIABLE = 'CURSES_CONFORMANCE_SOCKET';
export const CLOCK_VARIABLE = 'CURSES_CONFORMANCE_CLOCK';

/** What a subject writes to its terminal for the request `mark`. */
export const MARK = '\x1c\x1e\x1d\x1c';

export const wordsOf = (line: string): string[] => line.split(' ').filter(Boolean);

export const encodeBytes = (bytes: Bytes): string => `x${toBuffer(bytes).toString('hex')}`;

export function decodeBytes(word: string): Bytes {
  if (!/^x[\da-f]*$/i.test(word) || word.length % 2 === 0) throw unexpected(word, 'string');
  return Buffer.from(word.slice(1), 'hex').toString('latin1');
}

export function decodeInteger(word: string): number {
  if (!/^-?\d{1,15}$/.test(word)) throw unexpected(word, 'integer');
  return Number(word) + 0;
}

export function decodeIntegers(word: string, count: number): number[] {
  const parts = word.split(',');
  if (parts.length !== count) throw unexpected(word, 'integers', count);
  return parts.map(decodeInteger);
}

/** The `name=value` words of a line that must start with `first`. */
export function fieldsOf(line: string, first: string): Map<string, string> {
  const [head, ...words] = wordsOf(line);
  if (head !== first) throw unexpected(line, 'line', first);
  const fields = new Map<string, string>();
  for (const word of words) {
    const equals = word.indexOf('=');
    if (equals < 1) throw unexpected(line, 'fields', first);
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
    if (lines[0].length > this.longest) throw protocolError('longLine', this.longest);
    this.partial = lines.pop()!;
    return lines.map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line));
  }
}
