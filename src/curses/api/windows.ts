// The window functions that prompts and echo need.
import { ERR, OK } from '../../terminal/keys.js';
import { Window } from '../screen/window.js';
import { clearok } from './refreshing.js';
import { currentSession, stdscr, withScreen, withWindow } from './session.js';
import { fromCodePoints, toBytes } from './text.js';
import type { TextOrBytes, WINDOW } from './types.js';

const LARGEST = 32767;

const isExtent = (extent: number) => Number.isInteger(extent) && extent > 0 && extent <= LARGEST;

function create(rows: number, columns: number, top: number, left: number, isPad: boolean): WINDOW | null {
  const screen = currentSession()?.screen;
  if (!screen || ![rows, columns].every(isExtent)) return null;
  const window = new Window(rows, columns, top, left, isPad);
  screen.windows.add(window);
  return window;
}

/** A size of 0 reaches to the edge of the screen. Input settings are not inherited. */
export function newwin(rows: number, columns: number, top: number, left: number): WINDOW | null {
  const display = currentSession()?.screen.display;
  if (!display || top < 0 || left < 0) return null;
  const { size, ripped } = display;
  return create(rows || size.rows - ripped.all - top, columns || size.columns - left, top, left, false);
}

/** A read never refreshes a pad, and getch does not echo in one. */
export const newpad = (rows: number, columns: number): WINDOW | null => create(rows, columns, 0, 0, true);

/** A window within another, whose cells it shares. A size of 0 reaches to the parent's edge. */
export function derwin(
  parent: WINDOW | null,
  rows: number,
  columns: number,
  y: number,
  x: number,
): WINDOW | null {
  const screen = currentSession()?.screen;
  if (!screen || !parent || ![rows, columns, y, x].every((number) => Number.isInteger(number) && number >= 0))
    return null;
  const [height, width] = [rows || parent.rows - y, columns || parent.columns - x];
  if (height < 1 || width < 1 || y + height > parent.rows || x + width > parent.columns) return null;
  const window = new Window(height, width, parent.top + y, parent.left + x, parent.isPad, parent, { y, x });
  screen.windows.add(window);
  return window;
}

/** As `derwin`, at a position on the screen. */
export const subwin = (
  parent: WINDOW | null,
  rows: number,
  columns: number,
  top: number,
  left: number,
): WINDOW | null => parent && derwin(parent, rows, columns, top - parent.top, left - parent.left);

/** Deletes a window. Fails for one that has subwindows. */
export function delwin(window: WINDOW | null): number {
  return withWindow(window, (target, { windows }) => {
    if (target.children.size > 0 || !windows.delete(target)) return false;
    target.parent?.children.delete(target);
    target.parent?.touch();
    return true;
  });
}

export function mvwin(window: WINDOW | null, top: number, left: number): number {
  return withWindow(window, (target, { display: { size } }) => {
    const fits =
      top >= 0 && left >= 0 && top + target.rows <= size.rows && left + target.columns <= size.columns;
    if (target.isPad || !fits) return false;
    Object.assign(target, { top, left }).touch();
    return true;
  });
}

/** Resizes a window. Fails if a subwindow would reach outside its parent. */
export const wresize = (window: WINDOW | null, rows: number, columns: number): number =>
  withWindow(window, (target) => [rows, columns].every(isExtent) && target.resize(rows, columns));

export const scrollok = (window: WINDOW | null, on: boolean): number =>
  withWindow(window, (target) => void (target.scrolls = on));
/** Scrolls a window. Fails without `scrollok`. */
export const wscrl = (window: WINDOW | null, count: number): number =>
  withWindow(window, (target) => target.scrolls && target.scroll(count));
export const wmove = (window: WINDOW | null, y: number, x: number): number =>
  withWindow(window, (target) => target.move(y, x));
export const werase = (window: WINDOW | null): number => withWindow(window, (target) => target.erase());

export function waddstr(window: WINDOW | null, text: TextOrBytes): number {
  return withWindow(window, (target, { typesetter, locale }) =>
    toBytes(text, locale).every((byte) => typesetter.addByte(target, byte)),
  );
}

export const move = (y: number, x: number): number => wmove(stdscr, y, x);
export const erase = (): number => werase(stdscr);
export const addstr = (text: TextOrBytes): number => waddstr(stdscr, text);
export const mvwaddstr = (window: WINDOW | null, y: number, x: number, text: TextOrBytes): number =>
  wmove(window, y, x) === OK ? waddstr(window, text) : ERR;
export const mvaddstr = (y: number, x: number, text: TextOrBytes): number => mvwaddstr(stdscr, y, x, text);
export const wclrtoeol = (window: WINDOW | null): number =>
  withWindow(window, (target) => target.clearToEndOfRow());
export const clrtoeol = (): number => wclrtoeol(stdscr);
export const beep = (): number => withScreen((screen) => screen.beep());

export const wclear = (window: WINDOW | null): number =>
  werase(window) === OK ? clearok(window, true) : ERR;
export const clear = (): number => wclear(stdscr);

/** 0 hides the cursor, 1 shows it, and 2 makes it stand out. Returns what it was, or ERR. */
export function curs_set(visibility: number): number {
  return (
    ([0, 1, 2].includes(visibility) ? currentSession()?.screen.display.showCursor(visibility) : ERR) ?? ERR
  );
}

export const getmaxy = (window: WINDOW | null): number => window?.rows ?? ERR;
export const getmaxx = (window: WINDOW | null): number => window?.columns ?? ERR;
export const getyx = (window: WINDOW): [y: number, x: number] => [window.y, window.x];
export const getmaxyx = (window: WINDOW): [rows: number, columns: number] => [window.rows, window.columns];

/** The text of a row, without moving the cursor. Not a function of C curses. */
export const rowText = (window: WINDOW, y: number): string => fromCodePoints(window.charactersOf(y));
