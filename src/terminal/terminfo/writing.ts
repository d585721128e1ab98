// Writes an entry as terminfo source, and a small one in compiled form.
import { FLAGS, NUMBERS, STRINGS } from './capabilities.js';
import type { Terminfo } from './entry.js';

export const octalEscape = (byte: string): string =>
  byte === '\x1b' ? '\\E' : `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;

/** On one line, with nothing left to `use=`. */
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
