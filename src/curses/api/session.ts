// Starting and ending curses, and the screen that the other functions act on.
import { DEFAULT_PATCH, type Dialect } from '../../terminal/dialects.js';
import { ERR, OK } from '../../terminal/keys.js';
import { localeFrom } from '../../terminal/system/locale.js';
import { getTermios } from '../../terminal/system/termios.js';
import { type Environment, findEntry, searchPath } from '../../terminal/terminfo/database.js';
import { isNoScreen, type Terminfo } from '../../terminal/terminfo/entry.js';
import { behaviourOf } from '../behaviour.js';
import { narrowed } from '../environment.js';
import { Screen } from '../screen/screen.js';
import type { Window } from '../screen/window.js';
import { TerminalDevice } from '../system/device.js';
import { realClock } from '../system/real-clock.js';
import { SignalGuards } from '../system/signals.js';
import { choicesInForce, rippedLines } from './before-start.js';
import { Driver } from './driver.js';
import type { Clock, WINDOW } from './types.js';

export interface Options {
  /** Whose rules to follow where the manuals disagree. Default: `ncurses`. */
  dialect?: Dialect;
  /** The patch date of the ncurses to follow. Default: 20221231, which is 6.4. */
  ncursesPatch?: number;
  /** Where TERM, TERMINFO, ESCDELAY, LINES, COLUMNS and the locale are read. Default: `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
  /** The terminal's descriptors. Defaults: 0 and 1. */
  input?: number;
  output?: number;
  /** Read keys from an input that is no terminal, as ncurses does, and set the modes of the output. Default: throw. */
  pipedInput?: boolean;
  /** False for a program that listens for SIGWINCH and calls `resizeterm` itself. */
  followResize?: boolean;
  /**
   * At `fg`, ncurses discards what was typed ahead, fails a read that has a timer, leaves the keypad off until the
   * next read, and takes the terminal even after `endwin`. At an unhandled SIGINT or SIGTERM it exits with 1.
   * `gentle`, the default, does none of these.
   */
  jobControl?: 'gentle' | 'ncurses';
  /** A clock for tests that simulate time. */
  clock?: Clock;
}

/** @internal */
export interface Session {
  screen: Screen;
  driver: Driver;
  close(): void;
}

let session: Session | undefined;

/** The window that covers the screen. Set by `initscr`. */
export let stdscr: WINDOW;
/** How long a read waits for each further byte of a key, in milliseconds. Change it with `set_escdelay`. */
export let ESCDELAY = behaviourOf('ncurses', DEFAULT_PATCH).escdelay;
/** The screen's size, as of the last read or refresh. */
export let LINES = 0;
export let COLS = 0;

/** @internal */
export const currentSession = (): Session | undefined => session;

/** @internal Brings the exported variables up to date. */
export function publish({ escdelay, display }: Screen): void {
  ESCDELAY = escdelay;
  LINES = display.size.rows - display.ripped.all;
  COLS = display.size.columns;
}

/** @internal ERR if `work` fails, or before `initscr`. */
export function withScreen(work: (screen: Screen) => boolean | void): number {
  if (!session) return ERR;
  const succeeded = work(session.screen) !== false;
  publish(session.screen);
  return succeeded ? OK : ERR;
}

/** @internal Also ERR for a null window. */
export function withWindow(
  window: WINDOW | null,
  work: (window: Window, screen: Screen) => boolean | void,
): number {
  return window ? withScreen((screen) => work(window, screen)) : ERR;
}

function describeTerminal(env: Environment): Terminfo {
  if (!env.TERM)
    throw new Error('TERM is not set; set it to the name of your terminal, such as xterm-256color');
  const folders = searchPath(env);
  const terminfo = findEntry(env.TERM, folders)?.terminfo;
  const name = JSON.stringify(env.TERM);
  if (!terminfo)
    throw new Error(
      `TERM is ${name}, which is not in the terminfo database (${folders.join(', ')}); install its entry or set TERM to another`,
    );
  if (isNoScreen(terminfo)) {
    throw new Error(
      `TERM is ${name}, which is a printer or a generic line and not a screen; set TERM to the name of your terminal`,
    );
  }
  return terminfo;
}

