// A whole screen: text, attributes, colours and cursor. docs/recordings.md describes it as text.
import type { Bytes } from './bytes.js';
import { byObject, byText } from './memo.js';
import type { Position } from './observations.js';

export interface Cell {
  /** A character with its combining marks. The second cell of a wide character has none. */
  text: string;
  /** Words in the order of ATTRIBUTES, and then those of VALUES with a value. Empty for a plain cell. */
  style: string;
}

/** `wraps` is set where the text ran on into the next row. That cannot be seen, so it is neither stored nor compared. */
export type Row = Cell[] & { wraps?: boolean | undefined };

export const wrappingRow = (cells: Cell[], wraps: boolean | undefined): Row =>
  wraps ? Object.assign(cells, { wraps }) : cells;

export interface Picture {
  rows: Row[];
  cursor: Position | 'hidden' | 'varying';
}

/** A rectangle of cells, with both corners in it. */
export type Area = [top: number, left: number, bottom: number, right: number];

const CURSOR_WORDS = { hidden: 'hidden', varying: 'may vary' };

export const describeCursor = (cursor: Picture['cursor']): string =>
  typeof cursor === 'string' ? CURSOR_WORDS[cursor] : `at ${cursor.join(', ')}`;

export const isSameCursor = (a: Picture['cursor'], b: Picture['cursor']): boolean =>
  a === 'varying' || b === 'varying' || String(a) === String(b);

function parseCursor(text: string): Picture['cursor'] {
  const [y, x = 0] = text.match(/\d+/g)?.map(Number) ?? [];
  return y !== undefined ? [y, x] : text === CURSOR_WORDS.hidden ? 'hidden' : 'varying';
}

const sharedCells = byText((style) => byText((text): Cell => ({ text, style })));

/** Equal cells are mostly one object, which keeps the many pictures of a long scenario small. */
export const cellOf = (text: string, style: string): Cell => sharedCells(style)(text);

export const BLANK = cellOf(' ', '');

// prettier-ignore
export const ATTRIBUTES = [
  'bold', 'dim', 'italic', 'underline', 'double-underline', 'curly-underline', 'dotted-underline', 'dashed-underline',
  'blink', 'reverse', 'strike', 'overline',
] as const;
export type Attribute = (typeof ATTRIBUTES)[number];
/** The colours of the text, of its background and of its underline, and the target of a link. */
export const VALUES = ['fg', 'bg', 'ul', 'link'] as const;

