// --failed-in: what has become of each cause of the earlier run.
import type { Cause } from '../../report/causes.js';
import { type Earlier, failedIn } from '../../report/report.js';
import type { Settings } from '../../run/settings.js';
import { type Difference, isFatal, type Result, wasJudged } from '../../run/verdict/result.js';
import { BLOCKS } from '../../scenario/observations.js';
import type { Compile } from '../../scenario/scenario.js';
import { draftOf } from '../../scenario/shrink/drafts.js';
import { compileText } from './example-text.js';
import { Experiments, RunnerPool } from './experiments.js';
import { hasValue, textOfPart } from './parts.js';

export interface EarlierRun {
  failed: Map<string, Result>;
  /** Those that are to be played again. */
  causes: Cause[];
}

/** A port may vary by itself, so an example must pass this often to count as mended. */
const PASSING_PLAYS = 3;

/** The differences of a failure that belong to a cause. Without a search, that is the first. */
function differencesOf(cause: Cause, result: Result): Difference[] {
  const own = cause.differences?.filter(({ scenario }) => scenario === result.id);
  if (own && result.symptoms) return own.flatMap(({ symptom }) => result.symptoms![symptom] ?? []);
  // A difference has all of the terminal's modes, and a symptom only the wrong ones. Earlier releases have no symptoms.
  return cause.hidden ? [] : [result.differences?.[0] ?? [], result.symptoms?.[0] ?? []].flat();
}

/** Whether a result has a difference with the same wrong value at the same call of the same step. */
const hasDifference = (
  { differences = [], symptoms = [] }: Result,
  { step, action, facet, got }: Difference,
) =>
  [...differences, ...symptoms].some(
    (one) => one.step === step && one.action === action && one.facet === facet && one.got === got,
  );

/** Whether one of the differences that a cause has in `own` is also in `other`, a result of the same scenario in another run. */
function isShared(cause: Cause, own: Result, other: Result | undefined): boolean {
  if (!other || other.outcome === 'match') return false;
  if (!own.differences) return own.outcome === other.outcome && own.why === other.why;
  return differencesOf(cause, own).some((difference) => hasDifference(other, difference));
}

/** The ids of the causes that have no difference which the earlier run had. */
export function uncoveredIn(before: EarlierRun, causes: Cause[], results: Result[]): string[] {
  const now = failedIn(results);
  const isOld = (cause: Cause) =>
    [...cause.scenarios, ...(cause.differences ?? []).map(({ scenario }) => scenario)].some((id) =>
      isShared(cause, now.get(id)!, before.failed.get(id)),
    );
  return causes.filter((cause) => !isOld(cause)).map(({ id }) => id);
}

/** By the one difference that the cause's example was made to show. Undefined if it has no example that can be played. */
async function stateOfExample(
  { example, shows }: Cause,
  pool: RunnerPool,
  compile: Compile,
): Promise<Earlier['state'] | undefined> {
  if (!shows) return undefined;
  const experiment = await new Experiments(pool).play(draftOf(compileText(example, compile).script), true);
  if (!experiment) return undefined;
  const stop = experiment.symptoms.find(
    (one) => one.index <= shows.index && (isFatal(one) || one.got === BLOCKS),
  );
  if (isFatal(shows)) return !stop ? 'mended' : stop.got === shows.got ? 'still fails' : 'fails otherwise';
  const [reference = {}, subject = {}] = experiment.sides.map(
    ({ observations }) => observations[shows.index]?.facets,
  );
  if (hasValue(subject, shows, shows.got)) return 'still fails';
  return stop || textOfPart(subject, shows) !== textOfPart(reference, shows) ? 'fails otherwise' : 'mended';
}

/**
 * A cause is mended if none of its differences is left, and its example passes. Its scenarios may still fail for other bugs.
 * This run's own causes play no part, so the answer is the same with --cause and with --no-shrink.
 */
export async function statesOf(
  before: EarlierRun,
  now: Result[],
  settings: Settings,
  compile: Compile,
): Promise<Earlier[]> {
  const results = new Map(now.map((result) => [result.id, result]));
  const pool = new RunnerPool(settings, 1);
  const stateOf = async (cause: Cause): Promise<Earlier['state']> => {
    const played = cause.scenarios.flatMap((id) => results.get(id) ?? []);
    if (played.some((one) => isShared(cause, before.failed.get(one.id)!, one))) return 'still fails';
    if (played.some((one) => !wasJudged(one))) return 'not judged';
    let state: Earlier['state'] | undefined = 'mended';
    for (let play = 0; play < PASSING_PLAYS && state === 'mended'; play++)
      state = await stateOfExample(cause, pool, compile);
    if (played.some(({ outcome }) => outcome !== 'match')) return state ?? 'fails otherwise';
    // Without an example, only all of its scenarios can show that it is gone.
    return state ?? (played.length < cause.scenarios.length ? 'not judged' : 'mended');
  };
  try {
    const states: Earlier[] = [];
    for (const cause of before.causes)
      if (cause.scenarios.some((id) => results.has(id) && results.get(id)!.why !== 'stopped'))
        states.push({ id: cause.id, title: cause.title, state: await stateOf(cause) });
    return states;
  } finally {
    await pool.close();
  }
}
