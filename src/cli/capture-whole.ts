// The command `capture --whole`, which records a session with a whole program as a scenario.
import { basename } from 'node:path';
import { programIn } from '../calls/capture/obstacles.js';
import { withResumptions } from '../engine/typing/typed.js';
import { writeAtomically } from '../files/atomic.js';
import { scenarioOfWhole, typeByHand } from '../programs/capture.js';
import { portableCommand } from '../programs/portable-command.js';
import { ProgramRunner } from '../programs/runner.js';
import type { Failure } from '../scenario/failure.js';
import { writeFeature } from '../scenario/features/feature-text.js';
import type { Capture } from './capture.js';

/** Writes the feature file, and returns how the program ended, if it did. */
export async function captureWhole(
  { output, title, log, description, runner: { context }, notes }: Capture,
  program: string,
): Promise<Failure | undefined> {
  const { command, notes: ofFiles } = portableCommand(program);
  const typed = log ? withResumptions(log) : await typeByHand(command, description);
  const runner = new ProgramRunner(context);
  const { notes: remarks, ...played } = await scenarioOfWhole(
    command,
    typed,
    description,
    context,
    runner,
  ).finally(() => runner.close());
  const about = 'Each look states one thing, and its recording holds the whole screen.';
  writeAtomically(output, writeFeature(basename(programIn(program)), about, [{ title, ...played }]));
  for (const remark of [...ofFiles, ...remarks]) notes.line(remark);
  return played.trace.failure;
}
