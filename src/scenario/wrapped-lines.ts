// Rows joined into the lines that a program wrote, so that text is found across a soft wrap.
import { type Cell, type Row, textOfRow } from './picture.js';

export interface Line {
  /** The index of its first row, and how many rows it has. */
  y: number;
  height: number;
  cells: Cell[];
  text: string;
}

/** A wide character that does not fit at the end of a row leaves a blank there, which is not part of the text. */
const cellsBefore = (row: Row, next: Row | undefined) =>
  next?.[1]?.text === '' && row.at(-1)?.text === ' ' ? row.slice(0, -1) : row;

export function linesOf(rows: Row[], continues = (row: Row): unknown => row.wraps): Line[] {
  const lines: Line[] = [];
  for (let y = 0, height = 1; y < rows.length; y += height) {
    for (height = 1; y + height < rows.length && continues(rows[y + height - 1]!);) height++;
    const own = rows.slice(y, y + height);
    const cells = height === 1 ? own[0]! : own.flatMap((row, i) => cellsBefore(row, own[i + 1]));
    lines.push({ y, height, cells, text: textOfRow(cells) });
  }
  return lines;
}

/** For each UTF-16 unit of a line's text, the index of its cell. One more entry stands for the line's end. */
export const cellIndexesOf = ({ cells }: Line): number[] => [
  ...cells.flatMap(({ text }, index) => Array<number>(text.length).fill(index)),
  cells.length,
];

/** The row and column of a line's cell. */
export function placeInRows(rows: Row[], line: Line, index: number): [y: number, x: number] {
  let [y, x] = [line.y, index];
  for (; y < line.y + line.height - 1; y++) {
    const { length } = cellsBefore(rows[y]!, rows[y + 1]);
    if (x < length) break;
    x -= length;
  }
  return [y, x];
}

/** The row and column at which a text first starts. */
export function placeOfText(rows: Row[], text: string): [y: number, x: number] | undefined {
  const line = linesOf(rows).find((one) => one.text.includes(text));
  return line && placeInRows(rows, line, cellIndexesOf(line)[line.text.indexOf(text)]!);
}
