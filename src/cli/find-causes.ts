// Decides whether a run's failures can be shrunk, and has them shrunk.
import { availableParallelism } from 'node:os';
import type { FailedScenario } from '../calls/causes/lane.js';
import { cHeaderOf } from '../calls/export/c-file.js';
import { targetOf } from '../calls/export/target.js';
import type { Declaration } from '../calls/protocol/declaration.js';
import { BASELINE } from '../run/store/format.js';
import type { Console } from '../report/console.js';
import { type About, inOrder } from '../report/report.js';
import type { Session } from '../run/session.js';
import { messageOf } from '../files/errors.js';
import { type CompiledScenario, placeOf } from '../scenario/scenario.js';
import { defaultSetup } from '../scenario/script.js';
import type { Finding } from '../report/causes.js';
import type { Result } from '../run/verdict/result.js';
import type { Flags } from './flags.js';

/** Starting a lane's programs costs about as much as shrinking this many failures. */
const FAILURES_A_LANE = 25;

interface Search extends Pick<About, 'shrunkAgainst' | 'reproducerHeader'> {
  findings?: Finding[];
  declaration?: Declaration;
  /** Why the search was given up. The run's verdicts stand without it. */
  trouble?: string;
}

export async function findCauses(
  session: Session,
  scenarios: CompiledScenario[],
  results: Result[],
  flags: Flags,
  console: Console | undefined,
  /** Takes the place of a search. */
  known?: Finding[],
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
  const hasLeads = failures.some(({ result }) => !result.manual);
  if (!hasLeads || flags.shrink === false || !['run', 'replay'].includes(session.settings.mode)) return {};
  const { tested, reference } = await session.open();
  const [declaration, { source }] = [await tested.declaration(), await tested.timing()];
  if ('cause' in declaration || source === 'real' || reference.version === BASELINE) return {};

  const { searchForCauses } = await import('../calls/causes/search.js');
  const lanes =
    flags.parallel || Math.min(availableParallelism() + 1, Math.ceil(failures.length / FAILURES_A_LANE));
  const findings =
    known ??
    (await searchForCauses(session.settings, lanes, failures, (text) => console?.status(text)).catch(
      messageOf,
    ));
  if (typeof findings === 'string')
    return {
      trouble: `The search for causes was given up (${findings.split('\n')[0]}), so failures go by their first difference.`,
    };
  return {
    findings,
    declaration,
    shrunkAgainst: (await session.forExperiments()).reference.title,
    reproducerHeader: cHeaderOf(
      targetOf(declaration, await session.terminals.describe(defaultSetup().terminal)),
    ),
  };
}
