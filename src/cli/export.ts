import { cFileOf, type Entry } from '../export/c-file.js';
import { entryOf } from '../export/entries.js';
import { targetOf } from '../export/target.js';
import { writeAtomically } from '../files/atomic.js';
import { Console } from '../report/console.js';
import { Session } from '../run/session.js';
import { InputError } from '../script/errors.js';
import { describeFailure } from '../script/failure.js';
import { defaultSetup } from '../script/script.js';
import { loadFeatureFiles } from '../suite/feature-files.js';
import { type Flags, settingsOf } from './flags.js';
import { preflight } from './preflight.js';

export async function exportScenarios(paths: string[], flags: Flags): Promise<number> {
  const { output } = flags;
  if (!output) throw new InputError('give the file to write, as in --output conformance.c');
  if (/["<>\n\\]/.test(flags.header ?? ''))
    throw new InputError('--header: C cannot include a name with a quote, an angle bracket or a backslash');
  const recorded = new Session(settingsOf('replay', flags));
  const live = new Session({ ...settingsOf('record', flags), subject: undefined });
  try {
    const scenarios = await preflight(loadFeatureFiles(paths), flags, recorded.terminals, true);
    const { tested, reference } = await recorded.open();
    const declaration = flags.subject ? await tested.declaration() : undefined;
    if (declaration && 'cause' in declaration)
      throw new InputError(`the subject ${describeFailure(declaration)}`);

    const entries: Entry[] = [];
    for (const scenario of scenarios) entries.push(await entryOf(scenario, { recorded, live, declaration }));
    const target = targetOf(
      declaration,
      await recorded.terminals.describe(defaultSetup().terminal),
      flags.header,
    );
    writeAtomically(
      output,
      cFileOf(entries, target, reference.version ? `ncurses ${reference.version}` : 'ncurses'),
    );

    const skipped = entries.filter(({ played }) => typeof played === 'string').length;
    new Console().line(
      `Wrote ${output}: ${entries.length - skipped} scenario(s) to play, and ${skipped} that it skips.`,
    );
    return 0;
  } finally {
    await Promise.all([recorded.close(), live.close()]);
  }
}
