// A program that speaks no protocol, on a terminal of its own. It is typed at, and time passes.
import { setTimeout as sleep } from 'node:timers/promises';
import { type Bytes, fill } from '../script/bytes.js';
import { defaultSetup, type TerminalEvent } from '../script/script.js';
import type { Failure } from '../script/trace.js';
import { getTermios, setSize, setTermios } from '../terminal/system/termios.js';
import type { Size, Termios } from '../terminal/termios.js';
import type { Description } from './pty/description.js';
import { DirectHost } from './processes/direct-host.js';
import { Horizon } from './clocks/horizon.js';
import { inheritedEnvironment } from './processes/host.js';
import { Keyboard } from './pty/keyboard.js';
import { signalProcess, sleeps } from './processes/processes.js';
import { Program, ProgramError, TICK_MS } from './processes/program.js';
import { type RunResult, SupervisedHost, type Supervisor } from './processes/supervisor.js';
import { Surroundings } from './processes/surroundings.js';
import { applyStty } from '../script/stty.js';

export interface StandaloneOptions {
  command: string;
  description: Description;
  size: Size;
  stty?: string;
  env: Record<string, string>;
  /** How long the program may work without a sign of life, in real milliseconds. */
  patience: number;
  /** Without one, time is real. */
  supervisor: Supervisor | undefined;
  onOutput?: (bytes: Bytes) => void;
  /** Asked while the program works. True if it has got further, and so has not hung. */
  progresses?: () => boolean;
  /** What a program that hangs is said not to give. */
  awaited?: string;
}

interface Waiting {
  patience?: number;
  /** Asked after each of the program's timers. True ends the wait there. */
  until?: () => boolean;
}

/** Timers that may expire before the player reads the program's output. */
const MOST_TIMERS = 4096;
const MOST_WAITS_FOR_ROOM = 100;

export class Standalone {
  private readonly program: Program<SupervisedHost | DirectHost>;
  private readonly keyboard: Keyboard;

  constructor(private readonly options: StandaloneOptions) {
    const { command, description, size, supervisor } = options;
    const setup = defaultSetup();
    const surroundings = new Surroundings(setup);
    const own = { ...setup.environment, ...description.environment('compiled'), TERM: description.name };
    const launch = {
      command: surroundings.around(command),
      size,
      env: { ...inheritedEnvironment(), ...own, ...options.env },
    };
    this.program = new Program(
      supervisor ? new SupervisedHost(supervisor, launch) : new DirectHost(launch, false, false),
      surroundings,
    );
    // A program may wait again if it wakes on the very nanosecond of its deadline.
    supervisor?.command('late');
    this.program.onOutput = options.onOutput;
    if (options.stty) setTermios(this.program.pty.master, applyStty(options.stty));
    this.keyboard = new Keyboard(this.program.pty, () => this.program.drain());
  }

  /** In virtual milliseconds since it started. */
  get now(): number {
    const { host } = this.program;
    return host instanceof SupervisedHost ? host.now : 0;
  }

  /** As in "exited with status 1"; undefined while it runs. */
  get exit(): string | undefined {
    return this.program.host.inbox.exit;
  }

  modes(): Termios | undefined {
    return getTermios(this.program.pty.master);
  }

  /** Follows a `wait`, which leaves a supervised program standing still. */
  async deliver(event: TerminalEvent): Promise<void> {
    const { pty } = this.program;
    if (event.type === 'send') await this.type(fill(event.bytes, this.options.description.lookUp));
    else if (event.type === 'resize') setSize(pty.master, event);
    else if (event.type === 'hangup') pty.hangUp();
    else if (event.type === 'signal' && pty.foregroundGroup() > 1)
      signalProcess(-pty.foregroundGroup(), event.signal);
  }

  async type(bytes: Bytes): Promise<void> {
    const { keyboard } = this;
    keyboard.queue(bytes);
    for (let idle = 0; keyboard.backlogLength > 0 && !this.exit;) {
      const before = keyboard.backlogLength;
      if (this.options.supervisor) while (keyboard.deliver());
      else keyboard.deliverUnconfirmed();
      if (keyboard.backlogLength === 0) return;
      idle = keyboard.backlogLength < before ? 0 : idle + 1;
      if (idle > MOST_WAITS_FOR_ROOM) throw new ProgramError('hang', 'has stopped reading');
      await this.wait(idle);
    }
  }

  /** Returns early if the program exits. In real time it also waits until the program sleeps. */
  async wait(ms: number, { patience = this.options.patience, until }: Waiting = {}): Promise<void> {
    const { program } = this;
    const { host } = program;
    if (host instanceof SupervisedHost) {
      const end = host.now + ms;
      while (until && host.now < end && !this.exit) {
        // A run in which no timer may expire tells when the next one is due.
        const { next } = await this.run(host, end, 0, patience);
        if (until()) break;
        await this.runTo(host, Math.min(end, Math.max(host.now + 1, next)), patience);
      }
      if (!until) await this.runTo(host, end, patience);
    } else {
      const end = performance.now() + ms;
      const isBusy = () => !sleeps(host.pid) && performance.now() < end + patience;
      do {
        await sleep(Math.max(1, Math.min(TICK_MS, end - performance.now())));
        program.drain();
      } while (!this.exit && (this.options.progresses?.() || performance.now() < end || isBusy()));
    }
    program.drain();
    program.forgetOutput();
    program.checkSanitizers();
  }

  blame(error: unknown): Failure {
    return this.program.blame(error);
  }

  close(): Promise<void> {
    return this.program.dispose();
  }

  private async runTo(host: SupervisedHost, end: number, patience: number) {
    const horizon = new Horizon(host.now);
    while (!this.exit) {
      const { fired, outcome } = await this.run(host, end, MOST_TIMERS, patience);
      await horizon.isPast(fired, host.now, end);
      if (outcome !== 'quiet') break;
    }
  }

  private async run(
    host: SupervisedHost,
    limit: number,
    timers: number,
    patience: number,
  ): Promise<RunResult> {
    const { program, options } = this;
    host.run(limit, timers, 'nothing');
    const look = () => host.result ?? (options.progresses?.() && ('busy' as const));
    for (;;) {
      const found = await program.expect(patience, options.awaited ?? 'sleep', look);
      if (found !== 'busy') return found;
      program.drain();
      await host.inbox.activity(TICK_MS);
    }
  }
}
