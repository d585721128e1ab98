// run, replay and verify, and the part of record that plays.
import { existsSync } from 'node:fs';
import { writeAtomically } from '../files/atomic.js';
import { readText } from '../files/text.js';
import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { buildReport, exitStatusOf } from '../report/report.js';
import { closeSessions, type Session, sessionFor } from '../run/session.js';
import type { Mode } from '../run/settings.js';
import { InputError } from '../script/errors.js';
import { type CompiledScenario, idOf, placeOf } from '../script/scenario.js';
import { bundledFeatures, type FeatureFile, isInside, loadFeatureFiles } from '../suite/feature-files.js';
import { parseKnownFailures, updateKnownFailures } from '../verdict/known-failures.js';
import { type Result, toResult } from '../verdict/result.js';
import { type Flags, inShard, settingsOf } from './flags.js';
import { formatOnStdout, isMachineFormat } from './formats.js';
import { announce, Tally, unmatchedEntries } from './gate.js';
import { preflight, select } from './preflight.js';

export interface Played {
  session: Session;
  files: FeatureFile[];
  scenarios: CompiledScenario[];
  results: Result[];
  console: Console;
}

/** A known failure may name a scenario of the bundled suite that this run left out. */
function existenceTest(files: FeatureFile[]): (id: string) => boolean {
  const idsOf = (some: FeatureFile[]) => new Set(some.flatMap(({ scenarios }) => scenarios.map(idOf)));
  const loaded = idsOf(files);
  let bundled: Set<string> | undefined;
  const usesBundled = files.some(({ uri }) => isInside(bundledFeatures(), uri));
  return (id) => loaded.has(id) || (usesBundled && (bundled ??= idsOf(loadFeatureFiles([]))).has(id));
}

/** Refuses a malformed file at once, and returns the function that updates it. */
function knownFailuresWriter(path: string, files: FeatureFile[]) {
  const text = existsSync(path) ? readText(path) : '';
  parseKnownFailures(text, path);
  const exists = existenceTest(files);
  const gone = (id: string) =>
    !exists(id) &&
    files.some(({ scenarios: [first] }) => first && id.startsWith(idOf({ ...first, title: '' })));
  return (results: Result[]) => writeAtomically(path, updateKnownFailures(text, path, results, gone));
}

/** `afterwards` runs before the summary is printed. */
export function suiteCommand(mode: Mode, afterwards?: (played: Played) => Promise<void>) {
  return async (paths: string[], flags: Flags): Promise<number> => {
    const settings = settingsOf(mode, flags);
    const writeReports = reportWriter(flags.report);
    const cucumberFormat = formatOnStdout(flags);
    const console = new Console(isMachineFormat(cucumberFormat) ? process.stderr : process.stdout);
    try {
      const session = sessionFor(settings);
      const files = loadFeatureFiles(paths);
      const writeKnownFailures = flags.writeKnownFailures
        ? knownFailuresWriter(flags.writeKnownFailures, files)
        : undefined;
      const selected = await preflight(
        select(files, flags),
        session.terminals,
        mode === 'replay' || mode === 'verify',
      );
      const scenarios = selected.filter((_, index) => inShard(index, flags));
      if (scenarios.length === 0)
        throw new InputError('no scenario is selected: there are more shards than scenarios');
      for (const scenario of scenarios) session.compiled.set(placeOf(scenario), scenario);
      // Cucumber loads while the programs start.
      const [about, { playWithCucumber }] = await Promise.all([
        announce(session, console),
        import('./cucumber.js'),
      ]);

      const tally = new Tally(cucumberFormat && !isMachineFormat(cucumberFormat) ? undefined : console);
      tally.total = scenarios.length;
      await playWithCucumber(files, flags, settings, (result) => tally.add(result));
      const { results } = tally;
      results.push(...unplayed(scenarios, results, flags));
      for (const result of unmatchedEntries(session, existenceTest(files))) {
        results.push(result);
        console.failure(result);
      }

      await afterwards?.({ session, files, scenarios, results, console });
      writeKnownFailures?.(results);
      const report = buildReport(about, results);
      writeReports(report);
      console.summary(report, flags.scores ?? settings.subject !== undefined);
      return exitStatusOf(report);
    } finally {
      await closeSessions();
    }
  };
}

/** No selected scenario may go unaccounted for. */
function unplayed(scenarios: CompiledScenario[], results: Result[], { failFast }: Flags): Result[] {
  const played = new Set(results.map(({ uri, line }) => `${uri}:${line}`));
  const stopped = failFast && results.some(({ status }) => status === 'failed');
  return scenarios
    .filter(({ uri, line }) => !played.has(`${uri}:${line}`))
    .map((scenario) => {
      if (!stopped)
        throw new InputError(`${scenario.uri}:${scenario.line}: Cucumber did not play this scenario`);
      return toResult(
        scenario,
        { outcome: 'skipped', reason: '--fail-fast stopped the run', notTheSubject: true },
        'skipped',
      );
    });
}
