// A program that speaks no protocol, on a terminal of its own. It is typed at, and time passes.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Bytes } from '../script/bytes.js';
import { defaultSetup } from '../script/script.js';
import type { Failure } from '../script/trace.js';
import { getTermios, setSize } from '../terminal/system/termios.js';
import type { Size, Termios } from '../terminal/termios.js';
import type { Description } from './description.js';
import { DirectHost } from './direct-host.js';
import { Horizon } from './horizon.js';
import { inheritedEnvironment } from './host.js';
import { Keyboard } from './keyboard.js';
import { sleeps } from './processes.js';
import { Program, ProgramError, TICK_MS } from './program.js';
import { type RunResult, SupervisedHost, type Supervisor } from './supervisor.js';
import { Surroundings } from './surroundings.js';

export interface StandaloneOptions {
  command: string;
  description: Description;
  size: Size;
  env: Record<string, string>;
  /** How long the program may work without a sign of life, in real milliseconds. */
  patience: number;
  /** Without one, time is real. */
  supervisor: Supervisor | undefined;
  onOutput?: (bytes: Bytes) => void;
  /** Asked while the program works. True if it has got further, and so has not hung. */
  progresses?: () => boolean;
}

/** Timers that may expire before the player reads the program's output. */
const BATCH = 4096;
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
    this.program.onOutput = options.onOutput;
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

  resize(size: Size): void {
    setSize(this.program.pty.master, size);
  }

  /** Follows a `wait`, which leaves a supervised program standing still. */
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
  async wait(ms: number): Promise<void> {
    const { program } = this;
    const { host } = program;
    if (host instanceof SupervisedHost) {
      const [end, horizon] = [host.now + ms, new Horizon(host.now)];
      while (!this.exit) {
        host.run(end, BATCH, 'nothing');
        const { fired, outcome } = await this.untilAsleep(host);
        await horizon.isPast(fired, host.now, end);
        if (outcome !== 'quiet') break;
      }
    } else {
      const end = performance.now() + ms;
      const isBusy = () => !sleeps(host.pid) && performance.now() < end + this.options.patience;
      do {
        await sleep(Math.max(1, Math.min(TICK_MS, end - performance.now())));
        program.drain();
      } while (!this.exit && (this.options.progresses?.() || performance.now() < end || isBusy()));
    }
    program.drain();
    program.forgetOutput();
  }

  blame(error: unknown): Failure {
    return this.program.blame(error);
  }

  close(): Promise<void> {
    return this.program.dispose();
  }

  private async untilAsleep(host: SupervisedHost): Promise<RunResult> {
    const { program, options } = this;
    const look = () => host.result ?? (options.progresses?.() && ('busy' as const));
    for (;;) {
      const found = await program.expect(options.patience, 'sleep and no sign of life', look);
      if (found !== 'busy') return found;
      program.drain();
      await host.inbox.activity(TICK_MS);
    }
  }
}
