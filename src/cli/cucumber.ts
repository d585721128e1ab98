// Hands the checked feature files and their results to Cucumber, for its formats.
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { Writable } from 'node:stream';
import { loadConfiguration, runCucumber } from '@cucumber/cucumber/api';
import type { Envelope, Pickle } from '@cucumber/messages';
import { scratchFolder } from '../engine/processes/scratch.js';
import { InputError, messageOf } from '../files/errors.js';
import { packagePath } from '../files/package-root.js';
import { withoutCdataEnd } from '../report/result-text.js';
import { withoutRunnerCommands } from '../report/runner-commands.js';
import { promiseResults, unclaimedPlaces } from '../run/handover.js';
import type { Result } from '../run/verdict/result.js';
import { printable } from '../scenario/bytes.js';
import type { FeatureFile } from '../scenario/features/feature-files.js';
import { type CompiledScenario, placeOf } from '../scenario/scenario.js';
import type { Flags } from './flags.js';
import { formatOnStdout } from './formats.js';
import { tagExpressionOf } from './preflight.js';

/** Cucumber takes every path for a glob. */
const asGlob = (path: string) =>
  path.replace(/[*?[\]()!+@]/g, (special) => (special === '!' ? '?' : `[${special}]`));

/** Cucumber reads only plain UTF-8 from plain paths, so it gets copies of other files. Returns the real uri of each copy. */
function stage(files: FeatureFile[]) {
  const originals = new Map<string, string>();
  const paths = files.map(({ uri, lines, text, isClean }, index) => {
    const suffix = lines.map((line) => `:${line}`).join('');
    if (isClean && printable(uri) === uri && /^[^*?[\]{}()!\\@]*\.feature$/.test(resolve(uri)))
      return resolve(uri) + suffix;
    const folder = join(scratchFolder(), 'features', String(index));
    const copy = join(
      folder,
      `${basename(printable(uri), '.feature').replace(/[*?[\]{}()!\\@]/g, '_')}.feature`,
    );
    mkdirSync(folder, { recursive: true });
    writeFileSync(copy, text);
    originals.set(relative('', copy), printable(uri));
    // Cucumber matches lines by the uri that it finds in the pickle, which will be the real one.
    return lines.length > 0 ? [copy, `${resolve(printable(uri))}/.${suffix}`] : copy;
  });
  return { paths: paths.flat(), originals };
}

/** Cucumber prints these texts as they are. The escapes mean the same in a step. */
function escapeTexts(pickle: Pickle, writesJunit: boolean) {
  Object.assign(pickle, { name: printable(pickle.name) });
  for (const step of pickle.steps)
    Object.assign(step, { text: printable(writesJunit ? withoutCdataEnd(step.text) : step.text) });
}

/** Runs Cucumber concurrently with `play`, over the same scenarios. */
export async function throughCucumber(
  files: FeatureFile[],
  scenarios: CompiledScenario[],
  flags: Flags,
  play: (tell: (result: Result) => void) => Promise<void>,
): Promise<void> {
  const tell = promiseResults(scenarios.map((scenario) => placeOf(scenario)));
  await Promise.all([play(tell), format(files, flags)]);
  const [lost] = unclaimedPlaces();
  if (lost) throw new InputError(`${lost}: Cucumber did not report this scenario`);
}

async function format(files: FeatureFile[], flags: Flags): Promise<void> {
  const { paths, originals } = stage(files);
  const provided = {
    paths,
    import: [asGlob(packagePath('dist/steps/index.js'))],
    format: flags.format ?? [],
    tags: tagExpressionOf(flags),
    name: flags.name ?? [],
    shard: flags.shard ? `${flags.shard.index}/${flags.shard.total}` : '',
  };
  const onStdout = formatOnStdout(flags);
  // In JSON a character has another escape than in plain text.
  const escape = /json|message/.test(onStdout ?? '') ? '\\u00' : '\\x';
  const filtered = new Writable({
    write(chunk: Buffer, _encoding, done) {
      if (onStdout) process.stdout.write(withoutRunnerCommands(chunk.toString(), process.env, escape));
      done();
    },
  });
  const stdout = onStdout && !process.env.GITHUB_ACTIONS ? process.stdout : filtered;
  // Turns publishing off: a variable meant for the user's own project would otherwise upload the run to a server.
  const environment = {
    stdout,
    env: { ...process.env, CUCUMBER_PUBLISH_ENABLED: undefined, CUCUMBER_PUBLISH_TOKEN: undefined },
  };

  const writesJunit = provided.format.some((option) => /^"?junit\b/.test(option));
  const faults: string[] = [];
  const onMessage = ({ source, gherkinDocument, pickle, testStepFinished }: Envelope) => {
    const located = source ?? gherkinDocument ?? pickle;
    if (located?.uri) (located as { uri: string }).uri = originals.get(located.uri) ?? located.uri;
    if (pickle) escapeTexts(pickle, writesJunit);
    const exception = testStepFinished?.testStepResult.exception;
    if (exception && exception.type !== 'Difference')
      faults.push(testStepFinished.testStepResult.message ?? exception.type);
  };
  try {
    const { runConfiguration } = await loadConfiguration({ file: false, provided }, environment);
    await runCucumber(runConfiguration, environment, onMessage);
  } catch (error) {
    throw new InputError(`Cucumber could not make the run: ${messageOf(error)}`);
  }
  if (faults.length > 0) throw new InputError(`the harness failed while playing a scenario: ${faults[0]}`);
}
