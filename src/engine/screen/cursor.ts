// The terminal's cursor: how it moves within the margins, and how it writes text.
import { BLANK, type Cell, cellOf } from '../../scenario/picture.js';
import type { Size } from '../../terminal/termios.js';
import { Charsets } from './charsets.js';
import type { Grid } from './grid.js';
import { type Pen, PLAIN_PEN, styleOf } from './pen.js';
import { MODE, type TerminalModes } from './terminal-modes.js';
import { widthClassOf } from './widths.js';

const TAB_WIDTH = 8;
const EMOJI_SELECTOR = '\ufe0f';
/** The most UTF-16 units in one cell. Further combining marks are dropped, as terminals drop them. */
const LONGEST_CELL = 32;

const within = (value: number, least: number, most: number) => Math.max(least, Math.min(most, value));

type Saved = Pick<Cursor, 'y' | 'x' | 'isAboutToWrap' | 'pen' | 'charsets'> & { isOriginMode: boolean };

const HOME: Saved = {
  y: 0,
  x: 0,
  isAboutToWrap: false,
  pen: PLAIN_PEN,
  charsets: new Charsets(),
  isOriginMode: false,
};

export class Cursor {
  y = 0;
  x = 0;
  /** A character has been written in the last column, and the next one starts a new line. */
  isAboutToWrap = false;
  charsets = new Charsets();
  /** The columns whose tab stop was set or cleared. The others have one every eighth column, unless all were cleared. */
  tabs = { changed: new Map<number, boolean>(), areCleared: false };
  /** The last character written, which REP repeats. */
  lastCharacter = '';
  private currentPen = PLAIN_PEN;
  /** Where the last character is, if the cursor has not moved since. A combining mark joins it. */
  private lastCell: [y: number, x: number] | undefined;
  /** For the main screen and the alternate one. */
  private readonly saved: (Saved | undefined)[] = [];

  constructor(
    private readonly grid: Grid,
    private readonly modes: TerminalModes,
  ) {}

  get pen(): Pen {
    return this.currentPen;
  }

  set pen(pen: Pen) {
    this.currentPen = pen;
    this.grid.blank = pen.bg ? cellOf(' ', `bg=${pen.bg}`) : BLANK;
  }

  /** The corner that positions count from. */
  get origin(): [y: number, x: number] {
    return this.modes.isOn(MODE.origin) ? [this.grid.top, this.grid.left] : [0, 0];
  }

  get isBetweenSideMargins(): boolean {
    return this.x >= this.grid.left && this.x <= this.grid.right;
  }

  get isWithinMargins(): boolean {
    return this.isBetweenSideMargins && this.y >= this.grid.top && this.y <= this.grid.bottom;
  }

  /** Moves to a place that is counted from the origin. A coordinate that is left out stays. */
  moveTo(y: number | undefined, x: number | undefined): void {
    const { grid } = this;
    const [top, left] = this.origin;
    const [bottom, right] = this.modes.isOn(MODE.origin)
      ? [grid.bottom, grid.right]
      : [grid.rows - 1, grid.columns - 1];
    this.place(
      within(y === undefined ? this.y : top + y, top, bottom),
      within(x === undefined ? this.x : left + x, left, right),
    );
  }

  /** Moves down and right. A margin stops a cursor that has not passed it already. */
  moveBy(down: number, right: number): void {
    const { y, x, grid } = this;
    this.place(
      within(y + down, y >= grid.top ? grid.top : 0, y <= grid.bottom ? grid.bottom : grid.rows - 1),
      within(x + right, x >= grid.left ? grid.left : 0, this.lastColumn),
    );
  }

  carriageReturn(): void {
    const { left } = this.grid;
    this.place(this.y, this.x >= left || this.modes.isOn(MODE.origin) ? left : 0);
  }

  /** Moves one row down, or up for -1. At the margin the text scrolls instead. */
  index(direction: 1 | -1): void {
    const { grid } = this;
    if (this.y !== (direction > 0 ? grid.bottom : grid.top)) return this.moveBy(direction, 0);
    if (this.isBetweenSideMargins) grid.scroll(grid.top, direction);
    this.place(this.y, this.x);
  }

  hasTabStop(x: number): boolean {
    return this.tabs.changed.get(x) ?? (!this.tabs.areCleared && x % TAB_WIDTH === 0);
  }

  /** Moves over so many tab stops, backwards if the count is negative. */
  tab(count: number): void {
    const [step, end] = count > 0 ? [1, this.grid.right] : [-1, this.origin[1]];
    for (let left = Math.abs(count); left > 0 && this.x * step < end * step;)
      if (this.hasTabStop((this.x += step))) left--;
    if (count > 0) this.x = Math.min(this.x, end);
  }

