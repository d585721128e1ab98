// What a change of the terminal's size does to a window.
import type { Size } from '../../terminal/termios.js';
import type { Display } from './display.js';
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

type Ripped = Display['ripped'];

/** A window as high or as wide as stdscr or the screen keeps that extent; any other is only cut to the screen's size. */
function follow(window: Window, from: Size, to: Size, { above, all }: Ripped): boolean {
  const isBelowScreen = window.top >= from.rows + above - all;
  if (isBelowScreen) window.top += to.rows - from.rows;
  const follows = !isBelowScreen && (window.rows === from.rows - all || window.rows === from.rows);
  const rows = Math.min(follows ? window.rows + to.rows - from.rows : window.rows, to.rows);
  if (rows < 1) return false;
  const cut = Math.min(window.columns, to.columns);
  return window.resize(rows, cut === from.columns ? to.columns : cut);
}

const depthOf = ({ parent }: Window): number => (parent ? 1 + depthOf(parent) : 0);
const heightOf = ({ children }: Window): number =>
  Math.max(0, ...[...children].map((child) => 1 + heightOf(child)));

/** Parents grow before their subwindows and shrink after them. It stops at a subwindow that does not fit. */
export function resizeWindows(windows: Window[], from: Size, to: Size, ripped: Ripped): boolean {
  const rank = to.rows > from.rows || to.columns > from.columns ? depthOf : heightOf;
  const ordered = windows
    .filter(({ isPad }) => !isPad)
    .reverse()
    .sort((a, b) => rank(a) - rank(b));
  return ordered.every((window) => follow(window, from, to, ripped));
}
