// Plays one script against one program that has shaken hands.
import { decodeReturn, decodeTermios, decodeWindow } from '../protocol/calls.js';
import type { Declaration } from '../protocol/declaration.js';
import { Numbering, numbersOf } from '../protocol/numbering.js';
import { fieldsOf } from '../protocol/words.js';
import type { Call } from '../script/call.js';
import { signatureOf } from '../script/functions.js';
import { type Action, BLOCKS, describeAction, type Effect, type Script } from '../script/script.js';
import { applyStty } from '../script/stty.js';
import { dropStaleErrno, type Facets, type Observation, type Trace } from '../script/trace.js';
import { localeFrom } from '../terminal/system/locale.js';
import { setTermios } from '../terminal/system/termios.js';
import type { Clock, Guide, Timekeeper } from './clocks/clock.js';
import type { Description } from './pty/description.js';
import { type Program, ProgramError } from './processes/program.js';
import { Requests, showsOutput } from './requests.js';
import { Terminal } from './pty/terminal.js';
import { FOR_DECODERS, InputError } from '../script/errors.js';

/** All that a playing depends on, besides the script. */
export interface Conditions {
  description: Description;
  /** The patch date of the ncurses that is the reference. */
  patch: number;
  dialect: string;
  /** Added to the scenario's environment: where its locale is. */
  env?: Record<string, string>;
  /** What the reference does with the same script. It may still be playing. */
  guide?: Promise<Trace>;
  /** A call that ends this close to when it did for the reference is taken to end then. */
  tolerance?: number;
}

export class Playback {
  readonly observations: Observation[] = [];
  readonly clock: Clock;
  blocked = false;

  private readonly program: Program;
  readonly terminal: Terminal;
  private readonly requests: Requests;
  private readonly looks: boolean;
  private readonly numbering: Numbering;
  private readonly snapshots = new Map<number, () => Promise<string>>();
  private modes: string;

  constructor(
    private readonly keeper: Timekeeper,
    private readonly declaration: Declaration,
    private readonly script: Script,
    private readonly conditions: Conditions,
    readonly batches: boolean,
  ) {
    this.program = keeper.program;
    this.terminal = new Terminal(
      this.program,
      conditions.description,
      script.setup,
      localeFrom({ ...script.setup.environment, ...conditions.env }),
    );
    this.clock = keeper.clockFor(this.terminal, declaration);
    this.numbering = new Numbering(numbersOf(declaration));
    this.looks = this.observes('cursor') || this.observes('text');
    const options = { numbering: this.numbering, batches, looks: this.looks };
    this.requests = new Requests(this.program.host, this.terminal, script.actions, options);
    this.modes = this.terminal.switches.describe();
  }

  /** `preamble` goes out with the `start` request. */
  async play(preamble: string[]): Promise<void> {
    const { program, terminal, conditions } = this;
    setTermios(program.pty.master, applyStty(this.script.setup.stty));
    const { starts, before } = this.script.setup;
    const early = before.map(({ name, args }) => [name, ...(args as number[])].join(':')).join();
    const start = `start clock=${this.keeper.clockName} ncurses=${conditions.patch} dialect=${conditions.dialect}${early && ` before=${early}`}${starts.length > 0 ? ` with=${starts.join(',')}` : ''}`;
    this.requests.start(preamble, start);
    const answer = await this.clock.nextAnswer('answer to "start"');
    if (/^refused\b/.test(answer)) throw new ProgramError('refused', 'refused to start');
    fieldsOf(answer, 'started');
    terminal.programStarted();

    for (const [index, action] of this.script.actions.entries()) {
      const observation: Observation = {
        action: describeAction(action),
        at: terminal.now,
        marks: [],
        facets: {},
      };
      this.observations.push(observation);
      if (this.blocked && action.type !== 'screen') continue;
      terminal.marks = observation.marks;
      observation.facets = await this.perform(action, index);
      dropStaleErrno(observation);
      if (terminal.isBehind && !this.blocked && !this.requests.isPast(index)) await this.clock.catchUp();
    }
  }

