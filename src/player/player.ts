// Plays scripts against one command, starting and reusing its processes as it allows.
// The oracle is played like any other subject.
import { type ClockName, type Declaration, readDeclaration } from '../protocol/declaration.js';
import { encodeBytes, fieldsOf } from '../protocol/words.js';
import { utf8 } from '../script/bytes.js';
import { defaultSetup, type Script, type Setup } from '../script/script.js';
import type { Failure, Trace } from '../script/trace.js';
import { type Conditions, Playback } from './playback.js';
import { Program } from './program.js';

export interface PlayerOptions {
  command: string;
  clock: ClockName;
  /** How long the program may be silent, in real milliseconds. */
  patience: number;
  /** Added to the program's environment. */
  env?: Record<string, string>;
}

/** What would change how curses reads, if it came in from the caller. */
const WITHHELD =
  /^(?:TERM|TERMCAP|TERMINFO.*|TERMPATH|LINES|COLUMNS|ESCDELAY|BAUDRATE|NCURSES_.*|LANG|LANGUAGE|LC_.*|CURSES_CONFORMANCE_(?:SOCKET|CLOCK))$/;

/** After this many failed handshakes in a row, the rest of the run gets the same answer without waiting. */
const MOST_FAILED_HANDSHAKES = 3;
const EXIT_GRACE_MS = 200;

export class Player {
  private declaration: Declaration | undefined;
  /** A process that reuses itself, and its answer to the last `end`. */
  private kept: { program: Program; ended: Promise<boolean> } | undefined;
  private failedHandshakes: Failure[] = [];

  constructor(private readonly options: PlayerOptions) {}

  /** What the command can do. A process that reuses itself is left ready to play. */
  async handshake(): Promise<Declaration | Failure> {
    if (this.kept && !(await this.kept.ended)) await this.close();
    if (this.declaration && (this.kept || !this.declaration.features.includes('reuse')))
      return this.declaration;

    const setup = defaultSetup();
    const launched = await this.launch(setup, { TERM: setup.terminal, ...setup.environment });
    if ('cause' in launched) return launched;
    this.declaration = launched.declaration;
    if (this.declaration.features.includes('reuse'))
      this.kept = { program: launched.program, ended: Promise.resolve(true) };
    else await launched.program.dispose();
    return this.declaration;
  }

  async play(script: Script, conditions: Conditions): Promise<Trace> {
    const { setup } = script;
    const env = { TERM: setup.terminal, TERMINFO: conditions.description.folder(), ...setup.environment };
    const ready = await this.prepare(setup, env);
    if ('cause' in ready) return { observations: [], margin: Infinity, failure: ready };

    const { program, declaration, preamble } = ready;
    const playback = new Playback(
      program,
      declaration,
      script,
      conditions,
      this.options.clock,
      this.options.patience,
    );
    try {
      await playback.play(preamble);
    } catch (error) {
      try {
        return { observations: playback.observations, margin: Infinity, failure: program.blame(error) };
      } finally {
        await program.dispose();
      }
    }
    await this.finish(program, playback, preamble.length > 0);
    return { observations: playback.observations, margin: playback.clock.margin };
  }

  async close(): Promise<void> {
    const { kept } = this;
    this.kept = undefined;
    await kept?.ended;
    kept?.program.link.calls?.end();
    await kept?.program.dispose(EXIT_GRACE_MS);
  }

  private async prepare(setup: Setup, env: Record<string, string>) {
    const declaration = await this.handshake();
    if ('cause' in declaration) return declaration;
    const program = this.kept?.program;
    this.kept = undefined;
    if (!program) {
      const launched = await this.launch(setup, env);
      return 'cause' in launched ? launched : { ...launched, preamble: [] };
    }
    program.replaceTerminal(setup);
    const variables = Object.entries(env).map(([name, value]) => `env ${name} ${encodeBytes(utf8(value))}`);
    return { program, declaration, preamble: [`tty ${program.pty.path}`, ...variables] };
  }

  private async launch(setup: Setup, env: Record<string, string>) {
    if (this.failedHandshakes.length >= MOST_FAILED_HANDSHAKES) return this.failedHandshakes[0]!;
    const { command, clock, patience } = this.options;
    const inherited = Object.entries(process.env).filter(([name]) => !WITHHELD.test(name)) as [
      string,
      string,
    ][];
    const whole = { ...Object.fromEntries(inherited), ...this.options.env, ...env };
    const program = new Program(command, whole, setup, clock === 'virtual');
    try {
      const declaration = await readDeclaration(
        async () => (await program.receive(patience, 'handshake')).line,
      );
      this.failedHandshakes = [];
      return { program, declaration };
    } catch (error) {
      try {
        const failure = program.blame(error);
        this.failedHandshakes.push(failure);
        return failure;
      } finally {
        await program.dispose();
      }
    }
  }

  private async finish(program: Program, { blocked, clock }: Playback, reusable: boolean) {
    program.onOutput = undefined;
    const listener = blocked ? clock.blockedOn : program.link.calls;
    listener?.write('end\n');
    if (!listener || !reusable) return program.dispose(listener ? EXIT_GRACE_MS : 0);
    // The scenario is over, so a process that stumbles now is only replaced.
    const ended = program
      .receive(this.options.patience, 'answer to "end"')
      .then(({ line }) => fieldsOf(line, 'ended'));
    this.kept = { program, ended: ended.then(Boolean, () => false) };
  }
}
