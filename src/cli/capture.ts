import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { CallLog } from '../calls/capture/call-log.js';
import { type Run, runFromLog } from '../calls/capture/from-log.js';
import { checkTraceable, programIn } from '../calls/capture/obstacles.js';
import { scenarioOfRun } from '../calls/capture/program.js';
import { scenarioOfKeys } from '../calls/capture/script.js';
import { type CallsRunner, runnerFor } from '../calls/runner.js';
import { shellWord } from '../engine/processes/shell.js';
import type { Description } from '../engine/pty/description.js';
import { parseAsciicast } from '../engine/typing/asciicast.js';
import { runByHand } from '../engine/typing/by-hand.js';
import { listen, ownSize } from '../engine/typing/listen.js';
import { parseTimingLog } from '../engine/typing/timing-log.js';
import { type Typed, withResumptions } from '../engine/typing/typed.js';
import { checkWritable, writeAtomically } from '../files/atomic.js';
import { InputError } from '../files/errors.js';
import { readText } from '../files/text.js';
import { Console } from '../report/console.js';
import { exitOf, type Failure } from '../scenario/failure.js';
import { writeFeature } from '../scenario/features/feature-text.js';
import { PROGRAM_TAG } from '../scenario/levels.js';
import { type Flags, settingsOf } from './flags.js';

function freeName(): string {
  let path = 'capture.feature';
  for (let number = 2; existsSync(path); number++) path = `capture-${number}.feature`;
  return path;
}

function logOf({ asciicast, timing, inputLog }: Flags): Typed | undefined {
  if (asciicast && timing) throw new InputError('give --asciicast or --timing, not both');
  if (asciicast) return parseAsciicast(readText(asciicast), asciicast);
  if (timing) return parseTimingLog(readText(timing), timing, inputLog);
  if (process.stdin.isTTY) return undefined;
  throw new InputError('stdin is not a terminal; run capture in one, or give --asciicast or --timing');
}

export interface Capture {
  output: string;
  title: string;
  log: Typed | undefined;
  description: Description;
  runner: CallsRunner;
  notes: Console;
}

const aboutOracle = async (runner: CallsRunner) =>
  `The values are those of ncurses ${(await runner.oracle()).version}.`;

/** Each capture function writes the feature file. If it ran a program that ended, it returns how. */
async function captureKeys(
  { output, title, log, description, runner }: Capture,
  flags: Flags,
): Promise<undefined> {
  const typed = log ?? (await listen(description, flags.mouse));
  const played = await scenarioOfKeys(
    typed,
    description.name,
    log ? undefined : process.env.ESCDELAY,
    runner,
  );
  writeAtomically(output, writeFeature('Captured input', await aboutOracle(runner), [{ title, ...played }]));
}

async function runTraced(command: string, description: Description): Promise<Run> {
  const log = new CallLog(true);
  return {
    log,
    ending: await runByHand({
      command,
      description,
      env: await log.environment(),
      onEvent: (event) => log.note(event),
    }),
  };
}

async function captureCalls({ output, title, log, description, runner, notes }: Capture, program: string) {
  const size = log ?? ownSize();
  const run = await (log
    ? runFromLog(program, withResumptions(log), description, (text) => notes.line(text))
    : runTraced(program, description));
  const { stop, ...played } = await scenarioOfRun(run, description, size, runner);
  const early = stop ? `The capture ends early, as ${stop}.` : '';
  const about = `${await aboutOracle(runner)} ${early}`;
  writeAtomically(
    output,
    writeFeature(basename(programIn(program)), about, [{ title, tags: [PROGRAM_TAG], ...played }]),
  );
  if (stop) notes.line(early, 'red');
  return run.ending;
}

export async function capture(_: string[], flags: Flags): Promise<number> {
  const { program, whole, output = freeName() } = flags;
  if (whole && !program) throw new InputError('--whole needs the program, as in --program "nano notes.txt"');
  if (program && !whole) checkTraceable(program);
  const source = flags.asciicast ?? flags.timing;
  if (existsSync(output))
    throw new InputError(
      `${output} exists, and a capture cannot be made twice; name another file with --output`,
    );
  const log = logOf(flags);
  const terminal = flags.terminal ?? (log ? log.terminal : process.env.TERM);
  if (!terminal)
    throw new InputError(`${log ? `${source} names no terminal` : 'TERM is not set'}; give --terminal NAME`);

  // The output, the oracle and the terminal are checked first, so that nobody types in vain.
  checkWritable(output);
  const runner = runnerFor(settingsOf('record', flags));
  try {
    if (!whole) await runner.open();
    const description = await runner.terminals.describe(terminal);
    const notes = new Console(process.stderr);
    notes.line(`Warning: all that is typed is saved in ${output}, passwords included.`, 'red');
    const title = source ? `The input of ${basename(source)}` : `Keys typed at ${terminal}`;
    const one = { output, title, log, description, runner, notes };
    let ending: Failure | undefined;
    if (whole) ending = await (await import('./capture-whole.js')).captureWhole(one, program!);
    if (!whole) ending = await (program ? captureCalls(one, program) : captureKeys(one, flags));

    const next = whole
      ? 'Record its screens with: curses-conformance record'
      : 'Play it with: curses-conformance run';
    new Console().line(`Wrote ${output}. ${next} ${shellWord(output)}`);
    const signal = exitOf(ending)?.signal;
    const hasFailed = signal ? !['SIGINT', 'SIGHUP', 'SIGTERM'].includes(signal) : ending && !exitOf(ending);
    if (hasFailed) notes.line(`The program ${ending!.cause}. The scenario has what came before that.`, 'red');
    return hasFailed ? 1 : 0;
  } finally {
    await runner.close();
  }
}
