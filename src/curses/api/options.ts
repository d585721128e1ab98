// The functions that set how input is read. Each returns OK or ERR, even where C returns nothing.
import { ERR } from '../../terminal/keys.js';
import type { Modes } from '../screen/modes.js';
import { currentSession, ESCDELAY, stdscr, withScreen, withWindow } from './session.js';
import type { WINDOW } from './types.js';

const MOST_TENTHS = 255;

const setEcho = (on: boolean) => withScreen(({ modes }) => void (modes.echo = on));

/** Queries a mode. Returns 1, 0, or ERR before `initscr`. */
function query(read: (modes: Modes) => boolean | number): number {
  const modes = currentSession()?.screen.modes;
  return modes ? Number(read(modes)) : ERR;
}

export const cbreak = (): number => withScreen(({ modes }) => modes.enterCbreak());
export const nocbreak = (): number => withScreen(({ modes }) => modes.leaveCbreak());
export const raw = (): number => withScreen(({ modes }) => modes.enterRaw());
export const noraw = (): number => withScreen(({ modes }) => modes.leaveRaw());
export const echo = (): number => setEcho(true);
export const noecho = (): number => setEcho(false);
export const nl = (): number => withScreen(({ modes }) => modes.translateReturn(true));
export const nonl = (): number => withScreen(({ modes }) => modes.translateReturn(false));
export const qiflush = (): number => withScreen(({ modes }) => void modes.flushOnSignals(true));
export const noqiflush = (): number => withScreen(({ modes }) => void modes.flushOnSignals(false));

export const is_cbreak = (): number => query((modes) => modes.cbreak);
export const is_echo = (): number => query((modes) => modes.echo);
export const is_nl = (): number => query((modes) => modes.nl);
export const is_raw = (): number => query((modes) => modes.raw);
export const erasechar = (): number => query((modes) => modes.eraseCharacter);
export const killchar = (): number => query((modes) => modes.killCharacter);

const orNull = (character: number) => (character === ERR ? null : character);
/** The erase character, or null if the terminal has none. */
export const erasewchar = (): number | null => orNull(erasechar());
export const killwchar = (): number | null => orNull(killchar());

/** As in C, the window argument is ignored. */
export function intrflush(_window: WINDOW | null, flush: boolean): number {
  return withScreen(({ modes }) => modes.flushOnSignals(flush));
}

/** Whether the eighth bit is kept. The window is ignored, and the terminal is told with the next output. */
export function meta(_window: WINDOW | null, on: boolean): number {
  return withScreen(({ modes, display }) => {
    modes.meta = on;
    display.putCapability(on ? 'smm' : 'rmm');
  });
}

/** Accepted for any descriptor. As in ncurses, waiting input never keeps a refresh from finishing. */
export const typeahead: (fd: number) => number = () => withScreen(() => true);

/** cbreak mode in which every read gives up after 1 to 255 tenths of a second, whatever its window's timeout. */
export function halfdelay(tenths: number): number {
  return withScreen(({ modes, behaviour }) => {
    if (!(tenths >= 1 && tenths <= MOST_TENTHS)) return false;
    modes.enterCbreak();
    modes.cbreak = true;
    if (behaviour.countsTenths) wtimeout(stdscr, tenths * 100);
    else modes.halfDelay = tenths * 100;
    return true;
  });
}

export function keypad(window: WINDOW | null, on: boolean): number {
  return withWindow(window, (target, screen) => screen.switchKeypad((target.keypad = Boolean(on))));
}

/** Whether a read waits without a limit for the rest of a key. */
export function notimeout(window: WINDOW | null, on: boolean): number {
  return withWindow(window, (target) => void (target.noTimeout = on));
}

export function nodelay(window: WINDOW | null, on: boolean): number {
  return withWindow(window, (target) => void (target.delay = on ? 0 : -1));
}

/** How long a read waits: not at all for 0, for ever if negative. As in C, a null window is ignored. */
export function wtimeout(window: WINDOW | null, ms: number): number {
  return withScreen(({ behaviour }) => {
    if (window)
      window.delay =
        ms > 0 && behaviour.roundsTimeouts ? Math.min(Math.ceil(ms / 100), MOST_TENTHS) * 100 : ms;
  });
}

export const timeout = (ms: number): number => wtimeout(stdscr, ms);

export function set_escdelay(ms: number): number {
  return withScreen((screen) => {
    const valid = ms >= 0 || (ms < 0 && screen.behaviour.countsTenths);
    if (valid && !screen.behaviour.fixedEscdelay) screen.escdelay = ms;
    return valid;
  });
}

export const get_escdelay = (): number => ESCDELAY;

export const is_keypad = (window: WINDOW | null): boolean => window?.keypad ?? false;
export const is_nodelay = (window: WINDOW | null): boolean => window?.delay === 0;
export const is_notimeout = (window: WINDOW | null): boolean => window?.noTimeout ?? false;
export const wgetdelay = (window: WINDOW | null): number => window?.delay ?? 0;
