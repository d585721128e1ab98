// Updates the terminal to show the refreshed windows.
import type { Locale } from '../../terminal/locale.js';
import { type Terminfo, withoutPadding } from '../../terminal/terminfo/entry.js';
import { tparm } from '../../terminal/terminfo/parameters.js';
import type { Size } from '../../terminal/termios.js';
import type { Device } from '../ports.js';
import { BLANK, type Cell, copyCells, resizeRows, sameCell } from './cells.js';
import { lineDrawingBytes } from './line-drawing.js';
import type { View, Window } from './window.js';

const VISIBILITIES = ['civis', 'cnorm', 'cvvis'];

export class Display {
  /** The rows that ripoffline has taken. A window's `top` counts from below those above. */
  readonly ripped = { above: 0, all: 0 };

  private wanted: Cell[][] = [];
  /** What the terminal shows; undefined when it must be cleared and drawn afresh. */
  private shown: Cell[][] | undefined;
  private readonly staleRows = new Set<number>();
  private wantedCursor = { y: 0, x: 0 };
  /** The terminal's cursor position; undefined when it is not known. */
  private cursor: { y: number; x: number } | undefined;
  private visibility: number | undefined;
  private leavesCursor = false;
  private lastRow = 0;
  private pending = '';

  constructor(
    private readonly device: Device,
    private readonly terminfo: Terminfo,
    private readonly locale: Locale,
    public size: Size,
  ) {
    this.resize(size);
  }

  resize(size: Size): void {
    this.size = size;
    this.wanted = resizeRows(this.wanted, size.rows, size.columns);
    this.wantedCursor = {
      y: Math.min(this.wantedCursor.y, size.rows - 1),
      x: Math.min(this.wantedCursor.x, size.columns - 1),
    };
    this.shown = undefined;
  }

  /** What the terminal shows is no longer known. */
  forget(): void {
    this.shown = undefined;
  }

  /** Returns the visibility before, or undefined if the terminal cannot do it. */
  showCursor(visibility: number): number | undefined {
    const before = this.visibility;
    if (visibility === before) return before;
    const can = this.putCapability(VISIBILITIES[visibility]!);
    this.flush();
    this.visibility = visibility;
    return can ? (before ?? 1) : undefined;
  }

  /** Queues bytes for the next flush. */
  put(bytes: string): void {
    this.pending += bytes;
  }

  /** Queues a capability for output. Returns false if the terminal lacks it. */
  putCapability(name: string, ...parameters: number[]): boolean {
    const capability = this.terminfo.string(name);
    if (capability === undefined) return false;
    const bare = withoutPadding(capability);
    this.put(parameters.length > 0 ? tparm(bare, ...parameters) : bare);
    return true;
  }

  flush(): void {
    if (this.pending) this.device.write(this.pending);
    this.pending = '';
  }

  enter(): void {
    this.putCapability('smcup');
    if ((this.visibility ?? 1) !== 1) this.putCapability(VISIBILITIES[this.visibility!]!);
    this.shown = undefined;
  }

  leave(): void {
    this.cursor = undefined;
    this.moveTo(this.size.rows - 1, 0);
    if ((this.visibility ?? 1) !== 1) this.putCapability('cnorm');
    this.putCapability('rmcup');
    this.put('\r');
  }

  /** Copies a window's changes to the pending screen. Rows below the screen stay marked as changed. */
  absorb(window: Window): void {
    const top = window.top + this.ripped.above;
    for (const [y, [first, last]] of window.changes) {
      const row = this.wanted[top + y];
      if (!row) continue;
      copyCells(window.row(y), first, last, row, window.left);
      this.staleRows.add(top + y);
      window.changes.delete(y);
    }
    this.follow(window, { y: top + window.y, x: window.left + window.x });
  }

  /** Copies the visible part of a pad to the pending screen. */
  absorbPad(pad: Window, { y, x, top, left, bottom, right }: View): void {
    for (let row = 0; row <= Math.min(bottom, this.size.rows - 1) - top; row++) {
      const cells = pad.row(y + row).slice(x, x + right - left + 1);
      if (x > 0 && cells[0]?.half === 'right') cells[0] = BLANK;
      this.wanted[top + row]!.splice(left, cells.length, ...cells);
      this.staleRows.add(top + row);
      pad.changes.delete(y + row);
    }
    const cursor = { y: top + pad.y - y, x: left + pad.x - x };
    const isInView = cursor.y >= top && cursor.y <= bottom && cursor.x >= left && cursor.x <= right;
    this.follow(pad, isInView ? cursor : this.wantedCursor);
  }

