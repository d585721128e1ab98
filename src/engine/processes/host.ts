// How a program is started, reached and ended.
import type { Size } from '../../terminal/termios.js';
import type { Pty } from '../pty/pty.js';
import type { Inbox } from './inbox.js';

export interface Launch {
  /** For /bin/sh. */
  command: string;
  env: Record<string, string>;
  size: Size;
}

export interface Host {
  readonly inbox: Inbox;
  /** The terminal that it starts on. */
  readonly pty: Pty;
  /** One line or several. */
  send(text: string): void;
  /** Tells the program that no more is coming. */
  hangUp(): void;
  /** Ends it, with all that it started. */
  kill(): Promise<void>;
}

/** What would change how curses reads, if it came in from the caller. */
const WITHHELD =
  /^(?:TERM|TERMCAP|TERMINFO.*|TERMPATH|LINES|COLUMNS|ESCDELAY|BAUDRATE|NCURSES_.*|LANG|LANGUAGE|LC_.*|CURSES_CONFORMANCE_(?:SOCKET|CLOCK))$/;

export const inheritedEnvironment = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !WITHHELD.test(name))) as Record<
    string,
    string
  >;
