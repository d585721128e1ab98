// Plays scripts against one command, starting and reusing its processes as it allows.
// The oracle is played like any other subject.
import { setImmediate } from 'node:timers/promises';
import type { ClockName } from '../../engine/clocks/clock.js';
import { startProgram } from '../../engine/launch.js';
import { Playback } from '../../engine/playback.js';
import { DirectHost } from '../../engine/processes/direct-host.js';
import { inheritedEnvironment, type Launch } from '../../engine/processes/host.js';
import type { Program } from '../../engine/processes/program.js';
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import { SupervisedHost, Supervisor } from '../../engine/processes/supervisor.js';
import { encodeBytes, fieldsOf } from '../../engine/wire.js';
import { utf8 } from '../../scenario/bytes.js';
import { causeOf, type Failure, onlyInBatch, ProgramError } from '../../scenario/failure.js';
import { defaultSetup, type Script, type Setup } from '../../scenario/script.js';
import type { Observation, Trace } from '../../scenario/trace.js';
import { type Declaration, readDeclaration } from '../protocol/declaration.js';
import type { ClockedProgram } from './call-clock.js';
import { CallsPart, type Conditions } from './calls-part.js';
import { Supervised } from './supervised-clock.js';
import { Unsupervised } from './unsupervised.js';

export interface PlayerOptions {
  command: string;
  /** The supervised clock needs the supervisor's path. */
  clock: ClockName | { supervisor: string };
  /** How long the program may be silent, in real milliseconds. */
  timeout: number;
  /** The value for LD_PRELOAD, which holds the virtual clock. */
  preload?: string;
  /** Overrides parts of what the program declares. */
  assumed?: Partial<Declaration>;
}

/** After this many failed handshakes in a row, the rest of the run gets the same answer without waiting. */
const MOST_FAILED_HANDSHAKES = 3;

interface Started {
  clocked: ClockedProgram;
  declaration: Declaration;
}

