// A window: its cells, its cursor, its input settings, and what has changed since its last refresh.
import { BLANK, type Cell, resizeRows } from './cells.js';

/** A pad's cells from `y`, `x` on, in a rectangle of the screen. */
export interface View {
  y: number;
  x: number;
  top: number;
  left: number;
  bottom: number;
  right: number;
}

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

  /** The next refresh draws the whole screen afresh. */
  clears = false;
  /** An update leaves the terminal's cursor wherever drawing ends. */
  leavesCursor = false;
  /** Where a pad was last shown. */
  view: View | undefined;
  readonly children = new Set<Window>();

  /** The window's cells. A subwindow has none of its own, and uses its parent's from `inset` on. */
  private cells: Cell[][];
  /** For each changed row, its first and last changed column. */
  readonly changes = new Map<number, [number, number]>();

  constructor(
    public rows: number,
    public columns: number,
    public top: number,
    public left: number,
    readonly isPad = false,
    readonly parent?: Window,
    private readonly inset = { y: 0, x: 0 },
  ) {
    this.cells = parent ? [] : resizeRows([], rows, columns);
    parent?.children.add(this);
    this.touch();
  }

  get isOnLastRow(): boolean {
    return this.y === this.rows - 1;
  }

  get hasChanged(): boolean {
    return this.moved || this.changes.size > 0;
  }

  get needsRefresh(): boolean {
    return !this.isPad && this.hasChanged;
  }

  move(y: number, x: number): boolean {
    if (!(y >= 0 && y < this.rows && x >= 0 && x < this.columns)) return false;
    this.y = y;
    this.x = x;
    this.wrapped = false;
    this.moved = true;
    return true;
  }

  /** Moves the cursor to the start of the next row, without scrolling. */
  startNextRow(): void {
    this.move(Math.min(this.y + 1, this.rows - 1), 0);
  }

  /** A row's cells. The caller must not change them. */
  row(y: number): Cell[] {
    if (!this.parent) return this.cells[y] ?? [];
    return y >= 0 && y < this.rows
      ? this.parent.row(y + this.inset.y).slice(this.inset.x, this.inset.x + this.columns)
      : [];
  }

  /** Sets a cell without marking it as changed. */
  put(y: number, x: number, cell: Cell): void {
    if (this.parent) this.parent.put(y + this.inset.y, x + this.inset.x, cell);
    else this.cells[y]![x] = cell;
  }

  set(y: number, x: number, cell: Cell): void {
    this.put(y, x, cell);
    this.touchRow(y, x, x);
  }

  encloses(y: number, x: number): boolean {
    return y >= this.top && y < this.top + this.rows && x >= this.left && x < this.left + this.columns;
  }

  touchCursor(): void {
    this.touchRow(this.y, this.x, this.x);
  }

  touch(): void {
    for (let y = 0; y < this.rows; y++) this.touchRow(y, 0, this.columns - 1);
  }

  /** Marks as changed the cells that are changed in the window's ancestors. */
  takeChangesOfParent(): void {
    const { parent, inset } = this;
    if (!parent) return;
    parent.takeChangesOfParent();
    for (let y = 0; y < this.rows; y++) {
      const changed = parent.changes.get(y + inset.y);
      if (changed)
        this.touchRow(y, Math.max(0, changed[0] - inset.x), Math.min(this.columns - 1, changed[1] - inset.x));
    }
  }

  erase(): void {
    for (let y = 0; y < this.rows; y++) this.putRow(y, []);
    this.touch();
    this.move(0, 0);
  }

  /** Clears to the end of the row, except a character that has just been written in the window's last cell. */
  clearToEndOfRow(): boolean {
    if (this.wrapped && this.isOnLastRow) return false;
    this.wrapped = false;
    this.putRow(this.y, this.row(this.y).slice(0, this.x));
    this.touchRow(this.y, this.x, this.columns - 1);
    return true;
  }

  deleteCell(): void {
    this.putRow(this.y, this.row(this.y).toSpliced(this.x, 1));
    this.touchRow(this.y, this.x, this.columns - 1);
  }

  /** Moves down a row, scrolling if need be. False at the bottom of a window that does not scroll. */
  lineFeed(): boolean {
    if (!this.isOnLastRow) this.y++;
    else if (!this.scrolls) return false;
    else this.scroll(1);
    return true;
  }

  /** Moves the text up, or down if `count` is negative. The cursor stays. */
  scroll(count: number): void {
    const moved = Array.from({ length: this.rows }, (_, y) => [...this.row(y + count)]);
    for (const [y, cells] of moved.entries()) this.putRow(y, cells);
    if (count !== 0) this.touch();
  }

  /** Resizes the window. Returns false if a subwindow would reach outside its parent. */
  resize(rows: number, columns: number): boolean {
    const { parent, inset } = this;
    const old = { rows: this.rows, columns: this.columns };
    if (rows === old.rows && columns === old.columns) return true;
    if (parent && (inset.y + rows > parent.rows || inset.x + columns > parent.columns)) return false;
    if (!parent) this.cells = resizeRows(this.cells, rows, columns);
    this.setExtent(rows, columns);
    for (let y = 0; y < rows; y++) {
      if (y >= old.rows || columns < old.columns) this.changes.set(y, [0, columns - 1]);
      // In a row that grows, only the new part counts as changed; what was waiting for a refresh is forgotten.
      else if (columns > old.columns) this.changes.set(y, [old.columns, columns - 1]);
    }
    return true;
  }

  /** A row's characters, with one entry for a double-width one. */
  charactersOf(y: number): number[] {
    const characters: number[] = [];
    for (const cell of this.row(y))
      if (cell.half !== 'right') for (const character of cell.characters) characters.push(character);
    return characters;
  }

  /** Replaces a row, padding it with blanks. */
  private putRow(y: number, cells: Cell[]) {
    for (let x = 0; x < this.columns; x++) this.put(y, x, cells[x] ?? BLANK);
  }

  /** Sets the size, moving and cutting subwindows to fit. */
  private setExtent(rows: number, columns: number) {
    for (let y = rows; y < this.rows; y++) this.changes.delete(y);
    this.rows = rows;
    this.columns = columns;
    this.y = Math.min(this.y, rows - 1);
    this.x = Math.min(this.x, columns - 1);
    for (const child of this.children) {
      const { inset } = child;
      inset.y = Math.min(inset.y, rows - 1);
      inset.x = Math.min(inset.x, columns - 1);
      child.setExtent(Math.min(child.rows, rows - inset.y), Math.min(child.columns, columns - inset.x));
    }
  }

  private touchRow(y: number, from: number, to: number) {
    const [first, last] = this.changes.get(y) ?? [from, to];
    this.changes.set(y, [Math.min(first, from), Math.max(last, to)]);
  }
}
