/** What one column of a row holds. Cells never change; they are replaced. */
export interface Cell {
  /** A character, then the combining marks on it. */
  readonly characters: readonly number[];
  /** A double-width character fills two cells. */
  readonly half?: 'left' | 'right';
}

export const BLANK: Cell = { characters: [32] };

export const blankRow = (columns: number): Cell[] => new Array<Cell>(columns).fill(BLANK);

export function sameCell(a: Cell, b: Cell): boolean {
  return a === b || (a.half === b.half && a.characters.length === b.characters.length && a.characters.every((c, i) => c === b.characters[i]));
}

/** Cuts or pads rows to a new size. A wide character that would be cut in two is blanked. */
export function resizeRows(rows: Cell[][], height: number, width: number): Cell[][] {
  return Array.from({ length: height }, (_, y) => {
    const kept = rows[y]?.slice(0, width) ?? [];
    if (kept.at(-1)?.half === 'left' && rows[y]?.[width]?.half === 'right') kept[width - 1] = BLANK;
    return kept.concat(blankRow(width - kept.length));
  });
}
