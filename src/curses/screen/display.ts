// Brings the terminal into line with what the refreshed windows hold.
import type { Device, Locale, Size } from '../ports.js';
import { type Terminfo, withoutPadding } from '../terminfo/entry.js';
import { tparm } from '../terminfo/parameters.js';
import { BLANK, type Cell, resizeRows, sameCell } from './cells.js';
import type { Window } from './window.js';

export class Display {
  private wanted: Cell[][] = [];
  /** Undefined when the terminal must be cleared and drawn afresh. */
  private shown: Cell[][] | undefined;
  private readonly staleRows = new Set<number>();
  private wantedCursor = { y: 0, x: 0 };
  /** Undefined when it is not known. */
  private cursor: { y: number; x: number } | undefined;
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
    this.wantedCursor = { y: Math.min(this.wantedCursor.y, size.rows - 1), x: Math.min(this.wantedCursor.x, size.columns - 1) };
    this.shown = undefined;
  }

  /** Queues bytes for the next flush. */
  put(bytes: string): void {
    this.pending += bytes;
  }

  /** False if the terminal lacks the capability. */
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
    this.shown = undefined;
  }

  leave(): void {
    this.cursor = undefined;
    this.moveTo(this.size.rows - 1, 0);
    this.putCapability('rmcup');
    this.put('\r');
  }

  /** Takes over what has changed in a window. Rows below the screen stay changed. */
  absorb(window: Window): void {
    for (const [y, [first, last]] of window.changes) {
      const row = this.wanted[window.top + y];
      if (!row) continue;
      const cells = window.cells[y]!;
      const from = cells[first]?.half === 'right' ? Math.max(0, first - 1) : first;
      const to = Math.min(cells[last]?.half === 'left' ? last + 1 : last, window.columns - 1, row.length - 1 - window.left);
      for (let x = from; x <= to; x++) row[window.left + x] = cells[x]!;
      this.staleRows.add(window.top + y);
      window.changes.delete(y);
    }
    window.moved = false;
    this.wantedCursor = { y: window.top + window.y, x: window.left + window.x };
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
    this.moveTo(Math.min(y + Math.floor(x / columns), rows - 1), x % columns);
    this.flush();
  }

  private updateRow(y: number, shown: Cell[]) {
    const wanted = this.wanted[y]!;
    // Writing the very last cell would scroll a terminal that wraps at once.
    const scrollsAtCorner = y === this.size.rows - 1 && this.terminfo.flag('am') && !this.terminfo.flag('xenl');
    const end = wanted.length - Number(scrollsAtCorner);
    for (let x = 0; x < end; x++) {
      const cell = this.visible(wanted, x);
      if (sameCell(cell, shown[x]!)) continue;
      shown[x] = cell;
      if (cell.half === 'right') continue;
      this.moveTo(y, x);
      this.put(this.encode(cell));
      const next = x + (cell.half ? 2 : 1);
      this.cursor = next < wanted.length ? { y, x: next } : undefined;
    }
  }

  /** Half of a wide character cannot be shown, and nor can a control character. */
  private visible(row: Cell[], x: number): Cell {
    const cell = row[x]!;
    if (cell === BLANK) return cell;
    if (!cell.half) return this.locale.width(cell.characters[0]!) === 1 ? cell : BLANK;
    const isWhole = cell.half === 'left' ? row[x + 1]?.half === 'right' : row[x - 1]?.half === 'left';
    return isWhole ? cell : BLANK;
  }

  private encode({ characters }: Cell): string {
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
