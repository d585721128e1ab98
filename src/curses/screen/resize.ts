// What a change of the terminal's size does to a window.
import type { Size } from '../ports.js';
import type { Window } from './window.js';

/** The screen grows in height, then in width, and only then shrinks. */
export function followResize(window: Window, from: Size, to: Size): void {
  if (window.isPad) return;
  const taller = { rows: Math.max(from.rows, to.rows), columns: from.columns };
  const wider = { rows: taller.rows, columns: Math.max(from.columns, to.columns) };
  let current = from;
  for (const next of [taller, wider, to]) {
    if (next.rows !== current.rows || next.columns !== current.columns) fit(window, current, next);
    current = next;
  }
}

/** A window as high or as wide as the screen stays so; any other is only cut to the screen's size. */
function fit(window: Window, from: Size, to: Size) {
  const isBelowScreen = window.top >= from.rows;
  if (isBelowScreen) window.top += to.rows - from.rows;
  const rows = !isBelowScreen && window.rows === from.rows ? to.rows : Math.min(window.rows, to.rows);
  const cut = Math.min(window.columns, to.columns);
  window.resize(rows, cut === from.columns ? to.columns : cut);
}
