// Plays the calls and the looks of a script to a program that speaks the subject protocol.
import type { Part, Playback, StartState } from '../../engine/playback.js';
import { fieldsOf } from '../../engine/wire.js';
import type { Call } from '../../scenario/call.js';
import type { Effect } from '../../scenario/facets.js';
import { causeOf, type Exit, exitOf, ProgramError } from '../../scenario/failure.js';
import { showsOutput, signatureOf } from '../../scenario/functions.js';
import { BLOCKS, type Facets, type SwitchStates } from '../../scenario/observations.js';
import { type Action, type Script, unhandledSignals } from '../../scenario/script.js';
import { hasStaleErrno, type Trace } from '../../scenario/trace.js';
import { decodeReturn, decodeTermios, decodeWindow } from '../protocol/calls.js';
import type { Declaration } from '../protocol/declaration.js';
import { Numbering, numbersOf } from '../protocol/numbering.js';
import type { CallClock, Guide } from './call-clock.js';
import { type Batching, Requests } from './requests.js';

/** All that playing a script of calls depends on, besides the script. */
export interface Conditions extends Omit<StartState, 'setup'> {
  /** The patch date of the ncurses that is the reference. */
  patch: number;
  dialect: string;
  /** What the reference does with the same script. It may still be playing. */
  guide?: Promise<Trace>;
  /** A call that ends this close to when it did for the reference is taken to end then. */
  tolerance?: number;
}

export class CallsPart implements Part {
  /** A call has blocked, or a signal has ended the program. */
  isOver = false;
  exit: Exit | undefined;

  private readonly requests: Requests;
  private readonly looks: boolean;
  private readonly numbering: Numbering;
  private modes: SwitchStates;

  constructor(
    readonly playback: Playback<CallClock>,
    private readonly declaration: Declaration,
    private readonly script: Script,
    private readonly conditions: Conditions,
    batching: Batching,
  ) {
    const { program, terminal } = playback;
    this.numbering = new Numbering(numbersOf(declaration));
    this.looks = this.observes('cursor') || this.observes('text');
    const options = { numbering: this.numbering, batching, looks: this.looks };
    this.requests = new Requests(program, terminal, script.actions, options);
    this.modes = terminal.switches.current();
    program.writesMarks = batching === 'long-batch';
  }

  /** `preamble` goes out with the `start` request. */
  async start(preamble: string[], clockName: string): Promise<void> {
    const { patch, dialect } = this.conditions;
    const { starts, before } = this.script.setup;
    const early = before.map(({ name, args }) => [name, ...(args as number[])].join(':')).join();
    const start = `start clock=${clockName} ncurses=${patch} dialect=${dialect}${early && ` before=${early}`}${starts.length > 0 ? ` with=${starts.join(',')}` : ''}`;
    this.requests.start(preamble, start);
    const answer = await this.playback.clock.nextAnswer('start');
    if (/^refused\b/.test(answer)) throw new ProgramError(causeOf('refusal'));
    fieldsOf(answer, 'started');
    this.playback.terminal.programStarted();
  }

  /** Whether the request `end` has already been sent with a batch. */
  get hasEnded(): boolean {
    return this.isPast(this.script.actions.length - 1);
  }

  isPast(index: number): boolean {
    return this.requests.isPast(index);
  }

  observe(action: Action, index: number): Facets | Promise<Facets> {
    const { program, terminal } = this.playback;
    if (action.type === 'screen') {
      program.drain();
      const facets = this.observes('screen') ? { screen: terminal.screen.plainText() } : {};
      this.requests.finish(index);
      return facets;
    }
    if (action.type === 'exit') return this.lookAtProgram();
    if (this.isOver) return {};
    if (action.type === 'call') return this.call(action.call, index);
    if (action.type === 'look') return this.look(index);
    if (action.type === 'poll') return { waiting: program.pty.hasInput() };
    throw new Error(`a subject cannot play the action ${action.type}`);
  }

