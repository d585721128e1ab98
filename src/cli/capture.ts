import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { parseAsciicast } from '../capture/asciicast.js';
import { listen } from '../capture/listen.js';
import { captureScript, mouseReadsOf } from '../capture/script.js';
import { parseTimingLog } from '../capture/timing-log.js';
import { writeAtomically } from '../files/atomic.js';
import { readText } from '../files/text.js';
import { Console } from '../report/console.js';
import { withSessions } from '../run/lanes.js';
import { InputError } from '../script/errors.js';
import { writeFeature } from '../suite/feature-text.js';
import { type Flags, settingsOf } from './flags.js';

function freeName(): string {
  let path = 'capture.feature';
  for (let number = 2; existsSync(path); number++) path = `capture-${number}.feature`;
  return path;
}

export async function capture(_: string[], flags: Flags): Promise<number> {
  const { asciicast, timing, output = freeName() } = flags;
  if (asciicast && timing) throw new InputError('give --asciicast or --timing, not both');
  const source = asciicast ?? timing;
  if (existsSync(output))
    throw new InputError(
      `${output} exists, and a capture cannot be made twice; name another file with --output`,
    );
  if (!source && !process.stdin.isTTY)
    throw new InputError('stdin is not a terminal; run capture in one, or give --asciicast or --timing');
  const imported = asciicast
    ? parseAsciicast(readText(asciicast), asciicast)
    : timing
      ? parseTimingLog(readText(timing), timing, flags.inputLog)
      : undefined;
  const terminal = flags.terminal ?? (imported ? imported.terminal : process.env.TERM);
  if (!terminal)
    throw new InputError(
      `${imported ? `${source} names no terminal` : 'TERM is not set'}; give --terminal NAME`,
    );

  // The oracle and the terminal are checked first, so that nobody types in vain.
  return withSessions(settingsOf('record', flags), 1, async ([session]) => {
    const description = await session!.terminals.describe(terminal);
    new Console(process.stderr).line(
      `Warning: all that is typed is saved in ${output}, passwords included.`,
      'red',
    );
    const typed = imported ?? (await listen(description, flags.mouse));
    if (typed.events.length === 0) throw new InputError('nothing was typed, so nothing was saved');

    const play = async (mouseReads?: Set<number>) => {
      const script = captureScript(typed, terminal, imported ? undefined : process.env.ESCDELAY, mouseReads);
      return { script, trace: (await session!.askOracle(script)).trace };
    };
    const first = await play();
    const mouseReads = mouseReadsOf(first.trace);
    const { script, trace } = mouseReads.size > 0 ? await play(mouseReads) : first;
    const { version } = await session!.oracle();
    const title = source ? `The input of ${basename(source)}` : `Keys typed at ${terminal}`;
    writeAtomically(
      output,
      writeFeature('Captured input', `The values are those of ncurses ${version}.`, [
        { title, script, trace },
      ]),
    );
    new Console().line(`Wrote ${output}. Play it with: curses-conformance run ${output}`);
    return 0;
  });
}
