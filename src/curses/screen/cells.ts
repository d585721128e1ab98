/** What one column of a row holds. Cells never change; they are replaced. */
export interface Cell {
  /** A character, then the combining marks on it. */
  readonly characters: readonly number[];
  /** A double-width character fills two cells. */
  readonly half?: 'left' | 'right';
  /** The character stands for a glyph of the alternate character set. */
  readonly lineDrawing?: boolean;
}

export const BLANK: Cell = { characters: [32] };

const blankRow = (columns: number): Cell[] => new Array<Cell>(columns).fill(BLANK);

export function sameCell(a: Cell, b: Cell): boolean {
  return (
    a === b ||
    (a.half === b.half &&
      !a.lineDrawing === !b.lineDrawing &&
      a.characters.length === b.characters.length &&
      a.characters.every((c, i) => c === b.characters[i]))
  );
}

/** Cuts or pads rows to a new size. The first half of a wide character is blanked if the cut is behind it. */
export function resizeRows(rows: Cell[][], height: number, width: number): Cell[][] {
  return Array.from({ length: height }, (_, y) => {
    const kept = rows[y]?.slice(0, width) ?? [];
    if (kept.at(-1)?.half === 'left' && rows[y]![width]) kept[width - 1] = BLANK;
    return kept.concat(blankRow(width - kept.length));
  });
}

/** Where a run that ends in a wide character ends: at the next wide character, or the end of the row. */
function endOfWideRun(row: Cell[], last: number): number {
  const next = row.findIndex((cell, x) => x > last && cell.half === 'left');
  return (next < 0 ? row.length : next) - 1;
}

/** Copies a run of cells, taking wide characters whole and blanking those in the target that it cuts in two. */
export function copyCells(source: Cell[], first: number, last: number, target: Cell[], offset: number): void {
  const from = source[first]?.half === 'right' ? Math.max(0, first - 1) : first;
  const to = Math.min(
    source[last]?.half ? endOfWideRun(source, last) : last,
    source.length - 1,
    target.length - 1 - offset,
  );
  if (from > to) return;
  if (from === first && offset + from > 0 && target[offset + from]?.half === 'right')
    target[offset + from - 1] = BLANK;
  if (!source[last]?.half && target[offset + to + 1]?.half === 'right') target[offset + to + 1] = BLANK;
  for (let x = from; x <= to; x++) target[offset + x] = source[x]!;
}
