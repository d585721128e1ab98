// Types a log at a real program, and takes down its calls.
import type { Description } from '../player/pty/description.js';
import { ProgramError } from '../player/processes/program.js';
import { Standalone } from '../player/standalone.js';
import { Supervisor } from '../player/processes/supervisor.js';
import { supervision } from '../run/supervision.js';
import type { Failure } from '../script/trace.js';
import { CallLog } from './call-log.js';
import type { Typed } from './typed.js';

export interface Run {
  log: CallLog;
  /** How the program ended, if it did so by itself. */
  ending: Pick<Failure, 'cause' | 'output'> | undefined;
}

/** Time for a program to start, and at the end for the longest usual escape timer to run out. */
const SETTLING_MS = 1500;
const PATIENCE_MS = 30_000;

async function typeAt(command: string, typed: Typed, description: Description, supervisor?: Supervisor) {
  const log = new CallLog(!supervisor);
  const env = await log.environment();
  const program = new Standalone({
    command,
    description,
    size: typed,
    env,
    patience: PATIENCE_MS,
    supervisor,
  });
  try {
    let previous = Math.round(typed.events[0]?.at ?? 0) - SETTLING_MS;
    for (const { at, event } of typed.events) {
      await program.wait(Math.round(at) - previous);
      previous = Math.round(at);
      if (program.exit) break;
      log.note(event, program.now);
      await program.deliver(event);
    }
    await program.wait(SETTLING_MS);
    return { log, ending: program.exit ? program.blame(new ProgramError('crash', program.exit)) : undefined };
  } catch (error) {
    return { log, ending: program.blame(error) };
  } finally {
    await program.close();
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