  write(text: string): void {
    const [style, isInvisible] = [styleOf(this.pen), this.pen.attributes.includes('invisible')];
    // `wides` counts the wide characters just written in this row. xterm hides such a run with one blank for each,
    // and then takes as many of the next characters for narrow ones.
    let [wides, narrowed] = [0, 0];
    for (const typed of text) {
      const character = this.charsets.translate(typed);
      const ownWidth = parseInt(widthClassOf(this.modes.emulator, character.codePointAt(0)!));
      this.lastCharacter = ownWidth === 0 ? '' : typed;
      const isCrowded = ownWidth === 2 && wides > 0 && this.x === this.lastColumn;
      if (wides > 0 && (ownWidth < 2 || isCrowded)) [wides, narrowed] = [0, isInvisible ? wides : 0];
      const width = narrowed-- > 0 ? Math.min(ownWidth, 1) : ownWidth;
      if (width === 0) {
        this.combine(character);
        continue;
      }
      // Without wrapping, a wide character that does not fit replaces the one before it.
      if (isCrowded && !this.modes.isOn(MODE.wrapping) && this.lastCell) this.place(...this.lastCell);
      else if (isCrowded) this.isAboutToWrap = true;
      const place = this.advance(width);
      if (!place) continue;
      if (isInvisible) this.grid.put(place[0], place[1] - wides, [cellOf(' ', style)]);
      else this.putCell(place, cellOf(character, style), width);
      wides += width - 1;
    }
  }

  save(): void {
    const { y, x, isAboutToWrap, pen, charsets } = this;
    const isOriginMode = this.modes.isOn(MODE.origin);
    this.saved[Number(this.grid.isAlternate)] = {
      y,
      x,
      isAboutToWrap,
      pen,
      charsets: charsets.copy(),
      isOriginMode,
    };
  }

  saveAtHome(): void {
    this.saved[Number(this.grid.isAlternate)] = { ...HOME, pen: this.pen };
  }

  restore(): void {
    const { y, x, isAboutToWrap, pen, charsets, isOriginMode } =
      this.saved[Number(this.grid.isAlternate)] ?? HOME;
    this.pen = { ...pen, link: this.pen.link, lastBg: this.pen.lastBg };
    this.charsets = charsets.copy();
    this.modes.apply(isOriginMode ? '?h' : '?l', [MODE.origin]);
    this.moveTo(y - this.origin[0], x - this.origin[1]);
    this.isAboutToWrap = isAboutToWrap;
  }

  resize(size: Size): void {
    const moved = this.grid.resize(size, this.y);
    // On the alternate screen, xterm moves the main screen's saved cursor down with lines that come back.
    if (this.grid.isAlternate && moved > 0)
      this.saved[0] = { ...(this.saved[0] ?? HOME), y: (this.saved[0]?.y ?? 0) + moved };
    [this.y, this.x] = [this.y + moved, Math.min(this.x, size.columns - 1)];
    this.lastCell = undefined;
    this.modes.apply('?l', [MODE.origin]);
  }

  private get lastColumn(): number {
    return this.x <= this.grid.right ? this.grid.right : this.grid.columns - 1;
  }

  private place(y: number, x: number) {
    [this.y, this.x, this.isAboutToWrap, this.lastCell] = [y, x, false, undefined];
  }

  /** Makes room for a character, and moves past it. Returns its place, unless it does not fit. */
  private advance(width: number): [y: number, x: number] | undefined {
    const { grid } = this;
    if (width > grid.columns) return undefined;
    if (this.isAboutToWrap || this.x + width - 1 > this.lastColumn) {
      if (this.modes.isOn(MODE.wrapping)) {
        grid.lines[this.y]!.wraps = true;
        this.index(1);
        this.x = grid.left;
      } else if (this.x + width - 1 > this.lastColumn) return undefined;
    }
    const { y, x, lastColumn } = this;
    if (this.modes.isInserting && this.isBetweenSideMargins) grid.shift(y, x, width);
    this.isAboutToWrap = x + width > lastColumn;
    this.x = Math.min(x + width, lastColumn);
    return (this.lastCell = [y, x]);
  }

  private putCell([y, x]: [number, number], cell: Cell, width: number) {
    this.grid.put(y, x, width === 1 ? [cell] : [cell, cellOf('', cell.style)]);
  }

  private combine(mark: string) {
    const [y, at] = this.lastCell ?? [this.y, this.x];
    const { cells } = this.grid.lines[y]!;
    const x = cells[at]?.text === '' ? at - 1 : at;
    const { text = ' ', style = '' } = cells[x] ?? {};
    if (text.length >= LONGEST_CELL) return;
    const joined = cellOf(text + mark, style);
    const widens =
      mark === EMOJI_SELECTOR && widthClassOf(this.modes.emulator, text.codePointAt(0)!) === '1+';
    if (widens && this.lastCell && cells[x + 1]?.text !== '') {
      this.grid.fill(y, x, x + 1);
      this.place(y, x);
      const place = this.advance(2);
      if (place) this.putCell(place, joined, 2);
    } else if (x < cells.length) cells[x] = joined;
    else this.grid.put(y, x, [joined]);
  }
}