  private follow(window: Window, cursor: { y: number; x: number }) {
    if (window.clears) this.forget();
    window.clears = window.moved = false;
    this.leavesCursor = window.leavesCursor;
    if (!window.leavesCursor) this.wantedCursor = cursor;
  }

  update(): void {
    const { rows, columns } = this.size;
    if (!this.shown) {
      this.cursor = this.putCapability('clear') ? { y: 0, x: 0 } : undefined;
      this.shown = resizeRows([], rows, columns);
      for (let y = 0; y < rows; y++) this.staleRows.add(y);
    }
    for (const y of this.staleRows) if (y < rows) this.updateRow(y, this.shown[y]!);
    this.staleRows.clear();
    // In a window that overhangs the screen, the cursor wraps.
    const { y, x } = this.wantedCursor;
    if (!this.leavesCursor) this.moveTo(Math.min(y + Math.floor(x / columns), rows - 1), x % columns);
    this.flush();
  }

  /** Writes from the row's first changed cell to its last. */
  private updateRow(y: number, shown: Cell[]) {
    const wanted = this.wanted[y]!;
    // Writing the very last cell would scroll a terminal that wraps at once.
    const isBottom = y === this.size.rows - 1 && this.terminfo.flag('am');
    const scrollsAtCorner = isBottom && !this.terminfo.flag('xenl');
    const differs = (cell: Cell, x: number) =>
      !sameCell(cell, shown[x]!) && !(scrollsAtCorner && x === wanted.length - 1);
    const first = wanted.findIndex(differs);
    if (first < 0) return;
    const last = wanted.findLastIndex(differs);
    const textEnd = Math.max(first, wanted.findLastIndex((cell) => !sameCell(cell, BLANK)) + 1);
    // A few blanks are shorter than the capability that clears the row.
    const isLastCell = isBottom && wanted.length === 1;
    const clears =
      last + 1 - textEnd >
      (isLastCell && this.terminfo.string('el') ? 0 : (this.terminfo.string('el')?.length ?? Infinity));

    const end = clears ? textEnd : last + 1;
    const pushesCorner = isBottom && end === wanted.length && !wanted[end - 1]!.half && this.mustInsert();

    // On a screen one column wide, wrapping is switched off and the cursor is assumed not to move.
    const stays = isLastCell && this.terminfo.string('rmam') !== undefined;

    this.moveTo(y, first);
    if (stays) this.putCapability('rmam');
    let x = first;
    for (const cell of wanted.slice(first, end - Number(pushesCorner))) {
      if (cell.half === 'right') continue;
      this.put(this.encode(cell));
      x += cell.half ? 2 : 1;
    }
    if (stays) this.putCapability('smam');
    else this.cursor = x < wanted.length ? { y, x } : undefined;
    if (pushesCorner) this.pushIntoCorner(y, wanted);
    if (clears) {
      this.moveTo(y, textEnd);
      this.putCapability('el');
    }
    for (let column = first; column <= last; column++) shown[column] = wanted[column]!;
  }

  /** Whether insert mode is this terminal's only way to fill its last cell without wrapping. */
  private mustInsert(): boolean {
    const has = (name: string) => this.terminfo.string(name) !== undefined;
    return !has('rmam') && has('smir') && has('rmir');
  }

  /** Writes the last cell one column early, and inserts its neighbour before it. Half a character inserts nothing. */
  private pushIntoCorner(y: number, row: Cell[]) {
    const x = row.length - 2;
    this.moveTo(y, x);
    this.put(this.encode(row[x + 1]!));
    this.cursor = undefined;
    this.moveTo(y, x);
    this.putCapability('smir');
    if (!row[x]?.half) this.put(this.encode(row[x] ?? BLANK));
    this.putCapability('rmir');
    this.cursor = undefined;
  }

  private encode({ characters, lineDrawing }: Cell): string {
    if (lineDrawing) return lineDrawingBytes(String.fromCharCode(characters[0]!), this.terminfo, this.locale);
    // A control character is never sent to the terminal.
    if (this.locale.width(characters[0]!) < 1) return ' ';
    return String.fromCharCode(...characters.flatMap((character) => this.locale.encode(character) ?? []));
  }

  private moveTo(y: number, x: number) {
    if (this.cursor?.y === y && this.cursor.x === x) return;
    if (!this.putCapability('cup', y, x)) {
      // With no cursor addressing, a new row gets a new line, and a column is reached by typing the row again.
      const before = (this.shown?.[y] ?? []).slice(0, x).filter(({ half }) => half !== 'right');
      this.put(`\r${y === this.lastRow ? '' : '\n'}${before.map((cell) => this.encode(cell)).join('')}`);
    }
    this.cursor = { y, x };
    this.lastRow = y;
  }
}
