// What the clocks of a program that speaks the subject protocol have in common.
import type { Clock, ClockName } from '../../engine/clocks/clock.js';
import type { Program } from '../../engine/processes/program.js';
import type { Terminal } from '../../engine/pty/terminal.js';
import type { AwaitedReply } from '../../scenario/failure.js';
import type { Facets } from '../../scenario/observations.js';
import type { Declaration } from '../protocol/declaration.js';

/** What the same call did for the reference, or else what the scenario states of it. */
export type Guide = () => Promise<Facets | undefined>;

/** For a program that speaks the subject protocol, whose time also moves within a call. */
export interface CallClock extends Clock {
  /** See Trace.margin. */
  readonly margin: number;

  /** The program's answer to the timed call just sent, or undefined if the call blocks. With `mayPad`, a sleep may be output padding. */
  answer(guide: Guide, mayPad: boolean): Promise<string | undefined>;
  /** Its answer to any other request. It may wait, and ask the terminal things, and no scenario time passes. */
  nextAnswer(awaited: AwaitedReply): Promise<string>;
  /** Sends `end`. Returns false if the program, stuck in a call, cannot hear it. */
  end(blocked: boolean): boolean;
}

/** One running program, with the means to keep its time. */
export interface ClockedProgram {
  readonly program: Program;
  /** What `start` calls the clock. */
  readonly clockName: ClockName;
  /** The next line, outside any scenario. */
  nextLine(awaited: AwaitedReply): Promise<string>;
  clockFor(terminal: Terminal, declaration: Declaration): CallClock;
  /** Gives a program that has been told to go the time to do so, and to write its coverage and leak reports. */
  letExit(): Promise<void>;
}
