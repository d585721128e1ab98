// One running program: its terminal's output, and waiting for what it says.
import { LIMITS } from '../../files/limits.js';
import { type Bytes, quote } from '../../scenario/bytes.js';
import { type AwaitedReply, causeOf, type Exit, type Failure, ProgramError } from '../../scenario/failure.js';
import type { Size } from '../../terminal/termios.js';
import { ProtocolError, protocolError } from '../protocol-errors.js';
import { Pty } from '../pty/pty.js';
import { MARK } from '../wire.js';
import type { Host } from './host.js';
import type { Message } from './inbox.js';
import type { StartupMode } from './startup-mode.js';

/** How often a silent program's terminal is emptied, so that it cannot get stuck writing. */
export const TICK_MS = 10;
/** How long a program that closed its socket has to show how it exits. */
const EXIT_GRACE_MS = 500;
const TAIL_BYTES = 600;
const SANITIZER =
  /(?<=(?:ERROR|WARNING): )\w+Sanitizer: [a-z -]+?(?= on |[^a-z -]| \()|(?<=:\d+: )runtime error: [a-z ]+[a-z]/;

export class Program<Where extends Host = Host> {
  pty: Pty;
  /** Called with everything that the program writes to its terminal. */
  onOutput: ((bytes: Bytes) => void) | undefined;

  /** How many bytes the program has written since `forgetOutput`. */
  outputCount = 0;
  /** How many `wait` lines the program has sent. */
  waits = 0;
  /**
   * Whether the program writes marks into its output. Output after a mark counts only once the player has reached that
   * mark.
   */
  writesMarks = false;

  private behindMark: Bytes = '';
  private onTick: (() => void | Promise<void>) | undefined;
  private tail: Bytes = '';
  /** The first line of a sanitizer's report. */
  private sanitizer: string | undefined;
  private staleCount = 0;

  constructor(
    readonly host: Where,
    readonly startupMode: StartupMode,
  ) {
    this.pty = host.pty;
  }

  /** How the program ended; undefined while it runs. */
  get exit(): Exit | undefined {
    return this.host.inbox.exit;
  }

  /** Hangs up the terminal of the last scenario, and opens one for the next. */
  replaceTerminal(size: Size): void {
    const old = this.pty;
    this.pty = Pty.open(size);
    old.close();
    this.tail = this.behindMark = '';
    this.forgetOutput();
  }

  /** Resets the count of output that detects a flood. */
  forgetOutput(): void {
    this.outputCount = this.staleCount = 0;
  }

  /** Returns what the program has written since the last time. */
  drain(): Bytes {
    // If a mark has already been read, the output before it is complete, and the terminal need not be read again.
    const isAtHand = this.behindMark.indexOf(MARK) > 0;
    let bytes = this.behindMark + (isAtHand ? '' : this.pty.drain());
    const mark = this.writesMarks ? bytes.indexOf(MARK) : -1;
    [bytes, this.behindMark] = mark < 0 ? [bytes, ''] : [bytes.slice(0, mark), bytes.slice(mark)];
    if (this.behindMark.length > LIMITS.outputBytes)
      throw new ProgramError(causeOf('flood', LIMITS.outputBytes));
    if (!bytes) return bytes;
    this.remember(bytes);
    this.outputCount += bytes.length;
    if (this.outputCount > LIMITS.outputBytes) throw new ProgramError(causeOf('flood', LIMITS.outputBytes));
    this.onOutput?.(bytes);
    return bytes;
  }

  passMark(): void {
    if (!this.behindMark.startsWith(MARK)) this.drain();
    if (!this.behindMark) throw protocolError('noMark');
    this.behindMark = this.behindMark.slice(MARK.length);
  }

  /** The last part of the program's output since the previous call, including output that was drained meanwhile. */
  freshOutput(): Bytes {
    this.drain();
    const length = this.outputCount - this.staleCount;
    this.staleCount = this.outputCount;
    return length > 0 ? this.tail.slice(-length) : '';
  }

  /** For the length of `work`, calls `onTick` whenever the program has been silent for a tick. */
  async ticking<Value>(onTick: Program['onTick'], work: () => Value | Promise<Value>): Promise<Value> {
    this.onTick = onTick;
    try {
      return await work();
    } finally {
      this.onTick = undefined;
    }
  }

  /** What `look` finds, or undefined if it finds nothing within `ms`. Throws if the program goes first. */
  async within<Found>(ms: number, look: () => Found | undefined | false): Promise<Found | undefined> {
    const { inbox } = this.host;
    const deadline = performance.now() + ms;
    let goneAt: number | undefined;
    for (let waited = false; ; waited = true) {
      if (inbox.error && (inbox.isEmpty || inbox.error instanceof ProgramError)) throw inbox.error;
      const found = look();
      if (found) return found;
      const now = performance.now();
      const busy = waited && this.drain() !== '';
      if (inbox.exit || inbox.closed) {
        // Lines, the end of the socket and the exit status arrive in any order.
        goneAt ??= now;
        const settled = inbox.exit && (inbox.closed || (!inbox.connected && now > goneAt + TICK_MS));
        if (settled || now > goneAt + EXIT_GRACE_MS)
          throw new ProgramError(inbox.exit ? causeOf('exit', inbox.exit) : causeOf('closedSocket'));
      } else if (now >= deadline) return undefined;
      const activity = busy
        ? new Promise(setImmediate)
        : inbox.activity(Math.min(TICK_MS, Math.max(1, deadline - now)));
      if (waited) await this.onTick?.();
      await activity;
    }
  }

  async expect<Found>(
    timeout: number,
    awaited: AwaitedReply,
    look: () => Found | undefined | false,
  ): Promise<Found> {
    // A second, short wait covers the case where the player itself stalled.
    const found = (await this.within(timeout, look)) ?? (await this.within(TICK_MS, look));
    if (!found) throw new ProgramError(causeOf('silence', awaited, timeout));
    return found;
  }

  receive(timeout: number, awaited: AwaitedReply): Message | Promise<Message> {
    const { inbox } = this.host;
    return (!inbox.error && inbox.take()) || this.expect(timeout, awaited, () => inbox.take());
  }

  /** Some sanitizers report and go on, and some take long to exit. Either way the report fails the program. */
  checkSanitizers(): void {
    this.drain();
    if (this.sanitizer) throw new ProgramError(causeOf('sanitizer', this.sanitizer));
  }

  /** Makes a failure of an error that is the program's fault, and rethrows any other. */
  failureFrom(error: unknown): Failure {
    if (!(error instanceof ProgramError || error instanceof ProtocolError)) throw error;
    this.remember(this.behindMark + this.pty.drain());
    const own = error instanceof ProgramError ? error.failure : causeOf('protocol', error.message);
    const worst = this.sanitizer && own.kind !== 'unseen' ? causeOf('sanitizer', this.sanitizer) : own;
    return { ...worst, output: quote(this.tail) };
  }

  async dispose(): Promise<void> {
    const killed = this.host.kill();
    this.pty.close();
    await killed;
    this.startupMode.close();
  }

  private remember(output: Bytes) {
    // A sanitizer's report is coloured when it goes to a terminal.
    const text = this.tail.slice(-200) + output;
    if (/Sanitizer|runtime error/.test(text))
      this.sanitizer ??= SANITIZER.exec(text.replace(/\x1b\[[\d;]*m/g, ''))?.[0];
    this.tail = (this.tail + output.slice(-TAIL_BYTES)).slice(-TAIL_BYTES);
  }
}
