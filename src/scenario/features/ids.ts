// Which scenario an id in a known-failures file names.
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../files/errors.js';
import { readText } from '../../files/text.js';
import { groupBy } from '../groups.js';
import { idOf, tidy } from '../scenario.js';
import {
  bundledFeatures,
  type FeatureFile,
  featurePathsIn,
  isInside,
  loadFeatureFiles,
} from './feature-files.js';

/** The end of a path: its file's name behind so many folders. */
const tailOf = (uri: string, folders: number) =>
  tidy(
    resolve(uri)
      .split('/')
      .slice(-1 - folders)
      .join('/'),
  );
const MOST_FOLDERS = 8;

/**
 * Disambiguates scenarios with the same title and file name by adding folders to their ids. A scenario that is played
 * alone keeps such an id if `listed` has it.
 */
export function tellApart(files: FeatureFile[], listed: (id: string) => boolean): void {
  const depths = Array.from({ length: MOST_FOLDERS }, (_, i) => i + 1);
  for (const twins of groupBy(
    files.flatMap(({ scenarios }) => scenarios),
    (one) => [idOf(one)],
  ).values()) {
    const parting =
      twins.length > 1
        ? depths.find((depth) => new Set(twins.map(({ uri }) => tailOf(uri, depth))).size === twins.length)
        : undefined;
    for (const scenario of twins.filter(({ uri }) => !isInside(bundledFeatures(), uri))) {
      const named = (depth: number) => join(dirname(tailOf(scenario.uri, depth)), scenario.file);
      const depth = parting ?? depths.find((one) => listed(idOf({ ...scenario, file: named(one) })));
      if (depth) scenario.file = named(depth);
    }
  }
}

const idsIn = (files: FeatureFile[]) => new Set(files.flatMap(({ scenarios }) => scenarios.map(idOf)));

function idsInFile(path: string, file: string): Set<string> {
  try {
    return new Set(
      loadFeatureFiles([path]).flatMap(({ scenarios }) => scenarios.map((one) => idOf({ ...one, file }))),
    );
  } catch (error) {
    if (error instanceof InputError) return new Set();
    throw error;
  }
}

/**
 * An id names a scenario if this run has read it, if the bundled suite has or had it, or if a feature file has it that
 * lies below the working directory or beside one that was read.
 */
export function existenceTest(files: FeatureFile[]): (id: string) => boolean {
  const loaded = idsIn(files);
  const read = new Set(files.map(({ uri }) => resolve(uri)));
  let bundled: Set<string> | undefined;
  let nearby: string[] | undefined;
  const unread = new Map<string, Set<string>[]>();
  return (id) => {
    if (loaded.has(id)) return true;
    bundled ??= new Set([
      ...idsIn(loadFeatureFiles([])),
      ...readText(join(bundledFeatures(), 'retired.txt')).split('\n'),
    ]);
    if (bundled.has(id)) return true;
    const file = /^.*?\.feature(?=: )/i.exec(id)?.[0] ?? '';
    nearby ??= [...new Set([resolve(), ...[...read].map(dirname)])].flatMap((folder) =>
      featurePathsIn(folder, true),
    );
    const candidates = nearby.filter(
      (path) => !read.has(path) && tidy(basename(path)) === basename(file) && tidy(path).endsWith(`/${file}`),
    );
    if (!unread.has(file))
      unread.set(
        file,
        candidates.map((path) => idsInFile(path, file)),
      );
    return unread.get(file)!.some((ids) => ids.has(id));
  };
}
