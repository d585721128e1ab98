// One running decoder: its terminal, and the file that it reports to.
import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type { StandaloneClock } from '../engine/clocks/standalone-clock.js';
import { type Standalone, startStandalone } from '../engine/launch.js';
import type { Playback } from '../engine/playback.js';
import { crashMessageIn } from '../engine/processes/crash-message.js';
import { scratchFolder } from '../engine/processes/scratch.js';
import type { TerminalModes } from '../engine/screen/terminal-modes.js';
import { LineSplitter } from '../engine/wire.js';
import { LIMITS } from '../files/limits.js';
import { type Bytes, quote } from '../scenario/bytes.js';
import { causeOf, type Failure, ProgramError } from '../scenario/failure.js';
import { getTermios } from '../terminal/system/termios.js';
import { LOCAL, type Termios } from '../terminal/termios.js';
import { eventsOf } from './events.js';

const KEYS_VARIABLE = 'CURSES_CONFORMANCE_KEYS';
/** How long a decoder may take to start, in simulated time. */
const START_MS = 60_000;
/** Loading a runtime takes far longer than decoding a key, above all on a busy machine. */
const START_TIMEOUT_FACTOR = 12;
/** A stack trace is long, and the error's message stands above it. */
const KEPT_OUTPUT = 32_768;

/** What a decoder has asked of its terminal by the time that it is ready. */
export interface DecoderModes {
  termios: Termios;
  keypadOn: boolean;
  modes: TerminalModes;
}

let count = 0;

export class RunningDecoder {
  readonly playback: Playback<StandaloneClock>;
  /** The reported events that the player has not taken yet. */
  events: string[] = [];
  private readonly path = join(scratchFolder(), `keys-${++count}`);
  private readonly fd = openSync(this.path, 'w+');
  private readonly chunk = Buffer.alloc(65536);
  private readonly text = new StringDecoder();
  private readonly splitter = new LineSplitter(LIMITS.reportedBytes);
  private output: Bytes = '';
  private reportedBytes = 0;

  constructor(private readonly options: Standalone) {
    this.playback = startStandalone({ ...options, env: { [KEYS_VARIABLE]: this.path } });
    const { clock, terminal } = this.playback;
    clock.awaited = 'sleepOrKey';
    clock.progresses = () => this.collect();
    terminal.onOutput = (bytes) => {
      terminal.switches.catchUp();
      this.output = (this.output + bytes).slice(-KEPT_OUTPUT);
    };
  }

  async untilReady(): Promise<DecoderModes> {
    const { description, timeout } = this.options;
    const { clock, terminal, program } = this.playback;
    const isReady = () => this.events.includes('ready');
    clock.timeout = START_TIMEOUT_FACTOR * timeout;
    await this.wait(clock.isExact ? START_MS : clock.timeout, isReady);
    if (!isReady()) throw new ProgramError(causeOf('neverReady', KEYS_VARIABLE));
    // The decoder may switch modes on just after that line, or once its queries are answered.
    await this.wait(100);
    clock.timeout = timeout;
    this.take();
    terminal.programStarted();
    const termios = getTermios(program.pty.master)!;
    if (termios.lflag & LOCAL.icanon) throw new ProgramError(causeOf('cookedMode'));
    const hasNoKeypadMode = description.terminfo.string('smkx') === description.terminfo.string('rmkx');
    return {
      termios,
      modes: terminal.screen.modes,
      keypadOn: hasNoKeypadMode || terminal.switches.isKeypadOn,
    };
  }

  /** Lets time pass, stopping early once `until` is true. */
  async wait(ms: number, until?: () => boolean): Promise<void> {
    const { clock, program } = this.playback;
    await clock.pass(ms, until && (() => (this.collect(), until())));
    this.collect();
    if (program.exit) throw new ProgramError(causeOf('exit', program.exit));
  }

  /** The bytes are typed as the next wait begins. */
  type(bytes: Bytes): void {
    this.playback.terminal.schedule({ type: 'send', bytes: [bytes] }, 0);
  }

  take(): string[] {
    this.reportedBytes = 0;
    return this.events.splice(0);
  }

  failureFrom(error: unknown): Failure & { message: string | undefined } {
    const failure = this.playback.program.failureFrom(error);
    const lines = this.output.split(/[\r\n]+/);
    // Node prints the line that threw before the error itself.
    const message = lines.find((line) => /^\W*\w*(?:Error|Exception|panic)\b/.test(line));
    return { ...failure, message: crashMessageIn(quote(message ?? this.output)) };
  }

  async close(): Promise<void> {
    await this.playback.close();
    closeSync(this.fd);
    rmSync(this.path, { force: true });
  }

  /** Reads what the decoder has reported since the last call. Returns false if there is nothing. */
  private collect(): boolean {
    const before = this.reportedBytes;
    for (let length; (length = readSync(this.fd, this.chunk)) > 0;) {
      if ((this.reportedBytes += length) > LIMITS.reportedBytes || this.events.length > LIMITS.actions)
        throw new ProgramError(causeOf('endlessKeys'));
      const lines = this.splitter.push(this.text.write(this.chunk.subarray(0, length)));
      this.events = this.events.concat(lines.flatMap(eventsOf));
    }
    return this.reportedBytes > before;
  }
}
