// The interface of the clocks that keep a program's time.

export type ClockName = 'virtual' | 'real';

/** Moves a scenario's time, and delivers the terminal's events as they fall due. */
export interface Clock {
  pass(ms: number): Promise<void>;
  /** Delivers all that is due, between two actions. */
  catchUp(): Promise<void>;
}

/** How far a time may be off on the real clock, in milliseconds. */
export const USUAL_TOLERANCE_MS = 50;
/** A longer scenario is not played in real time. */
export const LONGEST_REAL_MS = 120_000;
