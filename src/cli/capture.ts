import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { parseAsciicast } from '../capture/asciicast.js';
import { runByHand } from '../capture/by-hand.js';
import { runFromLog } from '../capture/from-log.js';
import { listen, ownSize } from '../capture/listen.js';
import { scenarioOfRun } from '../capture/program.js';
import { scenarioOfKeys } from '../capture/script.js';
import { parseTimingLog } from '../capture/timing-log.js';
import type { Typed } from '../capture/typed.js';
import { splitFlags } from '../binaries/compiler.js';
import { writeAtomically } from '../files/atomic.js';
import { readText } from '../files/text.js';
import { shellWord } from '../player/processes/shell.js';
import { Console } from '../report/console.js';
import { withSession } from '../run/sessions.js';
import { InputError } from '../script/errors.js';
import { PROGRAM_TAG } from '../script/levels.js';
import { writeFeature } from '../suite/feature-text.js';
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

export async function capture(_: string[], flags: Flags): Promise<number> {
  const { program, output = freeName() } = flags;
  const source = flags.asciicast ?? flags.timing;
  if (existsSync(output))
    throw new InputError(
      `${output} exists, and a capture cannot be made twice; name another file with --output`,
    );
  const log = logOf(flags);
  const terminal = flags.terminal ?? (log ? log.terminal : process.env.TERM);
  if (!terminal)
    throw new InputError(`${log ? `${source} names no terminal` : 'TERM is not set'}; give --terminal NAME`);

  // The oracle and the terminal are checked first, so that nobody types in vain.
  return withSession(settingsOf('record', flags), async (session) => {
    const description = await session.terminals.describe(terminal);
    const notes = new Console(process.stderr);
    notes.line(`Warning: all that is typed is saved in ${output}, passwords included.`, 'red');
    const title = source ? `The input of ${basename(source)}` : `Keys typed at ${terminal}`;
    const about = `The values are those of ncurses ${(await session.oracle()).version}.`;

    if (program) {
      const size = log ?? ownSize();
      const run = await (log
        ? runFromLog(program, log, description, (text) => notes.line(text))
        : runByHand(program, description));
      const { stop, ...played } = await scenarioOfRun(run, description, size, session);
      const early = stop ? `The capture ends early, as ${stop}.` : '';
      const name = basename(splitFlags(program).find((word) => !/^\w+=/.test(word)) ?? 'program');
      writeAtomically(
        output,
        writeFeature(name, `${about} ${early}`, [{ title, tags: [PROGRAM_TAG], ...played }]),
      );
      if (stop) notes.line(early, 'red');
    } else {
      const typed = log ?? (await listen(description, flags.mouse));
      const played = await scenarioOfKeys(typed, terminal, log ? undefined : process.env.ESCDELAY, session);
      writeAtomically(output, writeFeature('Captured input', about, [{ title, ...played }]));
    }
    new Console().line(`Wrote ${output}. Play it with: curses-conformance run ${shellWord(output)}`);
    return 0;
  });
}
