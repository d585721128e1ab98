// --failed-in: what has become of each cause of the earlier run.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { scratchFolder } from '../../engine/processes/scratch.js';
import type { Cause, Finding } from '../../report/causes.js';
import type { Earlier } from '../../report/report.js';
import type { Settings } from '../../run/settings.js';
import { isFatal, type Result, wasJudged } from '../../run/verdict/result.js';
import { loadFeatureFiles } from '../../scenario/features/feature-files.js';
import { BLOCKS } from '../../scenario/observations.js';
import type { Compile } from '../../scenario/scenario.js';
import { draftOf } from '../../scenario/shrink/drafts.js';
import { runnerFor } from '../runner.js';
import { Experiments } from './experiments.js';

export interface EarlierRun {
  failed: Map<string, Result>;
  /** Those that are to be played again. */
  causes: Cause[];
  /** The ids of all its causes. */
  ids: string[];
}

const firstDifferenceOf = (result: Result | undefined) =>
  result?.differences?.[0] ?? [result?.outcome, result?.why];

const failsAsBefore = (before: EarlierRun, now: Result) =>
  isDeepStrictEqual(firstDifferenceOf(now), firstDifferenceOf(before.failed.get(now.id)));

/** A port may vary by itself, so an example must pass this often to count as mended. */
const PASSING_PLAYS = 3;

/** With --cause nothing is shrunk again, so that the answer is quick. Unless it is mended, the cause keeps the scenarios that fail as they did. */
export function causesKept(before: EarlierRun, results: Result[], states: Earlier[]): Finding[] {
  const same = results
    .filter((one) => one.status === 'failed' && failsAsBefore(before, one))
    .map(({ id }) => id);
  return before.causes.flatMap((cause) => {
    const [scenarios = [], violates = []] = [cause.scenarios, cause.violates].map((ids) =>
      ids.filter((id) => same.includes(id)),
    );
    const isMended = states.some(({ id, state }) => id === cause.id && state === 'mended');
    return scenarios.length > 0 && !cause.hidden && !isMended
      ? { ...cause, scenarios, violates, triedOver: undefined }
      : [];
  });
}

/** By the one difference that the cause's example was made to show. Undefined if it has no example that can be played. */
async function stateOfExample(
  { example, shows }: Cause,
  experiments: Experiments,
  compile: Compile,
): Promise<Earlier['state'] | undefined> {
  if (!shows) return undefined;
  const path = join(scratchFolder(), 'earlier.feature');
  writeFileSync(path, example);
  const { script } = compile(loadFeatureFiles([path])[0]!.scenarios[0]!);
  const symptoms = (await experiments.play(draftOf(script), true))?.symptoms;
  if (!symptoms) return undefined;
  const own = symptoms.find(
    ({ index, facet, part }) => index === shows.index && facet === shows.facet && part === shows.part,
  );
  if (own) return own.got === shows.got ? 'still fails' : 'fails otherwise';
  const isCutShort = symptoms.some((one) => one.index <= shows.index && (isFatal(one) || one.got === BLOCKS));
  return isCutShort ? 'fails otherwise' : 'mended';
}

/**
 * A scenario that a mended bug lets go further may fail for another. So where one still fails, the example decides.
 * `found` are the causes that this run's own search has found, if there was one.
 */
export async function statesOf(
  before: EarlierRun,
  now: Result[],
  found: Cause[],
  settings: Settings,
  compile: Compile,
): Promise<Earlier[]> {
  const results = new Map(now.map((result) => [result.id, result]));
  const runner = runnerFor(settings);
  const stateOf = async (cause: Cause): Promise<Earlier['state']> => {
    const played = cause.scenarios.flatMap((id) => results.get(id) ?? []);
    if (played.some((one) => !wasJudged(one)))
      return played.some((one) => failsAsBefore(before, one)) ? 'still fails' : 'not judged';
    const allPass = played.every(({ outcome }) => outcome === 'match');
    if (!allPass && found.some(({ id }) => id === cause.id)) return 'still fails';
    let state: Earlier['state'] | undefined = 'mended';
    for (let play = 0; play < PASSING_PLAYS && state === 'mended'; play++)
      state = await stateOfExample(cause, new Experiments(runner), compile);
    // Without an example, only all of its scenarios can show that it is gone.
    if (allPass && !state && played.length < cause.scenarios.length) return 'not judged';
    if (allPass) return state === 'still fails' ? state : 'mended';
    return state ?? (played.some((one) => failsAsBefore(before, one)) ? 'still fails' : 'fails otherwise');
  };
  try {
    const states: Earlier[] = [];
    for (const cause of before.causes)
      if (cause.scenarios.some((id) => results.has(id) && results.get(id)!.why !== 'stopped'))
        states.push({ id: cause.id, title: cause.title, state: await stateOf(cause) });
    return states;
  } finally {
    await runner.close();
  }
}
