// A whole screen: text, attributes, colours and cursor. docs/recordings.md describes it as text.
import { byObject, byText } from './memo.js';
import type { Position } from './observations.js';

export interface Cell {
  /** A character with its combining marks. The second cell of a wide character has none. */
  text: string;
  /** Words in the order of ATTRIBUTES, and then `fg=` and `bg=`. Empty for a plain cell. */
  style: string;
}

export interface Picture {
  rows: Cell[][];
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

/** The attributes that a step can state. */
export const ATTRIBUTES = ['bold', 'dim', 'italic', 'underline', 'blink', 'reverse'] as const;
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
    rows: rows.map((row, y) => row.map((cell, x) => (hides(row, y, x) ? VARYING : cell))),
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
function wordsAt(row: Cell[], x: number): string {
  const { text, style } = row[x]!.text === '' ? row[x - 1]! : row[x]!;
  const marks = [...text].length - 1;
  const isWide = row[x]!.text === '' || row[x + 1]?.text === '';
  return [style, isWide && 'wide', marks > 0 && `marks=${marks}`].filter(Boolean).join(' ');
}

export const formatPicture = byObject(({ rows, cursor }: Picture): string => {
  const number = (y: number) => String(y).padStart(String(rows.length - 1).length, '0');
  const styles = rows.flatMap((row, y) => {
    const runs = runsOf(row.map((_, x) => wordsAt(row, x))).filter(({ value }) => value !== '');
    return runs.length > 0
      ? `${number(y)}: ${runs.map(({ value, from, to }) => `${from}-${to} ${value}`).join(', ')}`
      : [];
  });
  return [
    `cursor ${describeCursor(cursor)}`,
    ...rows.map((row, y) => `${number(y)}|${textOfRow(row)}|`),
    ...styles,
  ].join('\n');
});

export function parsePicture(text: string): Picture {
  const [head = '', ...lines] = text.split('\n');
  const texts = lines.flatMap((line) => /^\d+\|(.*)\|$/s.exec(line)?.[1] ?? []);
  const words = texts.map((): string[][] => []);
  for (const line of lines.slice(texts.length))
    for (const [, from, to, value = ''] of line.matchAll(/ (\d{1,4})-(\d{1,4}) ([^,]+)/g))
      for (let x = Number(from); x <= Number(to); x++) (words[parseInt(line)] ?? [])[x] = value.split(' ');
  const rows = texts.map((line, y) => {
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
  return { rows, cursor: parseCursor(head.slice('cursor '.length)) };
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
  const words = wordsOfStyle(style).filter((word) => word !== 'reverse' && !word.includes('='));
  const [ink, paper] = coloursOf(style);
  const hasInk = text !== ' ' || words.includes('underline') || words.includes('strike');
  return hasInk ? `${text} ${words.join(' ')} ${ink} ${paper}` : paper;
}

/** The places at which two pictures look different, row by row. */
export function differingCells(a: Picture, b: Picture): [y: number, x: number][] {
  const places: [number, number][] = [];
  for (let y = 0; y < Math.max(a.rows.length, b.rows.length); y++) {
    for (let x = 0; x < Math.max(a.rows[y]?.length ?? 0, b.rows[y]?.length ?? 0); x++) {
      const [one, other] = [a.rows[y]?.[x], b.rows[y]?.[x]];
      if (one === undefined || other === undefined) places.push([y, x]);
      else if ([one.style, other.style].includes(VARYING.style)) continue;
      else if (
        (one.text !== other.text || one.style !== other.style) &&
        appearanceOf(one) !== appearanceOf(other)
      )
        places.push([y, x]);
    }
  }
  return places;
}
