// Starts a program on a terminal of its own.
import type { Setup } from '../scenario/script.js';
import { applyStty } from '../scenario/stty.js';
import { setTermios } from '../terminal/system/termios.js';
import { StandaloneClock } from './clocks/standalone-clock.js';
import { Playback, type StartState } from './playback.js';
import { DirectHost } from './processes/direct-host.js';
import { inheritedEnvironment, type Launch } from './processes/host.js';
import { Program } from './processes/program.js';
import { shellWord } from './processes/shell.js';
import { StartupMode } from './processes/startup-mode.js';
import { SupervisedHost, type Supervisor } from './processes/supervisor.js';

export function startProgram<Where extends SupervisedHost | DirectHost>(
  command: string,
  setup: Setup,
  env: Record<string, string>,
  hostFor: (launch: Launch) => Where,
  folder?: string,
): Program<Where> {
  const startupMode = new StartupMode(setup);
  const text =
    (folder ? `cd ${shellWord(folder)} || exit 126; unset OLDPWD\n` : '') + startupMode.around(command);
  const host = hostFor({ command: text, size: setup, env });
  startupMode.letStart(() => setTermios(host.pty.master, applyStty(setup.stty)));
  return new Program(host, startupMode);
}

/** A program that speaks no protocol. */
export interface Standalone extends StartState {
  command: string;
  /** The program's working directory and base environment. Default: this process's. */
  folder?: string;
  inherited?: Record<string, string | undefined>;
  /** How long it may work without a sign of life, in real milliseconds. */
  timeout: number;
  /** The simulated start date, in seconds since 1970. If it is given, the program's random bytes are fixed too. */
  time?: number;
  /** The format of the recording that the play is compared with. Format 2 is played by the rules that it was made under. */
  format?: number | undefined;
  /** The program gets only TERM, and not the description itself. */
  findsDescription?: boolean | undefined;
  /** The supervisor that simulates time, or undefined for real time. */
  supervisor: Supervisor | undefined;
}

export function startStandalone(options: Standalone): Playback<StandaloneClock> {
  const { command, setup, description, supervisor } = options;
  const supplied = options.findsDescription ? {} : description.environment('compiled');
  const own = { ...supplied, TERM: description.name, ...setup.environment };
  const env = { ...(options.inherited ?? inheritedEnvironment()), ...own, ...options.env } as Record<
    string,
    string
  >;
  const hostFor = (launch: Launch) =>
    supervisor
      ? new SupervisedHost(supervisor, launch, { time: options.time, isFormat2: options.format === 2 })
      : new DirectHost(launch, false, false);
  const program = startProgram(command, setup, env, hostFor, options.folder);
  return new Playback(
    program,
    options,
    (terminal) => new StandaloneClock(program, terminal, options.timeout),
  );
}