/** Starts curses. Throws if the input is not a terminal or TERM is unknown. A second call only returns stdscr. */
export function initscr(options: Options = {}): WINDOW {
  if (session) return stdscr;
  const {
    dialect = 'ncurses',
    ncursesPatch = DEFAULT_PATCH,
    env = process.env,
    input = 0,
    output = 1,
  } = options;
  const behaviour = behaviourOf(dialect, ncursesPatch);
  const asNcurses = options.jobControl === 'ncurses';
  const shellModes = getTermios(input) ?? (options.pipedInput ? getTermios(output) : undefined);
  if (!shellModes) {
    throw new Error(
      `${input === 0 ? 'stdin' : `descriptor ${input}`} is not a terminal; to read the keyboard all the same, call newterm on /dev/tty`,
    );
  }
  const choices = choicesInForce();
  const [terminfo, locale] = [narrowed(describeTerminal(env), choices), localeFrom(env)];

  // The signal handlers are installed before the first mode change, so that no signal leaves the terminal in curses'
  // modes.
  const guards = new SignalGuards({
    resized() {
      if (options.followResize === false) return driver.interrupt();
      screen.resizePending = true;
      if (behaviour.reportsResize) driver.interrupt();
    },
    handled: () => driver.interrupt(),
    leaving() {
      if (!device.isOurs()) return;
      if (!screen.suspended) screen.suspend();
      else if (asNcurses) screen.modes.restoreShell();
    },
    stopping() {
      const resume = screen.pause(asNcurses);
      return () => {
        resume();
        publish(screen);
        // Something is queued if the terminal changed size meanwhile.
        if (asNcurses ? !screen.source.restarts : screen.queue.hasPushedBack || screen.tellsOfResume)
          driver.interrupt();
      };
    },
    isForeground: () => device.isOurs(),
    asNcurses,
  });
  const device = new TerminalDevice(input, output);
  const driver = new Driver(device, options.clock ?? realClock);
  const screen = new Screen(device, terminfo, locale, behaviour, env, shellModes, choices);
  const taken = rippedLines
    .splice(0)
    .map(({ isAtTop, take }) => ({ window: screen.ripOffLine(isAtTop), take }));
  // After endwin another program has the terminal, so our signal listeners are removed.
  if (!asNcurses) screen.onHolding = (holds) => guards.watch(holds);
  session = {
    screen,
    driver,
    close() {
      guards.close();
      device.close();
    },
  };
  publish(screen);
  stdscr = screen.stdscr;
  for (const { window, take } of taken) if (window) take?.(window, window.columns);
  return stdscr;
}

/** As `initscr`, on other descriptors: those of /dev/tty, for a program whose standard input is a pipe. */
export function newterm(type: string | null, output: number, input: number, options: Options = {}): WINDOW {
  const env = options.env ?? process.env;
  return initscr({ ...options, input, output, env: type === null ? env : { ...env, TERM: type } });
}

export async function napms(ms: number): Promise<number> {
  if (session) await session.driver.sleep(Math.min(ms, session.screen.behaviour.longestNap));
  else await new Promise((resolve) => setTimeout(resolve, Math.max(0, ms)));
  return OK;
}

/** Gives the terminal back as it was, and ends a waiting read with ERR. The next refresh resumes curses. */
export function endwin(): number {
  session?.driver.stop();
  return withScreen((screen) => {
    if (!screen.suspended || !screen.behaviour.secondEndwinFails) return screen.suspend();
    screen.leaveAgain();
    return false;
  });
}

export function isendwin(): boolean {
  return session?.screen.suspended ?? false;
}

/** Ends curses for good and frees what it holds. `initscr` can then start afresh. */
export function delscreen(): void {
  session?.driver.stop();
  if (!isendwin()) endwin();
  session?.close();
  session = undefined;
}
