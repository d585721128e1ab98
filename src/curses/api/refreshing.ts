// The functions that draw windows and pads on the terminal.
import { OK } from '../../terminal/keys.js';
import { stdscr, withScreen, withWindow } from './session.js';
import type { WINDOW } from './types.js';

export const wrefresh = (window: WINDOW | null): number =>
  withWindow(window, (target, screen) => screen.refresh(target));
export const refresh = (): number => wrefresh(stdscr);

/** Stages a window, to be shown at the next `doupdate` or refresh. */
export const wnoutrefresh = (window: WINDOW | null): number =>
  withWindow(window, (target, screen) => screen.stage(target));
export const doupdate = (): number => withScreen((screen) => screen.update());

type Rectangle = [y: number, x: number, top: number, left: number, bottom: number, right: number];

/** The pad's cells from `y`, `x` on go into a rectangle of the screen. */
export function pnoutrefresh(pad: WINDOW | null, ...[y, x, top, left, bottom, right]: Rectangle): number {
  return withWindow(pad, (target, screen) => screen.stagePad(target, { y, x, top, left, bottom, right }));
}

export function prefresh(pad: WINDOW | null, ...rectangle: Rectangle): number {
  const status = pnoutrefresh(pad, ...rectangle);
  return status === OK ? doupdate() : status;
}

/** All of the window counts as changed. */
export const touchwin = (window: WINDOW | null): number => withWindow(window, (target) => target.touch());

/** When on, a refresh leaves the terminal's cursor wherever drawing ends. */
export const leaveok = (window: WINDOW | null, on: boolean): number =>
  withWindow(window, (target) => void (target.leavesCursor = on));

/** When on, the window's next refresh clears the terminal and draws everything again. */
export const clearok = (window: WINDOW | null, on: boolean): number =>
  withWindow(window, (target) => void (target.clears = on));

/** The window's next refresh draws all of it, whatever the terminal is believed to show. */
export function redrawwin(window: WINDOW | null): number {
  return withWindow(window, (target, { display }) => {
    target.touch();
    // Stray output may have scrolled the terminal, so no part of it can be trusted.
    display.forget();
    return target.top >= 0 && target.top < display.size.rows;
  });
}
