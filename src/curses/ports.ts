// What the library's logic asks of the outside world. system/ supplies the real things.
import type { Size, Termios } from '../terminal/termios.js';

export const NOTHING_YET = -2;

export interface Device {
  /** A byte, ERR at the end of input, or NOTHING_YET. It never waits and never reads ahead. */
  readByte(): number;
  /** All that is there; undefined at the end of input. What is not wanted of it can be given back. */
  readBlock(): Buffer | undefined;
  giveBack(bytes: Buffer): void;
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

export type WaitOutcome = 'input' | 'timeout' | 'interrupted';

/** A read in progress. It yields how many milliseconds it is willing to wait, and is told how the wait ended. */
export type Reading<Result> = Generator<number, Result, WaitOutcome>;
