// The mouse. Reads return KEY_MOUSE for it while `keypad` is on.
import { KEY_MOUSE } from '../../terminal/key-codes.js';
import { ERR } from '../../terminal/keys.js';
import { currentSession, withScreen } from './session.js';
import type { MEVENT, WINDOW } from './types.js';

/** Returns the events that will be reported: 0 if the terminal has no mouse. `old` takes the previous mask. */
export function mousemask(mask: number, old?: { mask: number }): number {
  const screen = currentSession()?.screen;
  if (!screen) return 0;
  if (old) old.mask = screen.mouse.mask;
  screen.display.put(screen.mouse.setMask(mask));
  if (screen.mouse.exists) screen.display.flush();
  return screen.mouse.mask;
}

/** The newest event that waits (from ncurses 6.6 on, the oldest), or null where C returns ERR. */
export function getmouse(): MEVENT | null {
  return currentSession()?.screen.mouse.take() ?? null;
}

export function ungetmouse({ y, x, bstate }: MEVENT): number {
  return withScreen(({ mouse, queue, behaviour }) => {
    if (!mouse.isProbed && !behaviour.oldestMouseEventFirst) return false;
    mouse.events.add({ y, x, bstate });
    return queue.pushBack(KEY_MOUSE);
  });
}

/** Sets the longest gap within a click, unless `ms` is negative. Returns the previous one. */
export function mouseinterval(ms: number): number {
  const mouse = currentSession()?.screen.mouse;
  if (!mouse) return ERR;
  const previous = mouse.interval;
  if (ms >= 0) mouse.interval = ms;
  return previous;
}

/** False until `mousemask` has asked for events. */
export function has_mouse(): boolean {
  return currentSession()?.screen.mouse.exists ?? false;
}

const rowsAbove = () => currentSession()?.screen.display.ripped.above ?? 0;

/** Whether a position on the screen is in the window. Since patch 20240217 a pad is only where it is shown. */
export function wenclose(window: WINDOW | null, row: number, x: number): boolean {
  const y = row - rowsAbove();
  if (!window?.isPad || !currentSession()?.screen.behaviour.padsAreNowhere)
    return window?.encloses(y, x) ?? false;
  const { view } = window;
  return view !== undefined && y >= view.top && y <= view.bottom && x >= view.left && x <= view.right;
}

/** From the screen's coordinates to the window's, or back. Null where C returns FALSE. */
export function wmouse_trafo(
  window: WINDOW | null,
  y: number,
  x: number,
  toScreen: boolean,
): [y: number, x: number] | null {
  if (!window) return null;
  const [top, left] = toScreen ? [y + window.top + rowsAbove(), x + window.left] : [y, x];
  if (!wenclose(window, top, left)) return null;
  return toScreen ? [top, left] : [y - window.top - rowsAbove(), x - window.left];
}