  /** Fills in the observations of the screen. The program need not wait for that. */
  async renderScreens(): Promise<void> {
    for (const [index, describe] of this.snapshots)
      this.observations[index]!.facets.screen = await describe();
  }

  private observes(effect: Effect): boolean {
    return this.declaration.observes.includes(effect);
  }

  private async guideTo(index: number): Promise<Facets | undefined> {
    if (this.conditions.guide) return (await this.conditions.guide).observations[index]?.facets;
    const stated = this.script.expectations.filter(({ action }) => action === index);
    return Object.fromEntries(stated.map(({ facet, expected }) => [facet, expected]));
  }

  private perform(action: Action, index: number): Facets | Promise<Facets> {
    switch (action.type) {
      case 'call':
        return this.call(action.call, index);
      case 'event':
        this.terminal.schedule(action.event, action.after);
        return {};
      case 'pass':
        return this.clock.pass(action.ms).then(() => ({}));
      case 'look':
        return this.look(index);
      case 'reports':
        throw new InputError(FOR_DECODERS);
      case 'poll':
        return { waiting: this.program.pty.hasInput() ? 'yes' : 'no' };
      case 'screen':
        this.program.drain();
        if (this.observes('screen')) this.snapshots.set(index, this.terminal.screen.snapshot());
        return {};
    }
  }

  private async look(index: number): Promise<Facets> {
    if (!this.looks || !(await this.untilRunning())) return {};
    this.requests.send(index);
    return decodeWindow(await this.clock.nextAnswer('answer to "look"'), this.declaration.observes);
  }

  /** Lets time pass while the job is stopped. False if nothing resumes it. */
  private async untilRunning(): Promise<boolean> {
    const { terminal } = this;
    while (terminal.jobIsStopped && terminal.nextDue < Infinity)
      await this.clock.pass(terminal.nextDue - terminal.now);
    return !terminal.jobIsStopped;
  }

  private async call(call: Call, index: number): Promise<Facets> {
    const { terminal, numbering, conditions } = this;
    const signature = signatureOf(call.name);
    const began = terminal.now;
    const guide: Guide = () => this.guideTo(index);
    let line: string | undefined;
    if (!terminal.jobIsStopped || (await this.untilRunning())) {
      this.requests.send(index);
      terminal.inCall = Boolean(signature.reads ?? signature.sleeps);
      line = await (terminal.inCall
        ? this.clock.answer(guide, !signature.sleeps)
        : this.clock.nextAnswer('answer'));
      terminal.inCall = false;
    }
    this.blocked = line === undefined;
    const facets =
      line === undefined
        ? { returns: BLOCKS }
        : decodeReturn(line, signature, this.declaration.observes, numbering);
    // How long a poller was watched for is not a fact about it.
    const lastEvent = terminal.marks.findLast(
      ({ kind, text }) => kind === 'event' || text.endsWith('expires'),
    );
    if (this.blocked) terminal.now = lastEvent?.at ?? began;
    facets.after = String(terminal.now - began);
    if (conditions.tolerance) {
      // Time goes on from where the reference's did, so that small delays do not add up.
      const expectedEnd = began + Number((await guide())?.after ?? NaN);
      if (Math.abs(expectedEnd - terminal.now) <= conditions.tolerance) terminal.now = expectedEnd;
    }

    let bells = 0;
    if (showsOutput(call.name)) {
      this.program.freshOutput();
      bells = terminal.switches.catchUp();
      this.modes = terminal.switches.describe();
    }
    if (this.observes('termios')) {
      const isReported = line !== undefined && this.requests.isPast(index) && !this.program.pty.hungUp;
      facets.termios = isReported ? decodeTermios(line!) : terminal.termios();
    }
    if (this.observes('modes')) facets.modes = this.modes;
    if (this.observes('bells') && bells > 0) facets.bells = String(bells);
    return facets;
  }
}
