// Reads the cells of the emulator.
import type { IBufferCell, Terminal } from '@xterm/headless';
import { type Cell, cellOf } from '../../scenario/picture.js';

const colourOf = (name: string, isRgb: boolean, value: number) =>
  `${name}=${isRgb ? `#${value.toString(16).padStart(6, '0')}` : value}`;

/** A cell without its invisible attributes: a blank that is not reversed or underlined keeps only its background. */
function visibleCell(cell: IBufferCell): Cell {
  const text = cell.isInvisible() ? ' ' : cell.getChars() || ' ';
  if (cell.isAttributeDefault()) return cellOf(text, '');
  const hasInk = text !== ' ' || cell.isInverse() || cell.isUnderline() || cell.isStrikethrough();
  const ink = [
    cell.isBold() && 'bold',
    cell.isDim() && 'dim',
    cell.isItalic() && 'italic',
    cell.isUnderline() && 'underline',
    cell.isBlink() && 'blink',
    cell.isInverse() && 'reverse',
    cell.isStrikethrough() && 'strike',
    !cell.isFgDefault() && colourOf('fg', cell.isFgRGB(), cell.getFgColor()),
  ];
  const paper = !cell.isBgDefault() && colourOf('bg', cell.isBgRGB(), cell.getBgColor());
  return cellOf(text, [...(hasInk ? ink : []), paper].filter(Boolean).join(' '));
}

export function cellsOf({ rows, buffer: { active } }: Terminal, columns: number): Cell[][] {
  const scratch = active.getNullCell();
  return Array.from({ length: rows }, (_, y) => {
    const line = active.getLine(active.baseY + y)!;
    const row: Cell[] = [];
    while (row.length < columns) {
      const source = line.getCell(row.length, scratch)!;
      const cell = visibleCell(source);
      row.push(cell);
      if (source.getWidth() === 2 && cell.text !== ' ' && row.length < columns)
        row.push(cellOf('', cell.style));
    }
    return row;
  });
}
