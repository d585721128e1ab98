// How a program is started, reached and ended.
import type { Size } from '../../terminal/termios.js';
import type { Pty } from '../pty/pty.js';
import type { Inbox } from './inbox.js';

export interface Launch {
  /** The command line, for /bin/sh. */
  command: string;
  env: Record<string, string>;
  size: Size;
}

export interface Host {
  readonly inbox: Inbox;
  /** The terminal that the program starts on. */
  readonly pty: Pty;
  /** Sends one line or several to the program. */
  send(text: string): void;
  /** Tells the program that no more is coming. */
  hangUp(): void;
  /** Ends the program, with all the processes that it started. */
  kill(): Promise<void>;
}

/** Environment variables that are not passed on, as they would change how curses reads. */
const WITHHELD =
  /^(?:TERM|TERMCAP|TERMINFO.*|TERMPATH|LINES|COLUMNS|ESCDELAY|BAUDRATE|NCURSES_.*|LANG|LANGUAGE|LC_.*|CURSES_CONFORMANCE_(?:SOCKET|CLOCK))$/;

export const inheritedEnvironment = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !WITHHELD.test(name))) as Record<
    string,
    string
  >;
