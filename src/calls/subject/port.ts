// What a JavaScript port gives to serve().
import type { Effect } from '../../scenario/facets.js';

/** Virtual time, for a port that takes its clock as a parameter. */
export interface VirtualClock {
  /**
   * Call it in place of waiting, when the terminal has nothing to read. It resolves to the milliseconds
   * that passed; look for input again then, and wait for the rest if there is none. `ms` may be Infinity.
   */
  wait(ms: number): Promise<number>;
  /** Milliseconds since the scenario began. */
  now(): number;
}

export interface Start {
  /** The virtual clock, or undefined in real time. */
  clock: VirtualClock | undefined;
  env: Record<string, string | undefined>;
  ncursesPatch: number;
  dialect: string;
  /** The startup modes that this scenario asks for. */
  starts: string[];
}

/**
 * What a call returns. A plain number or boolean will do where nothing is stored; nothing means OK.
 * `stored` is bytes or text for a string, a number for get_wch and mousemask, and [y, x, bstate] for getmouse.
 */
export type Answer =
  | number
  | boolean
  | void
  | { value: number; stored?: Uint8Array | string | number | number[]; errno?: string };

/** Arguments come as numbers, booleans, Uint8Arrays, windows and null. newwin and its kin return the window. */
export type PortCall = (...args: never[]) => unknown;

export interface Port<Window = unknown> {
  name?: string;
  /** The calls whose return value the port does not pass on. It is not compared. */
  hides?: readonly string[];
  /** Whether the port uses the clock that `start` is given. */
  virtualClock?: boolean;
  dialects?: readonly string[];
  /** The startup modes that the port supports; see docs/protocol.md. */
  starts?: readonly string[];
  /** The port's key codes by name, as in { KEY_UP: 0xec03, KEY_F0: 0xec08 }. Default: ncurses' codes. */
  keys?: Readonly<Record<string, number>>;
  buttons?: Readonly<Record<string, number>>;
  /** The form in which it reads a terminal's description; default: compiled. */
  terminfo?: 'compiled' | 'source' | 'termcap' | 'none';
  /** True if the port never switches the terminal's keypad mode on. */
  normalKeypad?: boolean;
  /**
   * True if the port accepts several calls at once, which is faster. Each call must have had its whole effect when it
   * returns.
   */
  batches?: boolean;
  /** Effects that the player should compare. `cursor` and `text` are added when their methods are there. */
  observes?: readonly Effect[];
  /** Starts curses on descriptors 0 and 1, and returns stdscr. */
  start(start: Start): Window | Promise<Window>;
  /** Ends a scenario. If this is defined, one process plays many scenarios, so it must reset all state. */
  end?(): void | Promise<void>;
  calls: Record<string, PortCall>;
  cursor?(window: Window): [y: number, x: number];
  /** Every row of the window. Text is sent as UTF-8; for another locale, give its bytes. */
  text?(window: Window): (string | Uint8Array)[];
}
