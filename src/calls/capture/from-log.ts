// Replays a log of input to a real program, and records its curses calls.
import { startStandalone } from '../../engine/launch.js';
import { Supervisor } from '../../engine/processes/supervisor.js';
import type { Description } from '../../engine/pty/description.js';
import { supervision } from '../../engine/supervision.js';
import { actionsOf, type Typed } from '../../engine/typing/typed.js';
import { causeOf, type Failure, ProgramError } from '../../scenario/failure.js';
import { defaultSetup, type Setup } from '../../scenario/script.js';
import { CallLog } from './call-log.js';

export interface Run {
  log: CallLog;
  /** How the program ended, if it did so by itself. */
  ending: Failure | undefined;
}

/** Time for a program to start, and at the end for the longest usual escape timer to run out. */
const IDLE_MS = 1500;
const TIMEOUT_MS = 30_000;

async function typeAt(command: string, typed: Typed, description: Description, supervisor?: Supervisor) {
  const log = new CallLog(!supervisor);
  const env = await log.environment();
  const isJob = typed.events.some(({ event }) => event.type === 'resume');
  const setup: Setup = {
    ...defaultSetup(),
    rows: typed.rows,
    columns: typed.columns,
    starts: isJob ? ['job'] : [],
  };
  const playback = startStandalone({ command, description, setup, env, timeout: TIMEOUT_MS, supervisor });
  const { program, terminal, clock } = playback;
  terminal.onEvent = (event) => log.note(event, terminal.now);
  try {
    await clock.pass(IDLE_MS);
    terminal.programStarted();
    await playback.play(actionsOf(typed), { observe: () => ({}) });
    await clock.deliverAll();
    await clock.pass(IDLE_MS);
    const exit = program.host.inbox.relayedExit ?? program.exit;
    return { log, ending: exit && program.failureFrom(new ProgramError(causeOf('exit', exit))) };
  } catch (error) {
    return { log, ending: program.failureFrom(error) };
  } finally {
    await playback.close();
    await supervisor?.stop();
  }
}

/** Under the supervisor the log takes no real time, and the program's timers fall the same way every time. */
export async function runFromLog(
  command: string,
  typed: Typed,
  description: Description,
  say: (text: string) => void,
): Promise<Run> {
  const found = await supervision();
  const run =
    'path' in found ? await typeAt(command, typed, description, new Supervisor(found.path)) : undefined;
  if (run && run.ending?.kind !== 'unseen') return run;
  say(
    `The program is not supervised (${'cause' in found ? found.cause : `it ${run?.ending?.cause}`}), so the log is typed in real time.`,
  );
  return typeAt(command, typed, description);
}
