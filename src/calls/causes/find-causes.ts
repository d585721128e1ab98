// Decides whether a run's failures can be shrunk, and has them shrunk.
import { messageOf } from '../../files/errors.js';
import type { Finding } from '../../report/causes.js';
import { type About, inOrder } from '../../report/report.js';
import { laneCountFor } from '../../run/lanes.js';
import { BASELINE } from '../../run/store/format.js';
import { isFatal, type Result, wasJudged } from '../../run/verdict/result.js';
import { type Compile, type CompiledScenario, placeOf, USUAL_KIND } from '../../scenario/scenario.js';
import { defaultSetup } from '../../scenario/script.js';
import { patchOfSubject } from '../applicability.js';
import { cHeaderOf } from '../export/c-file.js';
import { targetOf } from '../export/target.js';
import type { Declaration } from '../protocol/declaration.js';
import type { CallsRunner } from '../runner.js';
import type { FailedScenario } from './search.js';
import { knownChangeBehind } from './upstream.js';

/** Shrinking a failure takes as long as playing this many scenarios. */
const COST_OF_A_FAILURE = 12;

/** The lanes of a search share one player, which more of them would only wait for. */
const MOST_LANES = 3;

interface Search extends Pick<About, 'shrunkAgainst' | 'reproducerHeader' | 'notices'> {
  findings?: Finding[];
  declaration?: Declaration;
}

interface SearchOptions {
  parallel: number | undefined;
  compile: Compile;
  onProgress(text: string): void;
}

export async function findCauses(
  openRunner: () => Promise<CallsRunner>,
  scenarios: CompiledScenario[],
  results: Result[],
  { parallel, compile, onProgress }: SearchOptions,
): Promise<Search> {
  const byPlace = new Map(scenarios.map((scenario) => [placeOf(scenario), scenario]));
  // A dialect has no reference, and real time would give another answer on another day.
  const failures = inOrder(results)
    .filter(
      ({ status, symptoms, notTheSubject, inRealTime }) =>
        status === 'failed' && symptoms?.length && !notTheSubject && !inRealTime,
    )
    .map((result) => ({ result, scenario: byPlace.get(`${result.uri}:${result.line}`) }) as FailedScenario);
  // A dialect's failure is only ever matched with the bugs that others have shown.
  if (failures.every(({ result }) => result.manual)) return {};
  // A subject that never starts has nothing to shrink.
  if (failures.every(({ result }) => result.neverStarted)) return {};
  const runner = await openRunner();
  if (runner.settings.shrink === false || !['run', 'replay'].includes(runner.settings.mode)) return {};
  const { tested, reference } = await runner.open();
  const [declaration, { source }] = [await tested.declaration(), await tested.timing()];
  if ('cause' in declaration || source === 'real' || reference.version === BASELINE) return {};

  const [patch, upstream, rest] = [patchOfSubject(declaration), [] as Finding[], [] as FailedScenario[]];
  for (const failure of failures) {
    const known =
      patch &&
      patch !== reference.patch &&
      !failure.result.manual &&
      (await knownChangeBehind(runner, failure, patch));
    if (known) upstream.push(known);
    else rest.push(failure);
  }

  const { searchForCauses } = await import('./search.js');
  const lanes = Math.min(MOST_LANES, parallel || laneCountFor(rest.length * COST_OF_A_FAILURE, 'supervised'));
  const controls = inOrder(results).flatMap((result) => {
    const { script, kind } = byPlace.get(`${result.uri}:${result.line}`) ?? {};
    const { manual, inRealTime, symptoms = [] } = result;
    const isUsable =
      script && kind === USUAL_KIND && wasJudged(result) && !manual && !inRealTime && !symptoms.some(isFatal);
    return isUsable ? { script, differences: symptoms.length } : [];
  });
  const plan = { settings: runner.settings, lanes, controls, compile, onProgress };
  const findings = rest.length > 0 ? await searchForCauses(plan, rest).catch(messageOf) : [];
  // The run's verdicts stand without the search.
  if (typeof findings === 'string')
    return {
      notices: [
        `The search for causes was given up (${findings.split('\n')[0]}), so failures go by their first difference.`,
      ],
    };
  return {
    findings: [...findings, ...upstream],
    declaration,
    shrunkAgainst: (await runner.forExperiments()).reference.title,
    reproducerHeader: cHeaderOf(
      targetOf(declaration, await runner.terminals.describe(defaultSetup().terminal)),
    ),
  };
}
