// What the ways of keeping a program's time have in common.
import type { ClockName, Declaration } from '../../calls/protocol/declaration.js';
import type { Facets } from '../../scenario/trace.js';
import { Program } from '../processes/program.js';
import { Terminal } from '../pty/terminal.js';

/** What the same call did for the reference, or else what the scenario states of it. */
export type Guide = () => Promise<Facets | undefined>;

/** Moves a scenario's time, and delivers the terminal's events as they fall due. */
export interface Clock {
  pass(ms: number): Promise<void>;
  /** Delivers all that is due, between two actions. */
  catchUp(): Promise<void>;
}

/** For a program that speaks the subject protocol, whose time also moves within a call. */
export interface CallClock extends Clock {
  /** See Trace.margin. */
  readonly margin: number;

  /** The program's answer to the timed call just sent, or undefined if the call blocks. With `mayPad`, a sleep may be output padding. */
  answer(guide: Guide, mayPad: boolean): Promise<string | undefined>;
  /** Its answer to any other request. It may wait, and ask the terminal things, and no scenario time passes. */
  nextAnswer(awaited: string): Promise<string>;
  /** Sends `end`. Returns false if the program, stuck in a call, cannot hear it. */
  end(blocked: boolean): boolean;
}

/** One running program, with the means to keep its time. */
export interface ClockedProgram {
  readonly program: Program;
  /** What `start` calls the clock. */
  readonly clockName: ClockName;
  /** The next line, outside any scenario. */
  nextLine(awaited: string): Promise<string>;
  clockFor(terminal: Terminal, declaration: Declaration): CallClock;
  /** Gives a program that has been told to go the time to do so, and to write its coverage and leak reports. */
  letExit(): Promise<void>;
}
