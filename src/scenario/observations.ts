// What can be observed of an action, as typed values. facets.ts has the text that each is stored as.
import type { Termios } from '../terminal/termios.js';
import type { Bytes } from './bytes.js';
import type { Exit } from './failure.js';
import type { Picture, Row } from './picture.js';

export type Position = readonly [y: number, x: number];

/** The terminal's modes that curses switches by writing to it. */
export interface SwitchStates {
  keypad: 'on' | 'off';
  meta: 'on' | 'off' | 'unset';
  mouse: 'off' | 'x10' | 'sgr';
}

/** The terminal's modes and settings that are not as at its start, each by its name. */
export type TerminalState = Record<string, string>;

/** A file's content. Of a large file only the size is kept, with a digest if it is small enough to read. */
export type FileContent =
  | { type: 'bytes'; bytes: Bytes }
  | { type: 'large'; size: number; sha256?: string }
  | { type: 'missing' | 'unreadable' | 'special' | 'escapingLink' };

/** The value of `returns` for a call that never returns. */
export const BLOCKS = 'blocks';

export interface Observed {
  /** A constant's name, a character or a number, so that libraries which number their keys differently compare equal. */
  returns: string;
  /** What the call stored in its output argument, in the same notation. */
  with: string;
  /** How many milliseconds the call took. */
  after: number;
  errno: string;
  /** The signals that the program handled, in sorted order. */
  signals: string[];
  termios: Termios | 'hungUp';
  modes: SwitchStates;
  bells: number;
  /** A window's cursor and its rows. A null window has neither. */
  cursor: Position | null;
  text: Bytes[] | null;
  /** The terminal's screen, as text alone. Blank rows at its end may be left out. */
  screen: { cursor: Position; rows: Bytes[] };
  /** Whether the terminal has input that the program has not read. */
  waiting: boolean;
  exit: Exit | 'running';
  /** The terminal's screen, with attributes and colours. */
  picture: Picture;
  /** The lines that have scrolled off the screen, oldest first. */
  scrolled: Row[];
  title: Bytes;
  clipboard: Bytes;
  state: TerminalState;
  flashes: number;
  /** The sequences since the last look that the model of the terminal does not understand. */
  unknown: Bytes;
  /** The job has stopped, and its shell has the terminal. */
  stopped: true;
  /** The signal of each process but the first that has crashed, in sorted order. */
  children: string[];
  file: FileContent;
}

export type Facet = keyof Observed;
export type Facets = Partial<Observed>;

/** The value of `returns` for a call that has returned, from a binding that does not pass its value on. */
export const HIDDEN = 'a hidden value';
