import { headerOf, recipeOf } from '../binaries/recipe.js';
import { cFileOf, type Entry, type Target } from '../export/c-file.js';
import { entryOf } from '../export/entries.js';
import { writeAtomically } from '../files/atomic.js';
import type { Declaration } from '../protocol/declaration.js';
import { Console } from '../report/console.js';
import { Session } from '../run/session.js';
import { InputError } from '../script/errors.js';
import { defaultSetup, type Effect, functionsCalled } from '../script/script.js';
import { describeFailure } from '../script/trace.js';
import { loadFeatureFiles } from '../suite/feature-files.js';
import { type Flags, settingsOf } from './flags.js';
import { preflight } from './preflight.js';

/** What the file must know of the library, from the flags and from what `adapter` learnt of it. */
function libraryOf(flags: Flags, declaration: Declaration | undefined, entries: Entry[]) {
  const recipe = recipeOf(declaration ?? {});
  const header = flags.header ?? headerOf(declaration ?? {});
  if (/["<>\n\\]/.test(header))
    throw new InputError('--header: C cannot include a name with a quote, an angle bracket or a backslash');
  const calls = entries.flatMap(({ played }) =>
    typeof played === 'string' ? [] : functionsCalled(played.script),
  );
  const companions = calls.some((name) => name === 'tigetstr' || name === 'unctrl')
    ? recipe?.manner.companions
    : [];
  const manner: Target['manner'] = declaration && {
    ...recipe?.manner,
    observes: declaration.observes as Effect[],
    starts: declaration.starts,
    normalKeypad: declaration.features.includes('normal-keypad'),
  };
  return { header, manner, companions: companions ?? [] };
}

export async function exportScenarios(paths: string[], flags: Flags): Promise<number> {
  const { output } = flags;
  if (!output) throw new InputError('give the file to write, as in --output conformance.c');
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
    const target = {
      ...libraryOf(flags, declaration, entries),
      xterm: await recorded.terminals.describe(defaultSetup().terminal),
      reference: reference.version ? `ncurses ${reference.version}` : 'ncurses',
    };
    writeAtomically(output, cFileOf(entries, target));

    const skipped = entries.filter(({ played }) => typeof played === 'string').length;
    new Console().line(
      `Wrote ${output}: ${entries.length - skipped} scenario(s) to play, and ${skipped} that it skips.`,
    );
    return 0;
  } finally {
    await Promise.all([recorded.close(), live.close()]);
  }
}
