// Writes an entry as terminfo source, and a small one in compiled form.
import { FLAGS, NUMBERS, STRINGS } from './capabilities.js';
import type { Terminfo } from './entry.js';

export const octalEscape = (byte: string): string =>
  byte === '\x1b' ? '\\E' : `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;

/** An entry as terminfo source, on one line and without `use=`. */
export function toSource(name: string, entry: Terminfo): string {
  const flags = [...FLAGS.keys()].filter((flag) => entry.flag(flag));
  const numbers = [...NUMBERS.keys()].flatMap((number) => {
    const value = entry.number(number);
    // Older readers keep a number in 16 bits.
    return value === undefined ? [] : `${number}#${Math.min(value, 32767)}`;
  });
  const strings = [...STRINGS.keys(), ...entry.extendedStrings.keys()].flatMap((string) => {
    const value = entry.string(string);
    return value === undefined ? [] : `${string}=${value.replace(/[^!-~]|[\\,]|(?<!%)\^/g, octalEscape)}`;
  });
  return `${[`${name}|${name} terminal`, ...flags, ...numbers, ...strings].join(', ')},`;
}

/** An entry that has only these standard strings, in the format of term(5). */
export function compileEntry(name: string, strings: Record<string, string> = {}): Buffer {
  const names = Buffer.from(`${name}\0`.padEnd((name.length + 2) & ~1, '\0'));
  const offsets = new Int16Array(STRINGS.size).fill(-1);
  let table = '';
  for (const [capability, value] of Object.entries(strings)) {
    offsets[STRINGS.get(capability)!] = table.length;
    table += `${value}\0`;
  }
  const header = Int16Array.of(0o432, names.length, 0, 0, offsets.length, table.length);
  const parts = [
    Buffer.from(header.buffer),
    names,
    Buffer.from(offsets.buffer),
    Buffer.from(table, 'latin1'),
  ];
  return Buffer.concat(parts);
}

/** A compiled entry with numbers of 2 bytes, which is all that ncurses read before 6.1, or of 4. */
export function withNumbersOf(size: 2 | 4, data: Buffer): Buffer {
  const old = data.readInt16LE(0) === 0o432 ? 2 : 4;
  const even = (offset: number) => offset + (offset % 2);
  const shortsAt = (offset: number, count: number) =>
    Array.from({ length: count }, (_, i) => data.readInt16LE(offset + 2 * i));
  const parts: Buffer[] = [Buffer.from(Int16Array.of(size === 2 ? 0o432 : 0o1036).buffer)];
  let copied = 2;
  const convert = (offset: number, count: number) => {
    const numbers = Array.from({ length: count }, (_, i) => data.readIntLE(offset + old * i, old));
    const converted =
      size === 2 ? Int16Array.from(numbers, (number) => Math.min(number, 32767)) : Int32Array.from(numbers);
    parts.push(data.subarray(copied, offset), Buffer.from(converted.buffer));
    return (copied = offset + old * count);
  };
  const [names = 0, flags = 0, numbers = 0, strings = 0, table = 0] = shortsAt(2, 5);
  const extended = even(convert(even(12 + names + flags), numbers) + 2 * strings + table);
  if (extended + 10 <= data.length) {
    const [moreFlags = 0, moreNumbers = 0] = shortsAt(extended, 2);
    convert(even(extended + 10 + moreFlags), moreNumbers);
  }
  return Buffer.concat([...parts, data.subarray(copied)]);
}
