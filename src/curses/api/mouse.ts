// The mouse. Reads return KEY_MOUSE for it while `keypad` is on.
import { KEY_MOUSE } from '../../terminal/key-codes.js';
import { ERR } from '../../terminal/keys.js';
import type { MouseEvent } from '../input/mouse-events.js';
import { currentSession, withScreen } from './session.js';

export type MEVENT = MouseEvent;

/** Returns the events that will be reported: 0 if the terminal has no mouse. `old` takes the previous mask. */
export function mousemask(mask: number, old?: { mask: number }): number {
  const screen = currentSession()?.screen;
  if (!screen) return 0;
  if (old) old.mask = screen.mouse.mask;
  screen.display.put(screen.mouse.setMask(mask));
  if (screen.mouse.exists) screen.display.flush();
  return screen.mouse.mask;
}

/** The newest event that waits, or null where C returns ERR. */
export function getmouse(): MEVENT | null {
  return currentSession()?.screen.mouse.take() ?? null;
}

export function ungetmouse({ y, x, bstate }: MEVENT): number {
  return withScreen(({ mouse, queue }) => {
    if (!mouse.isProbed) return false;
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
