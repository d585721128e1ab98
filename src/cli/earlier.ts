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
import type { Cause } from '../verdict/causes.js';
import type { Result } from '../verdict/result.js';
import type { EarlierRun } from './failed-in.js';

const firstDifferenceOf = (result: Result | undefined) =>
  JSON.stringify(result?.differences?.[0] ?? [result?.outcome, result?.reason]);

async function examplePasses({ example }: Cause, experiments: Experiments): Promise<boolean> {
  const path = join(scratchFolder(), 'earlier.feature');
  writeFileSync(path, example);
  const { script } = compile(loadFeatureFiles([path])[0]!.scenarios[0]!);
  const played = !script.setup.command && (await experiments.play(draftOf(script), true));
  return Boolean(played && played.symptoms.length === 0);
}

/**
 * A scenario that a mended bug lets go further may fail for another. So where one still fails,
 * the cause is called mended only if its own shortest example passes.
 */
export async function statesOf(before: EarlierRun, now: Report, settings: Settings): Promise<Earlier[]> {
  const results = new Map(now.results.map((result) => [result.id, result]));
  const session = new Session(settings);
  const experiments = new Experiments(session);
  const stateOf = async (cause: Cause): Promise<Earlier['state']> => {
    const played = cause.scenarios.flatMap((id) => results.get(id) ?? []);
    if (played.every(({ outcome }) => outcome === 'match')) return 'mended';
    if (now.causes.some(({ id }) => id === cause.id)) return 'still fails';
    if (cause.shrunk && (await examplePasses(cause, experiments))) return 'mended';
    const isAsBefore = (one: Result) =>
      firstDifferenceOf(one) === firstDifferenceOf(before.failed.get(one.id));
    return played.some(isAsBefore) ? 'still fails' : 'fails otherwise';
  };
  try {
    const states: Earlier[] = [];
    for (const cause of before.causes)
      if (cause.scenarios.some((id) => results.has(id) && results.get(id)!.why !== 'stopped'))
        states.push({ id: cause.id, title: cause.title, state: await stateOf(cause) });
    return states;
  } finally {
    await session.close();
  }
}
