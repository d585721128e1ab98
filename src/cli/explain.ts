// After a run with failures: finds their causes, and with --failed-in says what has become of the earlier ones.
import { compile } from '../../steps/compile.js';
import { type EarlierRun, statesOf, uncoveredIn } from '../calls/causes/earlier.js';
import { findCauses } from '../calls/causes/find-causes.js';
import calls from '../calls/kind.js';
import { isScenario } from '../run/kind.js';
import type { Flags } from './flags.js';
import type { Explanation, Run } from './run-plan.js';

export async function explain(
  { session, jobs, results, progress }: Run,
  earlier: EarlierRun | undefined,
  flags: Flags,
): Promise<Explanation> {
  const { findings, declaration, ...about } = await findCauses(
    () => session.runner(calls),
    jobs.filter(isScenario),
    results,
    { parallel: flags.parallel, compile, onProgress: (text) => progress?.status(text) },
  );
  return {
    findings,
    about,
    async amend(report) {
      if (earlier) {
        report.earlier = await statesOf(earlier, results, session.settings, compile);
        report.uncovered = uncoveredIn(earlier, report.causes, results);
      }
      if (!flags.reproducers || !declaration) return;
      const { checkReproducers } = await import('../calls/export/check-reproducers.js');
      await checkReproducers(report.causes, report.reproducerHeader!, declaration, (text) =>
        progress?.status(text),
      );
    },
  };
}
