// What the library's logic asks of the outside world. system/ supplies the real things.
import type { Size, Termios } from '../terminal/termios.js';

export const NOTHING_YET = -2;

export interface Device {
  /** A byte, ERR at the end of input, or NOTHING_YET. It never waits and never reads ahead. */
  readByte(): number;
  isReadable(): boolean;
  /** A pipe that is empty and has no writer. */
  isDrained(): boolean;
  /** False while the program is in the background. */
  isOurs(): boolean;
  discardInput(): void;
  /** One byte in each character. */
  write(bytes: string): void;
  getModes(): Termios | undefined;
  setModes(modes: Termios): boolean;
  size(): Size | undefined;
}

export interface Clock {
  /**
   * Waits until `fd` may have input, `ms` have passed (which may be Infinity) or `wake` is aborted.
   * Resolves to the milliseconds that it took. It may end early: the library then waits for the rest.
   */
  wait(ms: number, fd: number, wake: AbortSignal): Promise<number>;
}

export type WaitOutcome = 'input' | 'timeout' | 'interrupted';

/** A read in progress. It yields how many milliseconds it is willing to wait, and is told how the wait ended. */
export type Reading<Result> = Generator<number, Result, WaitOutcome>;
