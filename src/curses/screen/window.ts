// A window: its cells, its cursor, its input settings, and what has changed since its last refresh.
import { BLANK, blankRow, type Cell, resizeRows } from './cells.js';

export class Window {
  y = 0;
  x = 0;
  keypad = false;
  noTimeout = false;
  /** How long a read waits, in milliseconds; negative for ever. */
  delay = -1;
  scrolls = false;
  /** The last character ran over the right edge. */
  wrapped = false;
  moved = false;
  /** The first bytes of a character, and where the cursor was when they came. */
  partial: { bytes: number[]; y: number; x: number } | undefined;

  cells: Cell[][];
  /** For each changed row, its first and last changed column. */
  readonly changes = new Map<number, [number, number]>();

  constructor(
    public rows: number,
    public columns: number,
    public top: number,
    public left: number,
    readonly isPad = false,
  ) {
    this.cells = resizeRows([], rows, columns);
    this.touch();
  }

  get isOnLastRow(): boolean {
    return this.y === this.rows - 1;
  }

  get needsRefresh(): boolean {
    return !this.isPad && (this.moved || this.changes.size > 0);
  }

  move(y: number, x: number): boolean {
    if (!(y >= 0 && y < this.rows && x >= 0 && x < this.columns)) return false;
    this.y = y;
    this.x = x;
    this.wrapped = false;
    this.moved = true;
    return true;
  }

  /** Never scrolls. */
  startNextRow(): void {
    this.move(Math.min(this.y + 1, this.rows - 1), 0);
  }

  set(y: number, x: number, cell: Cell): void {
    this.cells[y]![x] = cell;
    this.touchRow(y, x, x);
  }

  touchCursor(): void {
    this.touchRow(this.y, this.x, this.x);
  }

  touch(): void {
    for (let y = 0; y < this.rows; y++) this.touchRow(y, 0, this.columns - 1);
  }

  erase(): void {
    this.cells = resizeRows([], this.rows, this.columns);
    this.touch();
    this.move(0, 0);
  }

  /** Spares a character that has just been written in the window's last cell. */
  clearToEndOfRow(): void {
    if (this.wrapped && this.isOnLastRow) return;
    this.wrapped = false;
    this.cells[this.y]!.fill(BLANK, this.x);
    this.touchRow(this.y, this.x, this.columns - 1);
  }

  deleteCell(): void {
    const row = this.cells[this.y]!;
    row.splice(this.x, 1);
    row.push(BLANK);
    this.touchRow(this.y, this.x, this.columns - 1);
  }

  /** Moves down a row, scrolling if need be. False at the bottom of a window that does not scroll. */
  lineFeed(): boolean {
    if (!this.isOnLastRow) this.y++;
    else if (!this.scrolls) return false;
    else {
      this.cells.shift();
      this.cells.push(blankRow(this.columns));
      this.touch();
    }
    return true;
  }

  resize(rows: number, columns: number): void {
    const old = { rows: this.rows, columns: this.columns };
    this.cells = resizeRows(this.cells, rows, columns);
    this.rows = rows;
    this.columns = columns;
    this.y = Math.min(this.y, rows - 1);
    this.x = Math.min(this.x, columns - 1);
    for (let y = rows; y < old.rows; y++) this.changes.delete(y);
    for (let y = 0; y < rows; y++) {
      if (y >= old.rows || columns < old.columns) this.changes.set(y, [0, columns - 1]);
      // In a row that grows, only the new part counts as changed; what was waiting for a refresh is forgotten.
      else if (columns > old.columns) this.changes.set(y, [old.columns, columns - 1]);
    }
  }

  /** A row's characters, with one entry for a double-width one. */
  charactersOf(y: number): number[] {
    const characters: number[] = [];
    for (const cell of this.cells[y] ?? [])
      if (cell.half !== 'right') for (const character of cell.characters) characters.push(character);
    return characters;
  }

  private touchRow(y: number, from: number, to: number) {
    const [first, last] = this.changes.get(y) ?? [from, to];
    this.changes.set(y, [Math.min(first, from), Math.max(last, to)]);
  }
}