/** A link's target as one word of a style. Blanks, commas, quotes and bytes outside ASCII are written as in a URL. */
export const linkWord = (target: Bytes): string =>
  target.replace(
    /[^!-~]|[,"\\]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );

/** Whether a word of a style draws a line, which shows even on a blank. */
export const isLine = (word: string): boolean => /^(?:[a-z-]*line|strike|link=.*)$/.test(word);

/** The placeholder for a cell that may vary. */
export const VARYING: Cell = { text: '░', style: 'varying' };

export const wordsOfStyle = (style: string): string[] => style.split(' ').filter(Boolean);
export const textOfRow = (row: Cell[]): string => row.map(({ text }) => text).join('');

/** Quotes a row as a step would state it, without escaping its characters. */
export const quoteRow = (text: string): string => JSON.stringify(text.trimEnd());

const isWithin = (areas: Area[], y: number, x: number) =>
  areas.some(([top, left, bottom, right]) => y >= top && y <= bottom && x >= left && x <= right);

/** Masks areas of a picture. A wide character that is half within an area is masked whole. */
export function withoutAreas({ rows, cursor }: Picture, areas: Area[]): Picture {
  const hides = (row: Cell[], y: number, x: number) =>
    isWithin(areas, y, x) ||
    (row[x]!.text === '' && isWithin(areas, y, x - 1)) ||
    (row[x + 1]?.text === '' && isWithin(areas, y, x + 1));

  return {
    rows: rows.map((row, y) =>
      wrappingRow(
        row.map((cell, x) => (hides(row, y, x) ? VARYING : cell)),
        row.wraps,
      ),
    ),
    cursor: typeof cursor !== 'string' && isWithin(areas, ...cursor) ? 'varying' : cursor,
  };
}

/** Splits a list into runs of equal values, each with its first and last index. */
export function runsOf<Value>(values: Value[]): { value: Value; from: number; to: number }[] {
  const runs: { value: Value; from: number; to: number }[] = [];
  for (const [index, value] of values.entries()) {
    if (index > 0 && runs.at(-1)!.value === value) runs.at(-1)!.to = index;
    else runs.push({ value, from: index, to: index });
  }
  return runs;
}

/** A cell's style, with its width and its count of combining marks, which a parser needs to find each column. */
export function wordsAt(row: Cell[], x: number): string {
  const { text, style } = row[x]!.text === '' ? row[x - 1]! : row[x]!;
  const marks = [...text].length - 1;
  const isWide = row[x]!.text === '' || row[x + 1]?.text === '';
  return [style, isWide && 'wide', marks > 0 && `marks=${marks}`].filter(Boolean).join(' ');
}

/** A line for each row, numbered from `first`, and then a line for each row that has cells which are not plain. */
function formatRows(rows: Row[], first: number, digits: number): string[] {
  const number = (y: number) => String(first + y).padStart(digits, '0');
  const styles = rows.flatMap((row, y) => {
    const runs = runsOf(row.map((_, x) => wordsAt(row, x))).filter(({ value }) => value !== '');
    return runs.length > 0
      ? `${number(y)}: ${runs.map(({ value, from, to }) => `${from}-${to} ${value}`).join(', ')}`
      : [];
  });
  return [...rows.map((row, y) => `${number(y)}|${textOfRow(row)}|`), ...styles];
}

function parseRows(lines: string[], first: number): Row[] {
  const texts = lines.flatMap((line) => /^\d+\|(.*)\|$/s.exec(line)?.[1] ?? []);
  const words = texts.map((): string[][] => []);
  for (const line of lines.slice(texts.length))
    for (const [, from, to, value = ''] of line.matchAll(/ (\d{1,4})-(\d{1,4}) ([^,]+)/g))
      for (let x = Number(from); x <= Number(to); x++)
        (words[parseInt(line) - first] ?? [])[x] = value.split(' ');
  return texts.map((line, y) => {
    const row: Cell[] = [];
    for (const characters = [...line]; characters.length > 0;) {
      const all = words[y]![row.length] ?? [];
      const marks = Number(all.find((word) => word.startsWith('marks='))?.slice('marks='.length) ?? 0) || 0;
      const style = all.filter((word) => word !== 'wide' && !word.startsWith('marks=')).join(' ');
      row.push(cellOf(characters.splice(0, 1 + Math.abs(marks)).join(''), style));
      if (all.includes('wide')) row.push(cellOf('', style));
    }
    return row;
  });
}

export const formatPicture = byObject(({ rows, cursor }: Picture): string =>
  [`cursor ${describeCursor(cursor)}`, ...formatRows(rows, 0, String(rows.length - 1).length)].join('\n'),
);

export function parsePicture(text: string): Picture {
  const [head = '', ...lines] = text.split('\n');
  return { rows: parseRows(lines, 0), cursor: parseCursor(head.slice('cursor '.length)) };
}

/** Writes the lines that have scrolled off, leaving out those at the start that `earlier` has too. */
export function formatScrolled(rows: Row[], earlier: Row[] = []): string {
  let first = 0;
  while (first < rows.length && rows[first] === earlier[first]) first++;
  return [`from line ${first}`, ...formatRows(rows.slice(first), first, 1)].join('\n');
}

export function parseScrolled(text: string, earlier: Row[] = []): Row[] {
  const [head = '', ...lines] = text.split('\n');
  const first = Number(head.split(' ').at(-1));
  return [...earlier.slice(0, first), ...parseRows(lines, first)];
}

/** The colours that a cell is painted in, once reverse video has swapped them. The defaults are `fg` and `bg`. */
export function coloursOf(style: string): [ink: string, paper: string] {
  const words = wordsOfStyle(style);
  const [fg, bg] = ['fg', 'bg'].map(
    (name) => words.find((word) => word.startsWith(`${name}=`))?.slice(3) ?? name,
  );
  return words.includes('reverse') ? [bg!, fg!] : [fg!, bg!];
}

/** Two cells look the same if this is equal. A blank shows no ink, unless a line runs through it. */
function appearanceOf({ text, style }: Cell): string {
  const words = wordsOfStyle(style).filter((word) => !/^(?:reverse$|[fb]g=)/.test(word));
  const [ink, paper] = coloursOf(style);
  const hasInk = text !== ' ' || words.some(isLine);
  return hasInk ? `${text} ${words.join(' ')} ${ink} ${paper}` : paper;
}

function looksAlike(one: Cell, other: Cell): boolean {
  if (one === other || one.style === VARYING.style || other.style === VARYING.style) return true;
  return (one.text === other.text && one.style === other.style) || appearanceOf(one) === appearanceOf(other);
}

/** The columns at which two rows look different. `filler` stands for the cells that a row lacks. */
export function differingColumns(a: Row = [], b: Row = [], filler?: Cell): number[] {
  const columns: number[] = [];
  for (let x = 0; a !== b && x < Math.max(a.length, b.length); x++) {
    const [one = filler, other = filler] = [a[x], b[x]];
    if (!one || !other || !looksAlike(one, other)) columns.push(x);
  }
  return columns;
}

/** The places at which two pictures look different, row by row. */
export const differingCells = (a: Picture, b: Picture): [y: number, x: number][] =>
  Array.from({ length: Math.max(a.rows.length, b.rows.length) }, (_, y) =>
    differingColumns(a.rows[y], b.rows[y]).map((x): [number, number] => [y, x]),
  ).flat();
