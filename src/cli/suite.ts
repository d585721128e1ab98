// run, replay and verify, and the part of record that plays.
import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { buildReport } from '../report/report.js';
import { playInLanes } from '../run/lanes.js';
import { Session } from '../run/session.js';
import { judgingLanes, workOf } from '../run/sessions.js';
import type { Mode } from '../run/settings.js';
import { InputError } from '../files/errors.js';
import type { Failure } from '../scenario/failure.js';
import { COMMAND_TAG } from '../scenario/levels.js';
import { type CompiledScenario, idOf } from '../scenario/scenario.js';
import type { FeatureFile } from '../scenario/features/feature-files.js';
import { existenceTest } from '../scenario/features/ids.js';
import { failuresOfRun } from '../run/verdict/gate.js';
import { because } from '../run/verdict/reasons.js';
import { type Result, toResult } from '../run/verdict/result.js';
import { earlierRunOf, filesToPlay } from './failed-in.js';
import { findCauses } from './find-causes.js';
import { type Flags, inShard, settingsOf } from './flags.js';
import { formatOnStdout, isMachineFormat } from './formats.js';
import {
  announce,
  conclude,
  failuresAtExit,
  identityOf,
  idsListed,
  knownFailuresWriter,
  Tally,
} from './gate.js';
import { preflight } from './preflight.js';

export interface Played {
  session: Session;
  files: FeatureFile[];
  scenarios: CompiledScenario[];
  results: Result[];
  console: Console;
}

/** It is a peer dependency, which not every package manager installs. */
const loadCucumber = () =>
  import('./cucumber.js').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ERR_MODULE_NOT_FOUND'
      ? new InputError('--format needs @cucumber/cucumber, 12 or 13; install it beside this package')
      : error;
  });

/** `afterwards` runs before the summary is printed. */
export function suiteCommand(mode: Mode, afterwards?: (played: Played) => Promise<void>) {
  return async (paths: string[], given: Flags): Promise<number> => {
    // --path says nothing about calls, so alone it plays only the whole programs of the bundled suite.
    const isPathAlone =
      paths.length === 0 && given.path && !(given.library ?? given.subject ?? given.fault ?? given.failedIn);
    const flags = isPathAlone ? { ...given, tags: [...(given.tags ?? []), COMMAND_TAG] } : given;
    const writeReports = reportWriter(flags.report);
    const cucumberFormat = formatOnStdout(flags);
    const console = new Console(isMachineFormat(cucumberFormat) ? process.stderr : process.stdout);
    const progress = cucumberFormat && !isMachineFormat(cucumberFormat) ? undefined : console;
    const session = new Session(settingsOf(mode, flags));
    const { knownFailures: known } = session;
    try {
      const writeKnownFailures = knownFailuresWriter(flags.writeKnownFailures, console);
      const earlier = earlierRunOf(flags);
      const { files, chosen } = filesToPlay(paths, flags, earlier, idsListed(flags));
      const selected = await preflight(
        chosen,
        flags,
        session.terminals,
        mode === 'replay' || mode === 'verify',
      );
      const scenarios = selected.filter((_, index) => inShard(index, flags));
      if (scenarios.length === 0)
        throw new InputError('no scenario is selected: there are more shards than scenarios');
      const commands = selected.filter(({ script }) => script.setup.command).length;
      session.settings.onlyCommands = commands === selected.length;
      const about = await announce(session, console, commands > 0);

      const tally = new Tally(progress, scenarios.length, flags);
      const { results } = tally;
      let endings: (Failure | undefined)[] = [];
      const play = async (tell?: (result: Result) => void) => {
        const unplayed = new Set(scenarios);
        const take = (result: Result, scenario: CompiledScenario) => {
          unplayed.delete(scenario);
          tell?.(result);
          return tally.add(result);
        };
        endings = await playInLanes(
          await judgingLanes(session, workOf(scenarios, session.settings), flags),
          scenarios,
          take,
        );
        for (const scenario of unplayed) take(toResult(scenario, because('stopped'), 'skipped'), scenario);
      };
      await (flags.format ? (await loadCucumber()).throughCucumber(chosen, scenarios, flags, play) : play());
      await afterwards?.({ session, files, scenarios, results, console });

      const exists = existenceTest(files);
      writeKnownFailures(results, about.terms, (id) => /\.feature: /i.test(id) && !exists(id));
      const mending = earlier && (await import('./earlier.js'));
      const isQuick = flags.cause && earlier?.causes[0]?.shrunk;
      const states = isQuick ? await mending!.statesOf(earlier, results, [], session.settings) : undefined;
      const kept = states && mending!.causesKept(earlier!, results, states);
      const { findings, declaration, trouble, ...shrinking } = await findCauses(
        session,
        scenarios,
        results,
        flags,
        progress,
        kept,
      );
      if (trouble) about.notices = [...(about.notices ?? []), trouble];
      const ofRun = failuresOfRun(results, {
        known,
        uri: flags.knownFailures ?? '',
        terms: about.terms,
        exists,
      });
      // A probe's crash is news only if no scenario has crashed, for there a known failure can excuse it.
      const hasCrashed = results.some(({ outcome }) => outcome === 'crash');
      const atExit = [await session.close(), ...endings].filter((one) => !(one?.inProbe && hasCrashed));
      for (const result of [...ofRun, ...failuresAtExit(atExit)]) tally.add(result);

      // With --missing there may be nothing left to record, which is no fault.
      const identity = flags.missing ? {} : identityOf(mode, selected.map(idOf), known, flags);
      const report = buildReport({ ...about, ...identity, ...shrinking }, results, findings);
      if (mending) {
        report.earlier =
          states ?? (await mending.statesOf(earlier, results, report.causes, session.settings));
        // Failures that were not shrunk have no ids to compare.
        if (!kept)
          report.uncovered = report.causes.map(({ id }) => id).filter((id) => !earlier.ids.includes(id));
      }
      if (flags.reproducers && declaration) {
        progress?.status('Building and running the C programs');
        const { checkReproducers } = await import('../calls/export/check-reproducers.js');
        await checkReproducers(report.causes, report.reproducerHeader!, declaration);
      }
      return conclude(report, writeReports, console, flags);
    } finally {
      await session.close();
    }
  };
}
