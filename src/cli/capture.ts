import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { parseAsciicast } from '../engine/typing/asciicast.js';
import { runByHand } from '../engine/typing/by-hand.js';
import { CallLog } from '../calls/capture/call-log.js';
import { type Run, runFromLog } from '../calls/capture/from-log.js';
import { listen, ownSize } from '../engine/typing/listen.js';
import { checkTraceable, programIn } from '../calls/capture/obstacles.js';
import { portableCommand } from '../programs/portable-command.js';
import { scenarioOfRun } from '../calls/capture/program.js';
import { scenarioOfKeys } from '../calls/capture/script.js';
import { parseTimingLog } from '../engine/typing/timing-log.js';
import { type Typed, withResumptions } from '../engine/typing/typed.js';
import { scenarioOfWhole, typeByHand } from '../programs/capture.js';
import { checkWritable, writeAtomically } from '../files/atomic.js';
import { readText } from '../files/text.js';
import { shellWord } from '../engine/processes/shell.js';
import { Description } from '../engine/pty/description.js';
import { Console } from '../report/console.js';
import { Session } from '../run/session.js';
import { InputError } from '../files/errors.js';
import { exitOf } from '../scenario/failure.js';
import { PROGRAM_TAG } from '../scenario/levels.js';
import { writeFeature } from '../scenario/features/feature-text.js';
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

interface Capture {
  output: string;
  title: string;
  log: Typed | undefined;
  description: Description;
  session: Session;
  notes: Console;
}

const aboutOracle = async (session: Session) =>
  `The values are those of ncurses ${(await session.oracle()).version}.`;

/** Each way of capturing writes the file, and returns how the program ended, if there is one and it did. */
async function captureKeys(
  { output, title, log, description, session }: Capture,
  flags: Flags,
): Promise<undefined> {
  const typed = log ?? (await listen(description, flags.mouse));
  const played = await scenarioOfKeys(
    typed,
    description.name,
    log ? undefined : process.env.ESCDELAY,
    session,
  );
  writeAtomically(output, writeFeature('Captured input', await aboutOracle(session), [{ title, ...played }]));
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

async function captureCalls({ output, title, log, description, session, notes }: Capture, program: string) {
  const size = log ?? ownSize();
  const run = await (log
    ? runFromLog(program, withResumptions(log), description, (text) => notes.line(text))
    : runTraced(program, description));
  const { stop, ...played } = await scenarioOfRun(run, description, size, session);
  const early = stop ? `The capture ends early, as ${stop}.` : '';
  const about = `${await aboutOracle(session)} ${early}`;
  writeAtomically(
    output,
    writeFeature(basename(programIn(program)), about, [{ title, tags: [PROGRAM_TAG], ...played }]),
  );
  if (stop) notes.line(early, 'red');
  return run.ending;
}

async function captureWhole({ output, title, log, description, session, notes }: Capture, program: string) {
  const command = portableCommand(program);
  const typed = log ? withResumptions(log) : await typeByHand(command, description);
  const { notes: remarks, ...played } = await scenarioOfWhole(command, typed, description, session);
  const about = 'Each look states one thing, and its recording holds the whole screen.';
  writeAtomically(output, writeFeature(basename(programIn(program)), about, [{ title, ...played }]));
  for (const remark of remarks) notes.line(remark);
  return played.trace.failure;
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
  const session = new Session({ ...settingsOf('record', flags), onlyCommands: whole });
  try {
    if (!whole) await session.open();
    const description = await session.terminals.describe(terminal);
    const notes = new Console(process.stderr);
    notes.line(`Warning: all that is typed is saved in ${output}, passwords included.`, 'red');
    const title = source ? `The input of ${basename(source)}` : `Keys typed at ${terminal}`;
    const one = { output, title, log, description, session, notes };
    const ending = await (program
      ? (whole ? captureWhole : captureCalls)(one, program)
      : captureKeys(one, flags));

    const next = whole
      ? 'Record its screens with: curses-conformance record'
      : 'Play it with: curses-conformance run';
    new Console().line(`Wrote ${output}. ${next} ${shellWord(output)}`);
    const signal = exitOf(ending)?.signal;
    const hasFailed = signal ? !['SIGINT', 'SIGHUP', 'SIGTERM'].includes(signal) : ending && !exitOf(ending);
    if (hasFailed) notes.line(`The program ${ending!.cause}. The scenario has what came before that.`, 'red');
    return hasFailed ? 1 : 0;
  } finally {
    await session.close();
  }
}
