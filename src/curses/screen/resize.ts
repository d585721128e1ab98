// What a change of the terminal's size does to a window.
import type { Size } from '../../terminal/termios.js';
import type { Window } from './window.js';

/** The sizes that the screen goes through: it grows in height, then in width, and only then shrinks. */
export function stagesOfResize(from: Size, to: Size): Size[] {
  const taller = { rows: Math.max(from.rows, to.rows), columns: from.columns };
  const wider = { rows: taller.rows, columns: Math.max(from.columns, to.columns) };
  const sizes = [from, taller, wider, to];
  return sizes
    .slice(1)
    .filter(({ rows, columns }, i) => rows !== sizes[i]!.rows || columns !== sizes[i]!.columns);
}

/** A window as high or as wide as the screen stays so; any other is only cut to the screen's size. */
export function followResize(window: Window, from: Size, to: Size): void {
  if (window.isPad) return;
  const isBelowScreen = window.top >= from.rows;
  if (isBelowScreen) window.top += to.rows - from.rows;
  const rows = !isBelowScreen && window.rows === from.rows ? to.rows : Math.min(window.rows, to.rows);
  const cut = Math.min(window.columns, to.columns);
  window.resize(rows, cut === from.columns ? to.columns : cut);
}
