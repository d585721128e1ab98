// As much of windows as prompts and echo need.
import { Window } from '../screen/window.js';
import { currentSession, stdscr, type WINDOW, withScreen, withWindow } from './session.js';
import { fromCodePoints, type TextOrBytes, toBytes } from './text.js';

const LARGEST = 32767;

function create(rows: number, columns: number, top: number, left: number, isPad: boolean): WINDOW | null {
  const screen = currentSession()?.screen;
  if (
    !screen ||
    ![rows, columns].every((extent) => Number.isInteger(extent) && extent > 0 && extent <= LARGEST)
  )
    return null;
  const window = new Window(rows, columns, top, left, isPad);
  screen.windows.add(window);
  return window;
}

/** A size of 0 reaches to the edge of the screen. Input settings are not inherited. */
export function newwin(rows: number, columns: number, top: number, left: number): WINDOW | null {
  const size = currentSession()?.screen.display.size;
  if (!size || top < 0 || left < 0) return null;
  return create(rows || size.rows - top, columns || size.columns - left, top, left, false);
}

/** A read never refreshes a pad, and getch does not echo in one. */
export const newpad = (rows: number, columns: number): WINDOW | null => create(rows, columns, 0, 0, true);

export const delwin = (window: WINDOW | null): number =>
  withWindow(window, (target, { windows }) => windows.delete(target));

export function mvwin(window: WINDOW | null, top: number, left: number): number {
  return withWindow(window, (target, { display: { size } }) => {
    const fits =
      top >= 0 && left >= 0 && top + target.rows <= size.rows && left + target.columns <= size.columns;
    if (target.isPad || !fits) return false;
    Object.assign(target, { top, left }).touch();
    return true;
  });
}

export const scrollok = (window: WINDOW | null, on: boolean): number =>
  withWindow(window, (target) => void (target.scrolls = on));
export const wmove = (window: WINDOW | null, y: number, x: number): number =>
  withWindow(window, (target) => target.move(y, x));
export const werase = (window: WINDOW | null): number => withWindow(window, (target) => target.erase());
export const wrefresh = (window: WINDOW | null): number =>
  withWindow(window, (target, screen) => screen.refresh(target));

export function waddstr(window: WINDOW | null, text: TextOrBytes): number {
  return withWindow(window, (target, { typesetter, locale }) =>
    toBytes(text, locale).every((byte) => typesetter.addByte(target, byte)),
  );
}

export const move = (y: number, x: number): number => wmove(stdscr, y, x);
export const erase = (): number => werase(stdscr);
export const refresh = (): number => wrefresh(stdscr);
export const addstr = (text: TextOrBytes): number => waddstr(stdscr, text);
export const beep = (): number => withScreen((screen) => screen.beep());

export const getyx = ({ y, x }: WINDOW): [y: number, x: number] => [y, x];
export const getmaxyx = ({ rows, columns }: WINDOW): [rows: number, columns: number] => [rows, columns];

/** The text of a row, without moving the cursor. Not a function of C curses. */
export const rowText = (window: WINDOW, y: number): string => fromCodePoints(window.charactersOf(y));
