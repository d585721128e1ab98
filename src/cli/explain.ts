// After a run with failures: finds their causes, and with --failed-in says what has become of the earlier ones.
import { compile } from '../../steps/compile.js';
import { causesKept, type EarlierRun, statesOf } from '../calls/causes/earlier.js';
import { findCauses } from '../calls/causes/find-causes.js';
import calls from '../calls/kind.js';
import type { Cause } from '../report/causes.js';
import { isScenario } from '../run/kind.js';
import type { Flags } from './flags.js';
import type { Explanation, Run } from './run-plan.js';

export async function explain(
  { session, jobs, results, progress }: Run,
  earlier: EarlierRun | undefined,
  flags: Flags,
): Promise<Explanation> {
  const statesOfEarlier = (found: Cause[]) => statesOf(earlier!, results, found, session.settings, compile);
  const states = flags.cause && earlier?.causes[0]?.shrunk ? await statesOfEarlier([]) : undefined;
  const kept = states && causesKept(earlier!, results, states);
  const { findings, declaration, ...about } = await findCauses(
    () => session.runner(calls),
    jobs.filter(isScenario),
    results,
    { parallel: flags.parallel, known: kept, onProgress: (text) => progress?.status(text) },
  );
  return {
    findings,
    about,
    async amend(report) {
      if (earlier) report.earlier = states ?? (await statesOfEarlier(report.causes));
      // Failures that were not shrunk have no ids to compare.
      if (earlier && !kept)
        report.uncovered = report.causes.map(({ id }) => id).filter((id) => !earlier.ids.includes(id));
      if (!flags.reproducers || !declaration) return;
      progress?.status('Building and running the C programs');
      const { checkReproducers } = await import('../calls/export/check-reproducers.js');
      await checkReproducers(report.causes, report.reproducerHeader!, declaration);
    },
  };
}
