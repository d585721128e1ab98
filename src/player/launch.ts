// Starts a program on a terminal of its own.
import type { Setup } from '../script/script.js';
import { StandaloneClock } from './clocks/standalone-clock.js';
import { Playback, type Stage } from './playback.js';
import { DirectHost } from './processes/direct-host.js';
import { inheritedEnvironment, type Launch } from './processes/host.js';
import { Program } from './processes/program.js';
import { SupervisedHost, type Supervisor } from './processes/supervisor.js';
import { Surroundings } from './processes/surroundings.js';

export function startProgram<Where extends SupervisedHost | DirectHost>(
  command: string,
  setup: Setup,
  env: Record<string, string>,
  hostFor: (launch: Launch) => Where,
): Program<Where> {
  const surroundings = new Surroundings(setup);
  return new Program(hostFor({ command: surroundings.around(command), size: setup, env }), surroundings);
}

/** A program that speaks no protocol. */
export interface Standalone extends Stage {
  command: string;
  /** How long it may work without a sign of life, in real milliseconds. */
  patience: number;
  /** Without one, time is real. */
  supervisor: Supervisor | undefined;
}

export function startStandalone(options: Standalone): Playback<StandaloneClock> {
  const { command, setup, description, supervisor } = options;
  const own = { ...description.environment('compiled'), TERM: description.name, ...setup.environment };
  const program = startProgram(
    command,
    setup,
    { ...inheritedEnvironment(), ...own, ...options.env },
    (launch) =>
      supervisor ? new SupervisedHost(supervisor, launch, true) : new DirectHost(launch, false, false),
  );
  return new Playback(
    program,
    options,
    (terminal) => new StandaloneClock(program, terminal, options.patience),
  );
}
