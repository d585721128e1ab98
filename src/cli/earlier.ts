// --failed-in: what has become of each cause of the earlier run.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../../steps/compile.js';
import { Experiments } from '../causes/experiments.js';
import { scratchFolder } from '../player/processes/scratch.js';
import type { Earlier, Report } from '../report/report.js';
import { Session } from '../run/session.js';
import type { Settings } from '../run/settings.js';
import { draftOf } from '../shrink/drafts.js';
import { loadFeatureFiles } from '../suite/feature-files.js';
import { isDeepStrictEqual } from 'node:util';
import { LEVELS } from '../script/levels.js';
import type { Cause, Finding } from '../verdict/causes.js';
import type { Result } from '../verdict/result.js';
import type { EarlierRun } from './failed-in.js';

const firstDifferenceOf = (result: Result | undefined) =>
  result?.differences?.[0] ?? [result?.outcome, result?.why];

/** What differs in a cause's shortest example now. Undefined if it has none that can be played. */
async function symptomsOfExample({ example, shrunk }: Cause, experiments: Experiments) {
  if (!shrunk) return undefined;
  const path = join(scratchFolder(), 'earlier.feature');
  writeFileSync(path, example);
  const { script } = compile(loadFeatureFiles([path])[0]!.scenarios[0]!);
  return script.setup.command ? undefined : (await experiments.play(draftOf(script), true))?.symptoms;
}

async function withExperiments<Value>(settings: Settings, use: (experiments: Experiments) => Promise<Value>) {
  const session = new Session(settings);
  try {
    return await use(new Experiments(session));
  } finally {
    await session.close();
  }
}

/** A cause may have been shown to break a rule in a scenario that is not played now. That holds while its example fails. */
export function breachesStillShown(
  before: EarlierRun,
  now: Finding[],
  settings: Settings,
): Promise<Finding[]> {
  return withExperiments(settings, async (experiments) => {
    const kept: Finding[] = [];
    for (const cause of before.causes) {
      const alike = now.filter(({ key }) => key === cause.key);
      const isStricter = alike.every(
        ({ level = 'quirk' }) => LEVELS.indexOf(cause.level) < LEVELS.indexOf(level),
      );
      const { scenarios, hidden } = alike.find((one) => !one.hidden) ?? alike[0] ?? {};
      if (scenarios && isStricter && (await symptomsOfExample(cause, experiments))?.length)
        kept.push({ ...cause, scenarios, hidden, violates: [], triedOver: undefined });
    }
    return kept;
  });
}

/**
 * A scenario that a mended bug lets go further may fail for another. So where one still fails,
 * the cause is called mended only if its own shortest example passes.
 */
export async function statesOf(before: EarlierRun, now: Report, settings: Settings): Promise<Earlier[]> {
  const results = new Map(now.results.map((result) => [result.id, result]));
  const stateOf = async (cause: Cause, experiments: Experiments): Promise<Earlier['state']> => {
    const played = cause.scenarios.flatMap((id) => results.get(id) ?? []);
    if (played.every(({ outcome }) => outcome === 'match')) return 'mended';
    if (now.causes.some(({ id }) => id === cause.id)) return 'still fails';
    if ((await symptomsOfExample(cause, experiments))?.length === 0) return 'mended';
    const isAsBefore = (one: Result) =>
      isDeepStrictEqual(firstDifferenceOf(one), firstDifferenceOf(before.failed.get(one.id)));
    return played.some(isAsBefore) ? 'still fails' : 'fails otherwise';
  };
  return withExperiments(settings, async (experiments) => {
    const states: Earlier[] = [];
    for (const cause of before.causes)
      if (cause.scenarios.some((id) => results.has(id) && results.get(id)!.why !== 'stopped'))
        states.push({ id: cause.id, title: cause.title, state: await stateOf(cause, experiments) });
    return states;
  });
}
