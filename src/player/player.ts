// Plays scripts against one command, starting and reusing its processes as it allows.
// The oracle is played like any other subject.
import { setImmediate } from 'node:timers/promises';
import { type ClockName, type Declaration, readDeclaration } from '../protocol/declaration.js';
import { encodeBytes, fieldsOf } from '../protocol/words.js';
import { utf8 } from '../script/bytes.js';
import { type Failure, ProgramError, trouble } from '../script/failure.js';
import { defaultSetup, type Script, type Setup } from '../script/script.js';
import type { Observation, Trace } from '../script/trace.js';
import { CallsPart, type Conditions } from './calls-part.js';
import type { Timekeeper } from './clocks/clock.js';
import { Supervised } from './clocks/supervised-clock.js';
import { Unsupervised } from './clocks/unsupervised.js';
import { startProgram } from './launch.js';
import { Playback } from './playback.js';
import { DirectHost } from './processes/direct-host.js';
import { inheritedEnvironment, type Launch } from './processes/host.js';
import { Program } from './processes/program.js';
import { SupervisedHost, Supervisor } from './processes/supervisor.js';
import { needsSurroundings } from './processes/surroundings.js';

export interface PlayerOptions {
  command: string;
  /** The supervised clock needs the supervisor's path. */
  clock: ClockName | { supervisor: string };
  /** How long the program may be silent, in real milliseconds. */
  patience: number;
  /** The value for LD_PRELOAD, which holds the virtual clock. */
  preload?: string;
  /** Takes the place of parts of what the program declares. */
  assumed?: Partial<Declaration>;
}

/** After this many failed handshakes in a row, the rest of the run gets the same answer without waiting. */
const MOST_FAILED_HANDSHAKES = 3;

interface Started {
  keeper: Timekeeper;
  declaration: Declaration;
}

export class Player {
  private declaration: Declaration | undefined;
  /** A process that reuses itself. */
  private kept: Started | undefined;
  private failedHandshakes: Failure[] = [];
  private supervisor: Supervisor | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();
  private readonly inherited = inheritedEnvironment();

  constructor(private readonly options: PlayerOptions) {}

  /** What the command can do. A process that reuses itself is left ready to play. */
  handshake(): Promise<Declaration | Failure> {
    return this.inTurn(() => this.shakeHands());
  }

  /** Scripts are played one after the other, in the order in which they are given. */
  async play(script: Script, conditions: Conditions): Promise<Trace> {
    const trace = await this.inTurn(async () => {
      const first = await this.playOnce(script, conditions, true);
      const { failure } = first;
      if (!first.batched || !failure || failure.atEnd) return first;
      // The answers that it held are lost with it. Asked one thing at a time, it shows where it fails.
      const again = await this.playOnce(script, conditions, false);
      if (again.failure) return again;
      failure.cause = `failed in a batch, and not when played again step by step; in the batch it ${failure.cause}`;
      return first;
    });
    // The next script starts first, so that the program has work while this trace is made use of.
    await setImmediate();
    return trace;
  }

