// The commands run, replay and verify, and the part of record that plays scenarios.
import { InputError } from '../files/errors.js';
import { isScenario } from '../run/kind.js';
import type { Mode } from '../run/settings.js';
import { type FeatureFile, isBundled } from '../scenario/features/feature-files.js';
import { existenceTest } from '../scenario/features/ids.js';
import { COMMAND_TAG } from '../scenario/levels.js';
import { earlierRunOf, filesToPlay } from './failed-in.js';
import { type Flags, settingsOf } from './flags.js';
import { idsListed } from './known-files.js';
import { preflight } from './preflight.js';
import { type Run, runPlan } from './run-plan.js';

/** Cucumber is a peer dependency, which not every package manager installs. */
const loadCucumber = () =>
  import('./cucumber.js').catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ERR_MODULE_NOT_FOUND'
      ? new InputError('--format needs @cucumber/cucumber, 12 or 13; install it beside this package')
      : error;
  });

/** `afterwards` runs before the summary is printed. */
export function suiteCommand(mode: Mode, afterwards?: (run: Run, files: FeatureFile[]) => Promise<void>) {
  return async (paths: string[], given: Flags): Promise<number> => {
    // --path says nothing about calls, so alone it plays only the whole programs of the bundled suite.
    const isPathAlone =
      paths.length === 0 &&
      given.path &&
      !(given.library ?? given.terminfo ?? given.subject ?? given.fault ?? given.failedIn);
    const flags = isPathAlone ? { ...given, tags: [...(given.tags ?? []), COMMAND_TAG] } : given;
    const earlier = await earlierRunOf(flags);
    const { files, chosen } = filesToPlay(paths, flags, earlier, idsListed(flags));
    const settings = { ...settingsOf(mode, flags), onlyBundled: files.every(isBundled) };

    return runPlan(settings, flags, async (session) => ({
      command: mode,
      jobs: await preflight(chosen, flags, session.context),
      ifEmpty: 'no scenario is selected: there are more shards than scenarios',
      ...(flags.format && {
        around: async (jobs, play) =>
          (await loadCucumber()).throughCucumber(chosen, jobs.filter(isScenario), flags, play),
      }),
      async review(run) {
        await afterwards?.(run, files);
        const exists = existenceTest(files);
        // `record --failed-in` accepts the failures, and does not ask what has become of them.
        const asked = mode === 'record' ? undefined : earlier;
        const explains = asked !== undefined || run.results.some(({ status }) => status === 'failed');
        return {
          exists,
          isGone: (id) => /\.feature: /i.test(id) && !exists(id),
          ...(explains && {
            explain: async () => (await import('./explain.js')).explain(run, asked, flags),
          }),
        };
      },
    }));
  };
}
