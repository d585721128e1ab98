import type { TerminalEvent } from '../script/script.js';
import type { Size } from '../terminal/termios.js';

/** What a terminal sent, and when. */
export interface Typed extends Size {
  terminal: string | undefined;
  /** `at` is in milliseconds from any fixed moment. */
  events: { at: number; event: TerminalEvent }[];
}