  /** Returns how a process that reuses itself failed as it went, if it did. */
  async close(): Promise<Failure | undefined> {
    const keeper = this.kept?.keeper;
    this.kept = undefined;
    try {
      keeper?.program.host.hangUp();
      if (keeper) await expectCleanExit(keeper);
      return undefined;
    } catch (error) {
      const failure = keeper!.program.failureFrom(error);
      return failure.kind !== 'hang' ? { ...failure, atEnd: true } : undefined;
    } finally {
      await keeper?.program.dispose();
      await this.supervisor?.stop();
    }
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const turn = this.lastTurn.then(work);
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  private async shakeHands(): Promise<Declaration | Failure> {
    if (this.declaration && (this.kept || !this.declaration.features.includes('reuse')))
      return this.declaration;
    const setup = defaultSetup();
    const launched = await this.launch(setup, { TERM: setup.terminal, ...setup.environment });
    if ('cause' in launched) return launched;
    this.declaration = launched.declaration;
    if (this.declaration.features.includes('reuse')) this.kept = launched;
    else await launched.keeper.program.dispose();
    return this.declaration;
  }

  private async playOnce(
    script: Script,
    conditions: Conditions,
    mayBatch: boolean,
  ): Promise<Trace & { batched?: boolean }> {
    const ready = await this.prepare(script.setup, conditions);
    if ('cause' in ready) return { observations: [], margin: Infinity, failure: ready };

    const { keeper, declaration, preamble } = ready;
    const { clock, preload } = this.options;
    const isExact = clock === 'virtual' && !preload && !conditions.tolerance;
    const offered = (['long-batch', 'batch'] as const).find((name) => declaration.features.includes(name));
    const batching = mayBatch && isExact && !needsSurroundings(script.setup) ? offered : undefined;
    const stage = { ...conditions, setup: script.setup };
    const playback = new Playback(keeper.program, stage, (terminal) =>
      keeper.clockFor(terminal, declaration),
    );
    const part = new CallsPart(playback, declaration, script, conditions, batching);
    const observations: Observation[] = [];
    let atEnd = false;
    try {
      await part.start(preamble, keeper.clockName);
      await playback.play(script.actions, part, observations);
      atEnd = true;
      await this.finish(ready, part, preamble.length > 0);
      keeper.program.checkSanitizers();
      return { observations, margin: playback.clock.margin };
    } catch (error) {
      if (this.kept?.keeper === keeper) this.kept = undefined;
      const failure: Failure = { ...keeper.program.failureFrom(error), ...(atEnd && { atEnd }) };
      // A sanitizer's report is all over the screen, so the last looks tell nothing.
      const seen = failure.type === 'sanitizer' ? observations.slice(0, script.stated) : observations;
      return { observations: seen, margin: Infinity, failure, batched: batching !== undefined };
    } finally {
      playback.terminal.screen.close();
      if (this.kept?.keeper !== keeper) await keeper.program.dispose();
    }
  }

  private async prepare(setup: Setup, { description, env: extra }: Conditions) {
    const declaration = (needsSurroundings(setup) && this.declaration) || (await this.shakeHands());
    if ('cause' in declaration) return declaration;
    const env = {
      TERM: setup.terminal,
      ...description.environment(declaration.terminfo),
      ...setup.environment,
      ...extra,
    };
    const { kept } = this;
    // The supervisor holds one program at a time.
    if (!needsSurroundings(setup) || this.supervisor) this.kept = undefined;
    if (!kept || needsSurroundings(setup)) {
      if (!this.kept) await kept?.keeper.program.dispose();
      const launched = await this.launch(setup, env);
      return 'cause' in launched ? launched : { ...launched, preamble: [] };
    }
    const { program } = kept.keeper;
    program.replaceTerminal(setup);
    const variables = Object.entries(env).map(([name, value]) => `env ${name} ${encodeBytes(utf8(value))}`);
    return { ...kept, preamble: [`tty ${program.pty.path}`, ...variables] };
  }

  private start(setup: Setup, own: Record<string, string>): Timekeeper {
    const { command, clock, patience, preload } = this.options;
    const env = { ...this.inherited, ...(preload && { LD_PRELOAD: preload }), ...own };
    if (typeof clock === 'string') {
      const hostFor = (launch: Launch) => new DirectHost(launch, clock === 'virtual', preload !== undefined);
      return new Unsupervised(startProgram(command, setup, env, hostFor), clock, patience);
    }
    const supervisor = (this.supervisor ??= new Supervisor(clock.supervisor));
    return new Supervised(
      startProgram(command, setup, env, (launch) => new SupervisedHost(supervisor, launch)),
      patience,
    );
  }

  private async launch(setup: Setup, env: Record<string, string>): Promise<Started | Failure> {
    if (this.failedHandshakes.length >= MOST_FAILED_HANDSHAKES) return this.failedHandshakes[0]!;
    const keeper = this.start(setup, env);
    try {
      const declaration = await readDeclaration(() => keeper.nextLine('handshake'));
      this.failedHandshakes = [];
      keeper.program.surroundings.programConnected();
      return { keeper, declaration: { ...declaration, ...this.options.assumed } };
    } catch (error) {
      try {
        const failure = keeper.program.failureFrom(error);
        this.failedHandshakes.push(failure);
        return failure;
      } finally {
        await keeper.program.dispose();
      }
    }
  }

  private async finish(
    { keeper, declaration }: Started,
    { isOver, exit, hasEnded, playback: { clock, terminal } }: CallsPart,
    mayBeKept: boolean,
  ) {
    keeper.program.onOutput = undefined;
    keeper.program.writesMarks = false;
    if (exit || terminal.jobIsStopped || !(hasEnded || clock.end(isOver))) return;
    if (!declaration.features.includes('reuse')) return expectCleanExit(keeper);
    try {
      fieldsOf(await keeper.nextLine('answer to "end"'), 'ended');
      if (mayBeKept) this.kept = { keeper, declaration };
    } catch (error) {
      // The scenario is over, so a process that only stumbles now is replaced.
      if (keeper.program.failureFrom(error).kind === 'unseen') throw error;
      checkExit(keeper.program);
    }
  }
}

/** Many runtimes fail as they put back the modes of a terminal that has hung up, so that is not held against them. */
function checkExit({ exit, pty }: Program) {
  if (exit && (exit.signal || exit.status !== 0) && !pty.hungUp)
    throw new ProgramError(trouble('exit', exit));
}

async function expectCleanExit(keeper: Timekeeper) {
  await keeper.letExit();
  checkExit(keeper.program);
  keeper.program.checkSanitizers();
}
