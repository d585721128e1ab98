// One running process that speaks the subject protocol.
import { constants } from 'node:os';
import { CLOCK_VARIABLE, ProtocolError, SOCKET_VARIABLE } from '../protocol/words.js';
import { type Bytes, quote, utf8 } from '../script/bytes.js';
import { LIMITS } from '../script/limits.js';
import type { Failure } from '../script/trace.js';
import type { Size } from '../terminal/termios.js';
import { Link, type Message } from './link.js';
import { adopt, terminate } from './processes.js';
import { Pty } from './pty.js';
import { withoutShell } from './shell.js';

/** The program cannot go on with its scenario. */
export class ProgramError extends Error {
  constructor(
    readonly kind: Failure['kind'],
    cause: string,
  ) {
    super(cause);
  }
}

/** How often a silent program's terminal is emptied, so that it cannot get stuck writing. */
const TICK_MS = 10;
/** How long a program that closed its socket has to show how it exits. */
const EXIT_GRACE_MS = 500;
const TAIL_BYTES = 600;

export class Program {
  readonly link = new Link();
  pty: Pty;
  /** Told of all that the program writes to its terminal. */
  onOutput: ((bytes: Bytes) => void) | undefined;
  /** Called whenever the program has been silent for a tick. */
  onTick: (() => void) | undefined;

  private readonly pid: number;
  private readonly exited: Promise<void>;
  private exit: string | undefined;
  private tail: Bytes = '';
  private outputCount = 0;

  constructor(command: string, env: Record<string, string>, size: Size, virtual: boolean) {
    const channels = {
      [SOCKET_VARIABLE]: this.link.callsPath,
      ...(virtual && { [CLOCK_VARIABLE]: this.link.clockPath }),
    };
    let noteExit: () => void;
    this.exited = new Promise((resolve) => (noteExit = resolve));
    const { pid, pty } = Pty.spawn(withoutShell(command), { ...env, ...channels }, size, (status, signal) => {
      const name = Object.entries(constants.signals).find(([, number]) => number === signal)?.[0];
      this.exit = signal ? `was killed by ${name ?? `signal ${signal}`}` : `exited with status ${status}`;
      this.link.notify();
      noteExit();
    });
    this.pid = pid;
    this.pty = pty;
    adopt(pid, utf8(`${SOCKET_VARIABLE}=${this.link.callsPath}\0`));
  }

  /** Hangs up the terminal of the last scenario, and opens one for the next. */
  replaceTerminal(size: Size): void {
    const old = this.pty;
    this.pty = Pty.open(size);
    old.close();
    this.tail = '';
    this.outputCount = 0;
  }

  drain(): void {
    const bytes = this.pty.drain();
    if (!bytes) return;
    this.tail = (this.tail + bytes.slice(-TAIL_BYTES)).slice(-TAIL_BYTES);
    this.outputCount += bytes.length;
    if (this.outputCount > LIMITS.outputBytes) {
      throw new ProgramError('hang', `floods its terminal: it wrote more than ${LIMITS.outputBytes} bytes`);
    }
    this.onOutput?.(bytes);
  }

  /** The next message, or undefined if none comes within `ms`. */
  async receiveWithin(ms: number): Promise<Message | undefined> {
    const deadline = performance.now() + ms;
    let goneAt: number | undefined;
    for (let waited = false; ; waited = true) {
      const message = this.link.take();
      if (message) return message;
      const now = performance.now();
      const before = this.outputCount;
      if (waited) {
        this.drain();
        this.onTick?.();
      }
      if (this.exit || this.link.closed) {
        // Lines, the end of the socket and the exit status arrive in any order.
        goneAt ??= now;
        const settled = this.exit && (this.link.closed || (!this.link.calls && now > goneAt + TICK_MS));
        if (settled || now > goneAt + EXIT_GRACE_MS)
          throw new ProgramError('crash', this.exit ?? 'closed its socket');
      } else if (now >= deadline) return undefined;
      const busy = this.outputCount > before;
      await (busy
        ? new Promise(setImmediate)
        : this.link.activity(Math.min(TICK_MS, Math.max(1, deadline - now))));
    }
  }

  async receive(patience: number, awaited: string): Promise<Message> {
    // The second, short wait gives an answer its chance if it was the player that stalled.
    const message = (await this.receiveWithin(patience)) ?? (await this.receiveWithin(TICK_MS));
    if (!message) throw new ProgramError('hang', `hangs: no ${awaited} within ${patience} ms`);
    return message;
  }

  /** Describes an error that is the program's fault, and rethrows any other. */
  blame(error: unknown): Failure {
    if (!(error instanceof ProgramError || error instanceof ProtocolError)) throw error;
    const output = quote((this.tail + this.pty.drain()).slice(-TAIL_BYTES));
    if (error instanceof ProgramError) return { kind: error.kind, cause: error.message, output };
    return { kind: 'crash', cause: `broke the protocol: ${error.message}`, output };
  }

  /** Lets the program leave by itself first, so that coverage and leak reports are written. */
  async dispose(graceMs = 0): Promise<void> {
    if (graceMs > 0 && !this.exit) {
      let timer;
      await Promise.race([this.exited, new Promise((resolve) => (timer = setTimeout(resolve, graceMs)))]);
      clearTimeout(timer);
    }
    terminate(this.pid);
    this.link.close();
    this.pty.close();
    await this.exited;
  }
}
