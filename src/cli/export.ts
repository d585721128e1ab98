import { copyFileSync, existsSync } from 'node:fs';
import { cFileOf, type Entry } from '../calls/export/c-file.js';
import { entryOf } from '../calls/export/entries.js';
import { targetOf } from '../calls/export/target.js';
import { runnerFor } from '../calls/runner.js';
import { checkWritable, writeAtomically } from '../files/atomic.js';
import { InputError } from '../files/errors.js';
import { sealed, stateOfFile } from '../files/own-files.js';
import { readText } from '../files/text.js';
import { Console } from '../report/console.js';
import { describeFailure } from '../scenario/failure.js';
import { isBundled, loadFeatureFiles } from '../scenario/features/feature-files.js';
import { defaultSetup } from '../scenario/script.js';
import { type Flags, settingsOf } from './flags.js';
import { preflight } from './preflight.js';

const isStandardOutput = (path: string) => ['/dev/stdout', '/dev/fd/1', '/proc/self/fd/1'].includes(path);

/** Saves a copy of a file before it is overwritten, and returns the copy's path. */
function keepCopy(path: string): string {
  let copy = `${path}.old`;
  while (existsSync(copy)) copy += '.old';
  copyFileSync(path, copy);
  return copy;
}

export async function exportScenarios(paths: string[], flags: Flags): Promise<number> {
  const { output } = flags;
  if (!output) throw new InputError('give the file to write, as in --output conformance.c');
  if (/["<>\n\\]/.test(flags.header ?? ''))
    throw new InputError('--header: C cannot include a name with a quote, an angle bracket or a backslash');
  if (!isStandardOutput(output)) checkWritable(output);
  const standing = isStandardOutput(output) ? 'vacant' : stateOfFile(output);
  const isOfEarlierRelease =
    standing === 'unsealed' && readText(output).slice(0, 200).includes('"curses-conformance export"');
  if (standing === 'edited' || (standing === 'unsealed' && !isOfEarlierRelease))
    throw new InputError(
      `${output} ${standing === 'edited' ? 'has been edited or renamed since export wrote it' : 'was not written by export'}; remove it, or name another file`,
    );
  const console = new Console(isStandardOutput(output) ? process.stderr : process.stdout);
  const files = loadFeatureFiles(paths);
  const recorded = runnerFor({ ...settingsOf('replay', flags), onlyBundled: files.every(isBundled) });
  const live = runnerFor({ ...settingsOf('record', flags), subject: undefined });
  try {
    const scenarios = await preflight(files, flags, recorded.context);
    const { tested, reference } = await recorded.open();
    const declaration = flags.subject ? await tested.declaration() : undefined;
    if (declaration && 'cause' in declaration)
      throw new InputError(`the subject ${describeFailure(declaration)}`);

    const entries: Entry[] = [];
    for (const scenario of scenarios) entries.push(await entryOf(scenario, { recorded, live, declaration }));
    const skipped = entries.filter(({ played }) => typeof played === 'string').length;
    if (skipped === entries.length)
      throw new InputError(
        `${output} is not written, as it would play nothing: ${entries[0]!.id}: ${String(entries[0]!.played)}`,
      );
    const target = targetOf(
      declaration,
      await recorded.terminals.describe(defaultSetup().terminal),
      flags.header,
    );
    const text = cFileOf(entries, target, reference.version ? `ncurses ${reference.version}` : 'ncurses');
    if (isOfEarlierRelease)
      console.line(`Kept the old ${output} as ${keepCopy(output)}, as it may hold your changes.`);
    if (isStandardOutput(output)) process.stdout.write(text);
    else writeAtomically(output, sealed(output, text));

    console.line(
      `Wrote ${output}: ${entries.length - skipped} scenario(s) to play, and ${skipped} that it skips.`,
    );
    return 0;
  } finally {
    await Promise.all([recorded.close(), live.close()]);
  }
}
