// The interfaces through which the library's logic reaches the terminal. system/ implements them.
import type { Size, Termios } from '../terminal/termios.js';

export const NOTHING_YET = -2;

export interface Device {
  /** A byte, ERR at the end of input, or NOTHING_YET. It never waits and never reads ahead. */
  readByte(): number;
  /** Reads all available bytes, or returns undefined at the end of input. Unwanted bytes can be put back. */
  readBlock(): Buffer | undefined;
  giveBack(bytes: Buffer): void;
  isReadable(): boolean;
  /** Whether the input is an empty pipe with no writer. */
  isDrained(): boolean;
  /** False while the program is in the background. */
  isOurs(): boolean;
  discardInput(): void;
  /** Writes bytes, given as a string with one byte in each character. */
  write(bytes: string): void;
  getModes(): Termios | undefined;
  setModes(modes: Termios): boolean;
  size(): Size | undefined;
}

export type WaitOutcome = 'input' | 'timeout' | 'interrupted';

/** A read in progress. It yields how many milliseconds it is willing to wait, and is told how the wait ended. */
export type Reading<Result> = Generator<number, Result, WaitOutcome>;
