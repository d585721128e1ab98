// The cells of the terminal's two screens and of the lines that have scrolled off, with the margins that scrolling keeps to.
import { LIMITS } from '../../files/limits.js';
import { BLANK, type Cell, cellOf } from '../../scenario/picture.js';
import type { Size } from '../../terminal/termios.js';

export interface Line {
  /** Cells past the end of this list are plain blanks. */
  cells: Cell[];
  /** Text ran past this line's end and went on in the next. */
  wraps: boolean;
}

/** A line's cells as far as a screen of this width shows them, without half of a wide character. */
export const shownCells = ({ cells }: Line, columns: number): Cell[] =>
  cells[columns]?.text === ''
    ? [...cells.slice(0, columns - 1), cellOf(' ', cells[columns].style)]
    : cells.slice(0, columns);

/** Cuts a line for a narrower screen. A wide character at the edge stays whole, and shows again on a wider one. */
const cut = ({ cells, wraps }: Line, columns: number): Line => ({
  cells: cells.slice(0, columns + Number(cells[columns]?.text === '')),
  wraps,
});

const emptyLine = (): Line => ({ cells: [], wraps: false });

export class Grid {
  rows: number;
  columns: number;
  /** The margins, each a row or a column that is still inside them. */
  top = 0;
  bottom = 0;
  left = 0;
  right = 0;
  lines: Line[];
  isAlternate = false;
  /** What an erased cell holds: a blank in the pen's background. */
  blank = BLANK;
  /** The lines that have left the top of the main screen, oldest first. */
  scrolledOff: Line[] = [];
  /** More lines scrolled off than are kept. */
  hasLostLines = false;
  private hidden: Line[];

  constructor({ rows, columns }: Size) {
    [this.rows, this.columns] = [rows, columns];
    this.lines = Array.from({ length: rows }, emptyLine);
    this.hidden = Array.from({ length: rows }, emptyLine);
    this.resetMargins();
  }

  get isFullWidth(): boolean {
    return this.left === 0 && this.right === this.columns - 1;
  }

  resetMargins(): void {
    [this.top, this.bottom, this.left, this.right] = [0, this.rows - 1, 0, this.columns - 1];
  }

  showAlternate(isAlternate: boolean): void {
    if (isAlternate !== this.isAlternate) [this.lines, this.hidden] = [this.hidden, this.lines];
    this.isAlternate = isAlternate;
  }

  /** Writes cells from a column on. A wide character that loses one half loses the other too. */
  put(y: number, x: number, cells: Cell[]): void {
    const line = this.lines[y]!.cells;
    while (line.length < x) line.push(BLANK);
    this.splitAt(y, x);
    this.splitAt(y, x + cells.length);
    for (let i = 0; i < cells.length; i++) line[x + i] = cells[i]!;
  }

  /** Fills a row from column `from` up to, and not including, column `to`. */
  fill(y: number, from: number, to: number, cell = this.blank): void {
    const line = this.lines[y]!;
    if (to >= this.columns) line.wraps = false;
    if (to >= this.columns && cell === BLANK) {
      this.splitAt(y, from);
      line.cells.length = Math.min(line.cells.length, from);
    } else this.put(y, from, Array<Cell>(Math.max(0, Math.min(to, this.columns) - from)).fill(cell));
  }

  fillRows(from: number, to: number, cell = this.blank): void {
    for (let y = from; y < to; y++) this.fill(y, 0, this.columns, cell);
  }

  /** Moves the cells between a column and the right margin to the right, or to the left if `count` is negative. */
  shift(y: number, x: number, count: number): void {
    const end = this.right + 1;
    const gap = Array<Cell>(Math.min(Math.abs(count), end - x)).fill(this.blank);
    const kept = count > 0 ? this.take(y, x, end - gap.length) : this.take(y, x + gap.length, end);
    this.put(y, x, count > 0 ? [...gap, ...kept] : [...kept, ...gap]);
    if (count < 0) this.lines[y]!.wraps = false;
  }

  /** Moves the rows between `from` and the bottom margin up, or down if `count` is negative. */
  scroll(from: number, count: number): void {
    const { lines, bottom, left, right, blank } = this;
    const distance = Math.min(Math.abs(count), bottom + 1 - from);
    if (this.isFullWidth) {
      const gone = lines.splice(count > 0 ? from : bottom + 1 - distance, distance);
      if (count > 0 && from === 0 && !this.isAlternate) this.keep(gone);
      const at = count > 0 ? bottom + 1 - distance : from;
      lines.splice(at, 0, ...gone.map(emptyLine));
      return this.fillRows(at, at + distance);
    }
    const parts = lines.slice(from, bottom + 1).map((_, i) => this.take(from + i, left, right + 1));
    for (const i of parts.keys())
      this.put(
        from + i,
        left,
        parts[i + Math.sign(count) * distance] ?? Array<Cell>(right + 1 - left).fill(blank),
      );
  }

  /**
   * Lines are cut, and never wrapped anew. A shorter screen scrolls to keep the cursor's row, and a taller one takes back
   * lines that had scrolled off. As in xterm, that holds for the alternate screen too. Returns how far the text moved down.
   */
  resize({ rows, columns }: Size, cursorRow: number): number {
    const gone = this.lines.splice(0, cursorRow + 1 - rows);
    this.hidden.splice(0, gone.length);
    const back = rows > this.rows ? this.scrolledOff.splice(this.rows - rows) : [];
    const fitted = (lines: Line[]) =>
      Array.from({ length: rows }, (_, y) => (lines[y] ? cut(lines[y], columns) : emptyLine()));
    this.keep(gone);
    [this.lines, this.hidden] = [fitted([...back, ...this.lines]), fitted(this.hidden)];
    [this.rows, this.columns] = [rows, columns];
    this.resetMargins();
    return back.length - gone.length;
  }

  private keep(lines: Line[]) {
    if (this.scrolledOff.length + lines.length > LIMITS.scrolledLines) this.hasLostLines = true;
    else this.scrolledOff.push(...lines);
  }

  /** The cells from column `from` up to column `to`, without half of any wide character. */
  private take(y: number, from: number, to: number): Cell[] {
    this.splitAt(y, from);
    this.splitAt(y, to);
    const { cells } = this.lines[y]!;
    return Array.from({ length: to - from }, (_, i) => cells[from + i] ?? BLANK);
  }

  /** Blanks a wide character whose second half is at this column. */
  private splitAt(y: number, x: number) {
    const { cells } = this.lines[y]!;
    if (cells[x]?.text === '') cells[x - 1] = cells[x] = this.blank;
  }
}
