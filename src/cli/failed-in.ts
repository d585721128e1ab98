// --failed-in and --cause: narrows a run to what failed in an earlier one.
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { EarlierRun } from '../calls/causes/earlier.js';
import { InputError } from '../files/errors.js';
import { LIMITS } from '../files/limits.js';
import { readText } from '../files/text.js';
import { failedIn, type Report } from '../report/report.js';
import type { Result } from '../run/verdict/result.js';
import {
  bundledFeatures,
  type FeatureFile,
  isInside,
  loadFeatureFiles,
} from '../scenario/features/feature-files.js';
import { tellApart } from '../scenario/features/ids.js';
import { idOf } from '../scenario/scenario.js';
import type { Flags } from './flags.js';

export async function earlierRunOf({
  failedIn: path,
  cause: wanted,
}: Flags): Promise<EarlierRun | undefined> {
  if (path === undefined && wanted !== undefined)
    throw new InputError('--cause needs --failed-in REPORT.json, the report that named it');
  if (path === undefined) return undefined;
  const report = (await import('../report/read-report.js')).readReport(path);
  if ('keys' in report || report.command?.[0] === 'keys')
    throw new InputError(
      `${path} is a report of keys; play a decoder's failures again with the keys command`,
    );
  const failed = failedIn(report.results);
  if (wanted === undefined) return { failed, causes: report.causes };
  // Uses the cause numbers stored in the report. Older reports have none, and number the causes by position.
  const written = (JSON.parse(readText(path, LIMITS.reportBytes)) as Partial<Report>).causes ?? [];
  const numbered = written.find(
    (one, index) => one.id === wanted || String(one.number ?? index + 1) === wanted,
  );
  const cause =
    report.causes.find(({ id }) => id === (numbered?.id ?? wanted)) ??
    report.causes.find(
      ({ scenarios, hidden }) => !hidden && scenarios.includes(numbered?.scenarios[0] ?? ''),
    );
  const scenarios = (numbered ?? cause)?.scenarios;
  if (!scenarios)
    throw new InputError(
      `--cause ${wanted}: ${path} has ${written.length} cause(s), and none with that number or id`,
    );
  return {
    failed: new Map([...failed].filter(([id]) => scenarios.includes(id))),
    causes: cause ? [cause] : [],
  };
}

/** `files` are all that were read, and `chosen` the parts of them to play. */
export function filesToPlay(
  paths: string[],
  { failedIn: path }: Flags,
  earlier: EarlierRun | undefined,
  isListed: (id: string) => boolean,
): Record<'files' | 'chosen', FeatureFile[]> {
  if (!earlier) {
    const files = loadFeatureFiles(paths);
    tellApart(files, isListed);
    return { files, chosen: files };
  }
  const failures = [...earlier.failed.values()].filter(
    ({ source, uri }) => source ?? uri.endsWith('.feature'),
  );
  if (failures.length === 0) throw new InputError(`no scenario is selected: none failed in ${path}`);
  // A report from another checkout or release names the bundled files by other paths.
  const named = new Set(
    failures.map(({ uri, level }) => (level && !existsSync(uri) ? bundledFeatures() : uri)),
  );
  const files = loadFeatureFiles(paths.length > 0 ? paths : [...named]);
  const ids = new Set(failures.map(({ id }) => id));
  tellApart(files, (id) => ids.has(id) || isListed(id));
  const chosen = files.flatMap((file) => {
    const isGiven = (line: number) => file.lines.length === 0 || file.lines.includes(line);
    const lines = file.scenarios
      .filter(
        (scenario) => ids.has(idOf(scenario)) && (isGiven(scenario.line) || isGiven(scenario.titleLine)),
      )
      .map(({ line }) => line);
    return lines.length > 0 ? { ...file, lines } : [];
  });
  const found = new Set(files.flatMap(({ scenarios }) => scenarios.map(idOf)));
  // Whether the given paths include a failure's file. A covered failure that is not found was renamed or deleted.
  const isCovered = ({ uri, level }: Result) =>
    paths.length === 0 ||
    files.some(
      (file) =>
        file.lines.length === 0 && (file.uri === uri || (level && basename(file.uri) === basename(uri))),
    ) ||
    paths.some((given) => isInside(resolve(given), uri));
  const lost = failures.find((failure) => !found.has(failure.id) && isCovered(failure));
  if (lost) throw new InputError(`${path} names a scenario that is gone, or has another title: ${lost.id}`);
  return { files, chosen };
}
