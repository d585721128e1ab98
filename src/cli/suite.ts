// run, replay and verify, and the part of record that plays.
import { join } from 'node:path';
import { readText } from '../files/text.js';
import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { buildReport } from '../report/report.js';
import { lanesFor, shareOut, withLookAhead } from '../run/lanes.js';
import { Session } from '../run/session.js';
import type { Mode } from '../run/settings.js';
import { InputError } from '../script/errors.js';
import { type CompiledScenario, idOf } from '../script/scenario.js';
import { bundledFeatures, type FeatureFile, isInside, loadFeatureFiles } from '../suite/feature-files.js';
import { skipped } from '../verdict/plan.js';
import { type Result, toResult } from '../verdict/result.js';
import { filesToPlay } from './failed-in.js';
import { findCauses } from './find-causes.js';
import { type Flags, inShard, settingsOf } from './flags.js';
import { formatOnStdout, isMachineFormat } from './formats.js';
import { announce, breachesOf, conclude, farewells, identityOf, knownFailuresWriter, Tally } from './gate.js';
import { preflight } from './preflight.js';

export interface Played {
  session: Session;
  files: FeatureFile[];
  scenarios: CompiledScenario[];
  results: Result[];
  console: Console;
}

/** A known failure may name a scenario of the bundled suite that this run left out, or one that an earlier edition had. */
function existenceTest(files: FeatureFile[]): (id: string) => boolean {
  const idsOf = (some: FeatureFile[]) => new Set(some.flatMap(({ scenarios }) => scenarios.map(idOf)));
  const loaded = idsOf(files);
  let bundled: Set<string> | undefined;
  const usesBundled = files.some(({ uri }) => isInside(bundledFeatures(), uri));
  const retired = readText(join(bundledFeatures(), 'retired.txt')).split('\n');
  return (id) =>
    loaded.has(id) ||
    (usesBundled && (retired.includes(id) || (bundled ??= idsOf(loadFeatureFiles([]))).has(id)));
}

/** It is a peer dependency, which not every package manager installs. */
const loadCucumber = () =>
  import('./cucumber.js').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ERR_MODULE_NOT_FOUND'
      ? new InputError('--format needs @cucumber/cucumber, 12 or 13; install it beside this package')
      : error;
  });

const STOPPED = skipped('--fail-fast stopped the run');

/** Plays every scenario, and gives each result to `onResult`. None goes unaccounted for. */
async function playAll(
  lanes: Session[],
  scenarios: CompiledScenario[],
  onResult: (result: Result) => boolean,
) {
  let going = true;
  await shareOut(lanes, scenarios, async (session, scenario) => {
    going = onResult(going ? await session.judge(scenario) : toResult(scenario, STOPPED, 'skipped')) && going;
    return true;
  });
}

/** `afterwards` runs before the summary is printed. */
export function suiteCommand(mode: Mode, afterwards?: (played: Played) => Promise<void>) {
  return async (paths: string[], flags: Flags): Promise<number> => {
    const settings = settingsOf(mode, flags);
    const writeReports = reportWriter(flags.report);
    const cucumberFormat = formatOnStdout(flags);
    const console = new Console(isMachineFormat(cucumberFormat) ? process.stderr : process.stdout);
    const session = new Session(settings);
    const sessions = [session];
    try {
      const { files, chosen } = filesToPlay(paths, flags);
      const writeKnownFailures = knownFailuresWriter(flags.writeKnownFailures, console);
      const selected = await preflight(
        chosen,
        flags,
        session.terminals,
        mode === 'replay' || mode === 'verify',
      );
      const scenarios = selected.filter((_, index) => inShard(index, flags));
      if (scenarios.length === 0)
        throw new InputError('no scenario is selected: there are more shards than scenarios');
      const about = await announce(session, console);

      const quiet = cucumberFormat && !isMachineFormat(cucumberFormat);
      const tally = new Tally(quiet ? undefined : console, scenarios.length, flags);
      const count = flags.parallel || (flags.failFast ? 1 : await lanesFor(session, scenarios.length));
      while (sessions.length < count) sessions.push(new Session(settings));
      const lanes = flags.failFast ? sessions : await withLookAhead(sessions);
      const play = (tell?: (result: Result) => void) =>
        playAll(lanes, scenarios, (result) => {
          tell?.(result);
          return tally.add(result);
        });
      await (flags.format ? (await loadCucumber()).throughCucumber(chosen, scenarios, flags, play) : play());

      const { results } = tally;
      await afterwards?.({ session, files, scenarios, results, console });
      const exists = existenceTest(files);
      const isOfFile = (id: string) =>
        files.some(({ scenarios: [first] }) => first && id.startsWith(idOf({ ...first, title: '' })));
      writeKnownFailures(results, about.terms, (id) => !exists(id) && isOfFile(id));
      const { knownFailures } = session;
      const { findings, ...shrinking } = await findCauses(
        session,
        scenarios,
        results,
        flags,
        quiet ? undefined : console,
      );
      for (const result of [
        ...breachesOf(knownFailures, settings.knownFailures, about.terms, exists),
        ...(await farewells(sessions)),
      ])
        tally.add(result);
      const identity = mode === 'record' ? {} : identityOf(mode, selected.map(idOf), knownFailures, flags);
      const report = buildReport({ ...about, ...identity, ...shrinking }, results, findings);
      return conclude(report, writeReports, console, flags);
    } finally {
      await Promise.all(sessions.map((one) => one.close()));
    }
  };
}
