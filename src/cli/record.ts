import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { compile } from '../../steps/compile.js';
import { InputError } from '../files/errors.js';
import { isScenario, KINDS, kindsOf } from '../run/kind.js';
import { dropSuperseded, prune } from '../run/store/prune.js';
import { folderNameOf } from '../run/store/store.js';
import { type FeatureFile, featurePathsIn } from '../scenario/features/feature-files.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import type { Flags } from './flags.js';
import type { Run } from './run-plan.js';
import { suiteCommand } from './suite.js';

/** Every scenario of the files, selected or not, and the folders of files in which one does not compile. */
function compileAll(files: FeatureFile[]) {
  const scenarios: CompiledScenario[] = [];
  const unsure = new Set<string>();
  for (const scenario of files.flatMap((file) => file.scenarios)) {
    try {
      scenarios.push(compile(scenario));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unsure.add(folderNameOf(scenario.file));
    }
  }
  return { scenarios, unsure };
}

/** The folders of feature files that exist nearby and were not part of this run. Their recordings are not orphans. */
function foldersOfOtherFiles(files: FeatureFile[], recordings: string): string[] {
  const loaded = new Set(files.map(({ uri }) => resolve(uri)));
  const roots = [...loaded].map((path) => /^.*\/features(?=\/)/.exec(path)?.[0] ?? dirname(path));
  const nearby = [...new Set([dirname(recordings), ...roots])].flatMap((root) => featurePathsIn(root, true));
  const others = nearby.filter((path) => !loaded.has(path));
  const formerNames = others.flatMap((path) => readFileSync(path, 'latin1').match(/(?<=@id-)\S+/g) ?? []);
  return [...others, ...formerNames].map(folderNameOf);
}

async function tidyUp({ session, jobs, results, console }: Run, files: FeatureFile[], flags: Flags) {
  const { store } = session.context;
  const ofRun = await Promise.all(
    kindsOf(jobs).map(async (kind) => (await session.runner(kind)).recordingFolder?.()),
  );
  const versions = [...ofRun, ...KINDS.map(({ recordingFolder }) => recordingFolder)].filter(
    (one) => one !== undefined,
  );
  const all = compileAll(files);
  const written = new Set(
    results.filter(({ outcome }) => outcome === 'match').map(({ uri, line }) => `${uri}:${line}`),
  );
  const recorded = jobs
    .filter(isScenario)
    .filter(({ uri, file, line }) => written.has(`${uri}:${line}`) && !all.unsure.has(folderNameOf(file)));
  for (const version of versions) dropSuperseded(store, version, all.scenarios, recorded);
  if (!flags.prune) return;
  if (results.some(({ status }) => status === 'failed'))
    return console.line('Nothing was pruned, because not everything was recorded.');
  const spared = new Set([...all.unsure, ...foldersOfOtherFiles(files, store.root)]);
  console.line(
    `Pruned ${versions.reduce((sum, version) => sum + prune(store, version, all.scenarios, spared), 0)} recording(s).`,
  );
}

export function record(paths: string[], flags: Flags): Promise<number> {
  return suiteCommand('record', (run, files) => tidyUp(run, files, flags))(paths, flags);
}