export class Player {
  private declaration: Declaration | undefined;
  /** A process that is reused for many scenarios. */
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
      // A crash loses the replies that the program had buffered. Replaying without batches shows which call failed.
      const again = await this.playOnce(script, conditions, false);
      if (again.failure) return again;
      return { ...first, failure: onlyInBatch(failure) };
    });
    // Yields, so that the next script starts before the caller processes this trace.
    await setImmediate();
    return trace;
  }

  /** Ends the reused process. Returns its failure if it crashed while exiting. */
  async close(): Promise<Failure | undefined> {
    const clocked = this.kept?.clocked;
    this.kept = undefined;
    try {
      clocked?.program.host.hangUp();
      if (clocked) await expectCleanExit(clocked);
      return undefined;
    } catch (error) {
      const failure = clocked!.program.failureFrom(error);
      return failure.kind !== 'hang' ? { ...failure, atEnd: true } : undefined;
    } finally {
      await clocked?.program.dispose();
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
    else await launched.clocked.program.dispose();
    return this.declaration;
  }

  private async playOnce(
    script: Script,
    conditions: Conditions,
    mayBatch: boolean,
  ): Promise<Trace & { batched?: boolean }> {
    const ready = await this.prepare(script.setup, conditions);
    if ('cause' in ready) return { observations: [], margin: Infinity, failure: ready };

    const { clocked, declaration, preamble } = ready;
    const { clock, preload } = this.options;
    const isExact = clock === 'virtual' && !preload && !conditions.tolerance;
    const offered = (['long-batch', 'batch'] as const).find((name) => declaration.features.includes(name));
    const batching = mayBatch && isExact && !needsOwnProcess(script.setup) ? offered : undefined;
    const stage = { ...conditions, setup: script.setup };
    const playback = new Playback(clocked.program, stage, (terminal) =>
      clocked.clockFor(terminal, declaration),
    );
    const part = new CallsPart(playback, declaration, script, conditions, batching);
    const observations: Observation[] = [];
    let atEnd = false;
    try {
      await part.start(preamble, clocked.clockName);
      await playback.play(script.actions, part, observations);
      atEnd = true;
      await this.finish(ready, part, preamble.length > 0);
      clocked.program.checkSanitizers();
      return { observations, margin: playback.clock.margin };
    } catch (error) {
      if (this.kept?.clocked === clocked) this.kept = undefined;
      const failure: Failure = { ...clocked.program.failureFrom(error), ...(atEnd && { atEnd }) };
      // A sanitizer's report overwrites the screen, so the last looks are dropped.
      const seen = failure.type === 'sanitizer' ? observations.slice(0, script.stated) : observations;
      return { observations: seen, margin: Infinity, failure, batched: batching !== undefined };
    } finally {
      if (this.kept?.clocked !== clocked) await clocked.program.dispose();
    }
  }

  private async prepare(setup: Setup, { description, env: extra }: Conditions) {
    const declaration = (needsOwnProcess(setup) && this.declaration) || (await this.shakeHands());
    if ('cause' in declaration) return declaration;
    const env = {
      TERM: setup.terminal,
      ...description.environment(declaration.terminfo),
      ...setup.environment,
      ...extra,
    };
    const { kept } = this;
    // The supervisor holds one program at a time.
    if (!needsOwnProcess(setup) || this.supervisor) this.kept = undefined;
    if (!kept || needsOwnProcess(setup)) {
      if (!this.kept) await kept?.clocked.program.dispose();
      const launched = await this.launch(setup, env);
      return 'cause' in launched ? launched : { ...launched, preamble: [] };
    }
    const { program } = kept.clocked;
    program.replaceTerminal(setup);
    const variables = Object.entries(env).map(([name, value]) => `env ${name} ${encodeBytes(utf8(value))}`);
    return { ...kept, preamble: [`tty ${program.pty.path}`, ...variables] };
  }

  private start(setup: Setup, own: Record<string, string>): ClockedProgram {
    const { command, clock, timeout, preload } = this.options;
    const env = { ...this.inherited, ...(preload && { LD_PRELOAD: preload }), ...own };
    if (typeof clock === 'string') {
      const hostFor = (launch: Launch) => new DirectHost(launch, clock === 'virtual', preload !== undefined);
      return new Unsupervised(startProgram(command, setup, env, hostFor), clock, timeout);
    }
    const supervisor = (this.supervisor ??= new Supervisor(clock.supervisor));
    return new Supervised(
      startProgram(command, setup, env, (launch) => new SupervisedHost(supervisor, launch)),
      timeout,
    );
  }

  private async launch(setup: Setup, env: Record<string, string>): Promise<Started | Failure> {
    if (this.failedHandshakes.length >= MOST_FAILED_HANDSHAKES) return this.failedHandshakes[0]!;
    const clocked = this.start(setup, env);
    try {
      const declaration = await readDeclaration(() => clocked.nextLine('handshake'));
      this.failedHandshakes = [];
      clocked.program.startupMode.programConnected();
      return { clocked, declaration: { ...declaration, ...this.options.assumed } };
    } catch (error) {
      try {
        const failure = clocked.program.failureFrom(error);
        this.failedHandshakes.push(failure);
        return failure;
      } finally {
        await clocked.program.dispose();
      }
    }
  }

  private async finish(
    { clocked, declaration }: Started,
    { isOver, exit, hasEnded, playback: { clock, terminal } }: CallsPart,
    mayBeKept: boolean,
  ) {
    clocked.program.onOutput = undefined;
    clocked.program.writesMarks = false;
    if (exit || terminal.jobIsStopped || !(hasEnded || clock.end(isOver))) return;
    if (!declaration.features.includes('reuse')) return expectCleanExit(clocked);
    try {
      fieldsOf(await clocked.nextLine('end'), 'ended');
      if (mayBeKept) this.kept = { clocked, declaration };
    } catch (error) {
      // The scenario has finished, so a process that fails only now is simply replaced.
      if (clocked.program.failureFrom(error).kind === 'unseen') throw error;
      checkExit(clocked.program);
    }
  }
}

/** Many runtimes fail when they restore the modes of a terminal that has hung up, so that is not counted as a failure. */
function checkExit({ exit, pty }: Program) {
  if (exit && (exit.signal || exit.status !== 0) && !pty.hungUp)
    throw new ProgramError(causeOf('exit', exit));
}

async function expectCleanExit(clocked: ClockedProgram) {
  await clocked.letExit();
  checkExit(clocked.program);
  clocked.program.checkSanitizers();
}
