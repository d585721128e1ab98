// The interface of the clocks for a program that speaks the subject protocol.
import type { Clock, ClockName } from '../../engine/clocks/clock.js';
import type { Program } from '../../engine/processes/program.js';
import type { Terminal } from '../../engine/pty/terminal.js';
import type { AwaitedReply } from '../../scenario/failure.js';
import type { Facets } from '../../scenario/observations.js';
import type { Declaration } from '../protocol/declaration.js';

/** What the same call did for the reference, or else what the scenario states of it. */
export type Guide = () => Promise<Facets | undefined>;

/** A clock for a program that speaks the subject protocol. Its time also moves within a call. */
export interface CallClock extends Clock {
  /** See Trace.margin. */
  readonly margin: number;

  /** The program's answer to the timed call just sent, or undefined if the call blocks. With `mayPad`, a sleep may be output padding. */
  answer(guide: Guide, mayPad: boolean): Promise<string | undefined>;
  /** The program's answer to a request that is not timed. No scenario time passes, even if the program waits. */
  nextAnswer(awaited: AwaitedReply): Promise<string>;
  /** Sends `end`. Returns false if the program, stuck in a call, cannot hear it. */
  end(blocked: boolean): boolean;
}

/** One running program, with the means to keep its time. */
export interface ClockedProgram {
  readonly program: Program;
  /** The clock's name in the `start` request. */
  readonly clockName: ClockName;
  /** The next line, outside any scenario. */
  nextLine(awaited: AwaitedReply): Promise<string>;
  clockFor(terminal: Terminal, declaration: Declaration): CallClock;
  /** Waits for a program that was told to exit, so that it can write its coverage and leak reports. */
  letExit(): Promise<void>;
}
