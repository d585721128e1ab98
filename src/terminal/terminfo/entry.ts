// Parses a compiled terminfo entry, in both number formats and with its extended capabilities.
import { FLAGS, NUMBERS, STRINGS } from './capabilities.js';

/** No ncurses reads a larger entry. */
export const MOST_ENTRY_BYTES = 32768;

const NUMBER_SIZE_BY_MAGIC = new Map([
  [0o432, 2],
  [0o1036, 4],
]);

export class TerminfoError extends Error {}

/** A terminal's description. Strings hold one byte in each character. */
export interface Terminfo {
  readonly names: readonly string[];
  flag(name: string): boolean;
  number(name: string): number | undefined;
  string(name: string): string | undefined;
  /** The extended string capabilities in file order, including those named without a value. */
  readonly extendedStrings: ReadonlyMap<string, string | undefined>;
}

class Reader {
  position = 0;
  constructor(private readonly data: Buffer) {}

  get remaining() {
    return this.data.length - this.position;
  }

  bytes(count: number): Buffer {
    if (count < 0 || count > this.remaining)
      throw new TerminfoError('it is cut short, or a size in it is wrong');
    return this.data.subarray(this.position, (this.position += count));
  }

  integers(count: number, size = 2): number[] {
    const bytes = this.bytes(count * size);
    const values = new Array<number>(count);
    for (let i = 0; i < count; i++)
      values[i] = size === 2 ? bytes.readInt16LE(i * 2) : bytes.readInt32LE(i * 4);
    return values;
  }

  align() {
    if (this.position % 2 === 1 && this.remaining > 0) this.position++;
  }
}

export function parseTerminfo(data: Buffer): Terminfo {
  if (data.length > MOST_ENTRY_BYTES) throw new TerminfoError(`it is larger than ${MOST_ENTRY_BYTES} bytes`);
  const reader = new Reader(data);
  const [magic = 0, nameBytes = 0, flagCount = 0, numberCount = 0, stringCount = 0, tableBytes = 0] =
    reader.integers(6);
  const numberSize = NUMBER_SIZE_BY_MAGIC.get(magic);
  if (!numberSize) throw new TerminfoError('it is not a compiled terminfo entry');

  const names = stringAt(reader.bytes(nameBytes).toString('latin1'), 0) ?? '';
  const flags = reader.bytes(flagCount);
  reader.align();
  const numbers = reader.integers(numberCount, numberSize);
  const offsets = reader.integers(stringCount);
  const table = reader.bytes(tableBytes).toString('latin1');
  reader.align();
  const extended = parseExtended(reader, numberSize);

  return {
    names: names.split('|'),
    flag: (name) => (flags[FLAGS.get(name) ?? -1] ?? extended.flags.get(name)) === 1,
    number(name) {
      const value = numbers[NUMBERS.get(name) ?? -1] ?? extended.numbers.get(name) ?? -1;
      return value < 0 ? undefined : value;
    },
    string(name) {
      const index = STRINGS.get(name);
      return index === undefined ? extended.strings.get(name) : stringAt(table, offsets[index] ?? -1);
    },
    extendedStrings: extended.strings,
  };
}

/** A negative offset marks a capability as absent or cancelled. */
function stringAt(table: string, offset: number): string | undefined {
  const end = offset < 0 ? -1 : table.indexOf('\0', offset);
  return end < 0 ? undefined : table.slice(offset, end);
}

function parseExtended(reader: Reader, numberSize: number) {
  const header = reader.remaining < 10 ? [] : reader.integers(5);
  const [flagCount = 0, numberCount = 0, stringCount = 0, , tableBytes = 0] = header;
  const flags = [...reader.bytes(flagCount)];
  reader.align();
  const numbers = reader.integers(numberCount, numberSize);
  const valueOffsets = reader.integers(stringCount);
  const nameOffsets = reader.integers(flagCount + numberCount + stringCount);
  const table = reader.bytes(tableBytes).toString('latin1');

  // The names follow the values in the table, and their offsets count from there.
  const strings = valueOffsets.map((offset) => stringAt(table, offset));
  const nameTable = table.slice(
    strings.reduce((sum, value) => sum + (value === undefined ? 0 : value.length + 1), 0),
  );
  const named = <Value>(values: Value[], first: number) =>
    new Map(values.map((value, i) => [stringAt(nameTable, nameOffsets[first + i] ?? -1) ?? '', value]));
  return {
    flags: named(flags, 0),
    numbers: named(numbers, flagCount),
    strings: named(strings, flagCount + numberCount),
  };
}

/** A capability as it goes to the terminal: without its `$<5>` delays. */
export function withoutPadding(capability: string): string {
  return capability.replace(/\$<[\d.]+[*/]*>/g, '');
}

/** Whether a description is of a generic or hardcopy terminal, on which ncurses refuses to start. */
export const isNoScreen = (terminfo: Terminfo): boolean =>
  terminfo.flag('hc') || (terminfo.flag('gn') && !terminfo.string('cup'));
