// One running decoder: its terminal, and the file that it reports to.
import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { ProgramError } from '../player/processes/program.js';
import { scratchFolder } from '../player/processes/scratch.js';
import { Standalone, type StandaloneOptions } from '../player/standalone.js';
import { Switches } from '../player/pty/switches.js';
import { LineSplitter } from '../protocol/words.js';
import { type Bytes, quote } from '../script/bytes.js';
import { LIMITS } from '../script/limits.js';
import { eventsOf } from '../script/reports.js';
import type { Failure } from '../script/trace.js';
import { LOCAL, type Termios } from '../terminal/termios.js';
import { lastWordsIn } from '../verdict/symptom-kinds.js';
import { TerminalModes } from './terminal-modes.js';
import { emulatorOf } from './terminal-recordings.js';

const KEYS_VARIABLE = 'CURSES_CONFORMANCE_KEYS';
/** How long a decoder may take to start, in virtual time. */
const START_MS = 60_000;
/** Loading a runtime takes far longer than decoding a key, above all on a busy machine. */
const START_PATIENCES = 12;
/** A stack trace is long, and the error's message stands above it. */
const KEPT_OUTPUT = 32_768;

/** What a decoder has asked of its terminal by the time that it is ready. */
export interface Asked {
  termios: Termios;
  keypadOn: boolean;
  modes: TerminalModes;
}

let count = 0;

export class RunningDecoder {
  readonly program: Standalone;
  /** Those that have not been taken yet. */
  events: string[] = [];
  private readonly path = join(scratchFolder(), `keys-${++count}`);
  private readonly fd = openSync(this.path, 'w+');
  private readonly chunk = Buffer.alloc(65536);
  private readonly text = new StringDecoder();
  private readonly splitter = new LineSplitter(LIMITS.decoderBytes);
  private readonly modes: TerminalModes;
  private readonly switches: Switches;
  private output: Bytes = '';
  private reportedBytes = 0;

  constructor(private readonly options: StandaloneOptions) {
    const { description, size, env } = options;
    this.modes = new TerminalModes(emulatorOf(description.name) ?? 'xterm', size);
    this.switches = new Switches(description.terminfo);
    this.program = new Standalone({
      ...options,
      env: { ...env, [KEYS_VARIABLE]: this.path },
      awaited: 'sleep and no key',
      progresses: () => this.collect(),
      onOutput: (bytes) => {
        this.modes.write(bytes);
        this.switches.write(bytes);
        this.switches.catchUp();
        this.output = (this.output + bytes).slice(-KEPT_OUTPUT);
      },
    });
  }

  async untilReady(): Promise<Asked> {
    const { supervisor, description } = this.options;
    const patience = START_PATIENCES * this.options.patience;
    const began = performance.now();
    for (let step = 0; !this.events.includes('ready'); step = Math.min(2 * step + 1, 50)) {
      if (supervisor ? this.program.now > START_MS : performance.now() > began + patience)
        throw new ProgramError('hang', `never wrote "ready" to $${KEYS_VARIABLE}`);
      await this.wait(step, { patience });
    }
    // It may switch modes on just behind that line, or once its questions are answered.
    await this.wait(100, { patience });
    this.take();
    const termios = this.program.modes()!;
    if (termios.lflag & LOCAL.icanon)
      throw new ProgramError('hang', 'is ready with its terminal in cooked mode, where no key reaches it');
    const hasNoKeypadMode = description.terminfo.string('smkx') === description.terminfo.string('rmkx');
    return {
      termios,
      modes: this.modes,
      keypadOn: hasNoKeypadMode || this.switches.describe().includes('keypad=on'),
    };
  }

  /** Lets time pass, and answers the decoder's questions. */
  async wait(...[ms, waiting]: Parameters<Standalone['wait']>): Promise<void> {
    const { program, modes } = this;
    await program.wait(ms, waiting);
    for (let rounds = 0; modes.replies && !program.exit && rounds < LIMITS.decoderQuestions; rounds++) {
      const { replies } = modes;
      modes.replies = '';
      await program.wait(0, waiting);
      await program.type(replies);
      await program.wait(0, waiting);
    }
    this.collect();
    if (program.exit) throw new ProgramError('crash', program.exit);
  }

  /** Reads what the decoder has reported meanwhile. False if that is nothing. */
  collect(): boolean {
    const before = this.reportedBytes;
    for (let length; (length = readSync(this.fd, this.chunk)) > 0;) {
      if ((this.reportedBytes += length) > LIMITS.decoderBytes || this.events.length > LIMITS.actions)
        throw new ProgramError('hang', 'reports keys without end');
      const lines = this.splitter.push(this.text.write(this.chunk.subarray(0, length)));
      this.events = this.events.concat(lines.flatMap(eventsOf));
    }
    return this.reportedBytes > before;
  }

  take(): string[] {
    this.reportedBytes = 0;
    return this.events.splice(0);
  }

  blame(error: unknown): Failure & { message: string | undefined } {
    const failure = this.program.blame(error);
    const lines = this.output.split(/[\r\n]+/);
    // Node prints the line that threw before the error itself.
    const message = lines.find((line) => /^\W*\w*(?:Error|Exception|panic)\b/.test(line));
    return { ...failure, message: lastWordsIn(quote(message ?? this.output)) };
  }

  async close(): Promise<void> {
    await this.program.close();
    closeSync(this.fd);
    rmSync(this.path, { force: true });
  }
}
