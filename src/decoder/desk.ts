// One running decoder on a terminal of its own: types at it, lets time pass, and reads what it has seen.
import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { setTimeout as sleep } from 'node:timers/promises';
import { Description } from '../player/description.js';
import { DirectHost } from '../player/direct-host.js';
import { Horizon } from '../player/horizon.js';
import { inheritedEnvironment } from '../player/host.js';
import { Program, ProgramError, TICK_MS } from '../player/program.js';
import { scratchFolder } from '../player/scratch.js';
import { type RunResult, SupervisedHost, Supervisor } from '../player/supervisor.js';
import { Surroundings } from '../player/surroundings.js';
import { Terminal } from '../player/terminal.js';
import { LineSplitter } from '../protocol/words.js';
import type { Bytes } from '../script/bytes.js';
import { LIMITS } from '../script/limits.js';
import { defaultSetup } from '../script/script.js';
import type { Failure } from '../script/trace.js';
import { localeFrom } from '../terminal/system/locale.js';
import { getTermios } from '../terminal/system/termios.js';
import { LOCAL, type Termios } from '../terminal/termios.js';
import { eventsOf } from './events.js';

export const KEYS_VARIABLE = 'CURSES_CONFORMANCE_KEYS';
/** How long it may take to start, in its own time. */
const START_MS = 60_000;
const BATCH = 4096;

export interface DeskOptions {
  command: string;
  patience: number;
  /** Without one, time is real. */
  supervisor: Supervisor | undefined;
}

let count = 0;

export class Desk {
  private readonly path = join(scratchFolder(), `keys-${++count}`);
  private readonly fd = openSync(this.path, 'w+');
  private readonly chunk = Buffer.alloc(65536);
  private readonly text = new StringDecoder();
  private readonly splitter = new LineSplitter(LIMITS.protocolLine);
  private readonly program: Program<SupervisedHost | DirectHost>;
  private readonly terminal: Terminal;
  private lines: string[] = [];

  constructor(
    private readonly options: DeskOptions,
    description: Description,
  ) {
    const setup = defaultSetup();
    const surroundings = new Surroundings(setup);
    const env = { ...inheritedEnvironment(), ...setup.environment, ...description.environment('compiled') };
    const launch = {
      command: surroundings.around(options.command),
      size: setup,
      env: { ...env, TERM: description.name, [KEYS_VARIABLE]: this.path },
    };
    const { supervisor } = options;
    this.program = new Program(
      supervisor ? new SupervisedHost(supervisor, launch) : new DirectHost(launch, false, false),
      surroundings,
    );
    this.terminal = new Terminal(this.program, description, setup, localeFrom(env));
  }

  /** Answers what it asks the terminal meanwhile. */
  async untilReady(): Promise<{ keypadOn: boolean; modes: Termios }> {
    const { terminal, options } = this;
    const most = options.supervisor ? START_MS : options.patience;
    for (
      let [waited, step] = [0, 0];
      !this.lines.includes('ready');
      waited += step, step = Math.min(2 * step + 1, 50)
    ) {
      if (waited > most) throw new ProgramError('hang', `never wrote "ready" to $${KEYS_VARIABLE}`);
      await this.wait(step);
      if (await terminal.queueReplies()) await this.type('');
    }
    await this.wait(0);
    this.take();
    terminal.switches.catchUp();
    const { terminfo } = terminal.description;
    const keypadOn =
      terminal.switches.describe().includes('keypad=on') ||
      terminfo.string('smkx') === terminfo.string('rmkx');
    const modes = getTermios(this.program.pty.master)!;
    if (modes.lflag & LOCAL.icanon)
      throw new ProgramError('hang', 'is ready with its terminal in cooked mode, where no key reaches it');
    return { keypadOn, modes };
  }

  async type(bytes: Bytes): Promise<void> {
    const { keyboard } = this.terminal;
    keyboard.queue(bytes);
    for (let idle = 0; keyboard.backlogLength > 0;) {
      const before = keyboard.backlogLength;
      if (this.options.supervisor) await this.terminal.type();
      else keyboard.deliverUnconfirmed();
      if (keyboard.backlogLength === 0) return;
      idle = keyboard.backlogLength < before ? 0 : idle + 1;
      if (idle > 100) throw new ProgramError('hang', 'has stopped reading');
      await this.wait(idle);
    }
  }

  async wait(ms: number): Promise<void> {
    const { program } = this;
    const { host } = program;
    if (host instanceof SupervisedHost) {
      const [end, horizon] = [host.now + ms, new Horizon(host.now)];
      do {
        host.run(end, BATCH, 'nothing');
        const { fired } = await this.untilAsleep(host);
        await horizon.isPast(fired, host.now, end);
      } while (host.result?.outcome === 'quiet');
      this.collect();
    } else {
      do await sleep(ms + 1);
      while (this.collect() && this.lines.length > 1);
    }
    program.drain();
    if (host.inbox.exit) throw new ProgramError('crash', host.inbox.exit);
  }

  /** One that is slow over a long paste has not hung, for as long as it reports keys. */
  private async untilAsleep(host: SupervisedHost): Promise<RunResult> {
    const { program, options } = this;
    const look = () => host.result ?? (this.collect() && ('busy' as const));
    for (;;) {
      const found = await program.expect(options.patience, 'sleep and no key', look);
      if (found !== 'busy') return found;
      program.drain();
      await host.inbox.activity(TICK_MS);
    }
  }

  /** Reads what it has reported meanwhile. False if that is nothing. */
  private collect(): boolean {
    const before = this.lines.length;
    for (let length; (length = readSync(this.fd, this.chunk)) > 0;) {
      this.lines = this.lines.concat(this.splitter.push(this.text.write(this.chunk.subarray(0, length))));
      if (this.lines.length > LIMITS.actions) throw new ProgramError('hang', 'reports keys without end');
    }
    return this.lines.length > before;
  }

  /** The events since the last time. */
  take(): string[] {
    return eventsOf(this.lines.splice(0));
  }

  blame(error: unknown): Failure {
    return this.program.blame(error);
  }

  async close(): Promise<void> {
    await this.program.dispose();
    closeSync(this.fd);
    rmSync(this.path, { force: true });
  }
}