  /** Whether the program's exit is the expected result of a signal. Death by a signal that it handles is a crash. */
  takesForEnd(error: unknown): boolean {
    const exit = error instanceof ProgramError ? exitOf(error.failure) : undefined;
    const signals = unhandledSignals(this.script.setup);
    if (!exit || !this.playback.terminal.mayHaveSignalled || signals.length === 0) return false;
    if (exit.signal && !signals.includes(exit.signal)) return false;
    [this.exit, this.isOver] = [exit, true];
    return true;
  }

  private async lookAtProgram(): Promise<Facets> {
    const { terminal, clock, program } = this.playback;
    if (!this.isOver) {
      await clock.pass(terminal.lastDue - terminal.now);
      // A signal is handled before the next request is, so a program that answers has outlived it.
      if (await this.untilRunning()) {
        program.host.send('sync');
        fieldsOf(await clock.nextAnswer('sync'), 'synced');
      }
    }
    program.drain();
    terminal.switches.catchUp();
    return {
      exit: this.exit ?? 'running',
      ...(this.observes('termios') && { termios: terminal.termios() }),
      ...(this.observes('modes') && { modes: terminal.switches.current() }),
    };
  }

  private observes(effect: Effect): boolean {
    return this.declaration.observes.includes(effect);
  }

  private async guideTo(index: number): Promise<Facets | undefined> {
    if (this.conditions.guide) return (await this.conditions.guide).observations[index]?.facets;
    const stated = this.script.expectations.filter(({ action }) => action === index);
    return Object.fromEntries(stated.map(({ facet, allowed }) => [facet, allowed[0]]));
  }

  private async look(index: number): Promise<Facets> {
    if (!this.looks || !(await this.untilRunning())) return {};
    this.requests.send(index);
    return decodeWindow(await this.playback.clock.nextAnswer('look'), this.declaration.observes);
  }

  /** Lets time pass while the job is stopped. False if nothing resumes it. */
  private async untilRunning(): Promise<boolean> {
    const { terminal, clock } = this.playback;
    while (terminal.jobIsStopped && terminal.nextDue < Infinity)
      await clock.pass(terminal.nextDue - terminal.now);
    return !terminal.jobIsStopped;
  }

  private async call(call: Call, index: number): Promise<Facets> {
    const { terminal, clock, program } = this.playback;
    const { tolerance } = this.conditions;
    const signature = signatureOf(call.name);
    const began = terminal.now;
    const guide: Guide = () => this.guideTo(index);
    let line: string | undefined;
    if (!terminal.jobIsStopped || (await this.untilRunning())) {
      this.requests.send(index);
      terminal.inCall = Boolean(signature.reads ?? signature.sleeps);
      line = await (terminal.inCall ? clock.answer(guide, !signature.sleeps) : clock.nextAnswer('answer'));
      terminal.inCall = false;
    }
    this.isOver = line === undefined;
    const facets: Facets =
      line === undefined
        ? { returns: BLOCKS }
        : decodeReturn(line, call, this.declaration, this.requests.windows, this.numbering);
    // A blocked call's end time is that of its last event, however long the player waited after that.
    if (this.isOver) terminal.now = terminal.marks.findLast(({ type }) => type !== 'timer')?.at ?? began;
    facets.after = terminal.now - began;
    if (signature.wide && signature.reads && hasStaleErrno(terminal.marks, terminal.now)) delete facets.errno;
    if (tolerance) {
      // The scenario's time continues from the reference's end time, so that small delays do not add up.
      const expectedEnd = began + ((await guide())?.after ?? NaN);
      if (Math.abs(expectedEnd - terminal.now) <= tolerance) terminal.now = expectedEnd;
    }

    let bells = 0;
    if (showsOutput(call.name)) {
      program.freshOutput();
      bells = terminal.switches.catchUp();
      this.modes = terminal.switches.current();
    }
    this.requests.finish(index);
    if (this.observes('termios')) {
      const isReported = line !== undefined && this.isPast(index) && !program.pty.hungUp;
      facets.termios = isReported ? decodeTermios(line!) : terminal.termios();
    }
    if (this.observes('modes')) facets.modes = this.modes;
    if (this.observes('bells') && bells > 0) facets.bells = bells;
    return facets;
  }
}
