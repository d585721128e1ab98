import type { Socket } from 'node:net';
import type { Observation } from '../script/trace.js';

/** Moves a scenario's time, and delivers the terminal's events as they fall due. */
export interface Clock {
  /** See Trace.margin. */
  readonly margin: number;
  /** After a call that blocks: the connection on which the program still listens, if any. */
  readonly blockedOn: Socket | undefined;

  pass(ms: number): Promise<void>;

  /**
   * The program's answer to the call just sent, or undefined if the call blocks.
   * `guide` is what the same call did on the virtual clock.
   */
  answer(reads: boolean, guide: Observation | undefined): Promise<string | undefined>;
}
