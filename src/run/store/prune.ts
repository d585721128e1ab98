// Removes recordings that no scenario uses any more. A file is kept if there is any doubt.
import { existsSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { LEFTOVER } from '../../files/atomic.js';
import type { CompiledScenario } from '../../scenario/scenario.js';
import type { Recording } from './format.js';
import { listFolder, readRecording, type Store, titlePart } from './store.js';

function tryReading(path: string): Recording | undefined {
  try {
    return readRecording(path);
  } catch {
    return undefined;
  }
}

const pathsIn = (folder: string) => listFolder(folder).map((name) => join(folder, name));
const recordingsIn = (folder: string) =>
  pathsIn(folder).filter((path) => titlePart(basename(path)) !== undefined);
const featureFolders = (store: Store, version: string) =>
  pathsIn(join(store.root, version)).filter(
    (path) => !basename(path).includes('.') && statSync(path, { throwIfNoEntry: false })?.isDirectory(),
  );

/** Removes the earlier recordings of scenarios that were edited and have now been recorded again. */
export function dropSuperseded(
  store: Store,
  version: string,
  all: CompiledScenario[],
  recorded: CompiledScenario[],
): void {
  const used = new Set(all.map((scenario) => store.pathOf(version, scenario)));
  const renewed = new Set(
    recorded.map(
      (scenario) => `${dirname(store.pathOf(version, scenario))}\n${scenario.feature}\n${scenario.title}`,
    ),
  );
  for (const folder of new Set([...used].map(dirname))) {
    for (const path of recordingsIn(folder)) {
      const old = used.has(path) ? undefined : tryReading(path);
      if (old && renewed.has(`${folder}\n${old.feature}\n${old.scenario}`)) rmSync(path, { force: true });
    }
  }
}

/** Removes all that `scenarios` do not use, except in the folders that `spared` names. Returns how many recordings went. */
export function prune(
  store: Store,
  version: string,
  scenarios: CompiledScenario[],
  spared: Set<string>,
): number {
  const used = new Set(scenarios.map((scenario) => store.pathOf(version, scenario)));
  const folders = featureFolders(store, version).filter((folder) => !spared.has(basename(folder)));
  const orphans = folders.flatMap(recordingsIn).filter((path) => !used.has(path));
  for (const path of orphans) rmSync(path, { force: true });

  for (const path of [...folders, join(store.root, 'terminfo')].flatMap(pathsIn)) {
    const writer = LEFTOVER.exec(basename(path))?.[1];
    if (writer && !existsSync(`/proc/${writer}`)) rmSync(path, { force: true });
  }
  for (const folder of folders) if (listFolder(folder).length === 0) rmdirSync(folder);
  pruneTerminals(store);
  return orphans.length;
}

function pruneTerminals(store: Store) {
  const recordings = listFolder(store.root)
    .filter(
      (name) =>
        statSync(join(store.root, name), { throwIfNoEntry: false })?.isDirectory() && name !== 'terminfo',
    )
    .flatMap((version) => featureFolders(store, version).flatMap(recordingsIn).map(tryReading));
  if (recordings.includes(undefined)) return;
  const used = new Set(recordings.map((recording) => `${recording?.terminal} ${recording?.terminfo}`));
  for (const { name, digest } of store.terminals())
    if (!used.has(`${name} ${digest}`)) rmSync(store.terminfoPath(name, digest));
}
