// --failed-in and --cause: narrows a run to what failed in an earlier one.
import { existsSync } from 'node:fs';
import { readText } from '../files/text.js';
import { failedIn, readReport, type Report } from '../report/report.js';
import { InputError } from '../script/errors.js';
import { idOf } from '../script/scenario.js';
import { bundledFeatures, type FeatureFile, loadFeatureFiles } from '../suite/feature-files.js';
import type { Result } from '../verdict/result.js';
import type { Flags } from './flags.js';
import { tellApart } from '../suite/ids.js';
import { LIMITS } from '../script/limits.js';

function failuresIn(path: string, number: number | undefined): Result[] {
  const failed = failedIn(readReport(path).results);
  if (number === undefined) return [...failed.values()];
  // The causes are taken as they were written. Earlier releases numbered them by their place in the list.
  const { causes = [] } = JSON.parse(readText(path, LIMITS.reportBytes)) as Partial<Report>;
  const cause = causes.find((one, index) => (one.number ?? index + 1) === number);
  if (!cause) throw new InputError(`--cause ${number}: ${path} has ${causes.length} cause(s)`);
  return cause.scenarios.flatMap((id) => failed.get(id) ?? []);
}

/** `files` are all that were read, and `chosen` the parts of them to play. */
export function filesToPlay(
  paths: string[],
  { failedIn: path, cause }: Flags,
  isListed: (id: string) => boolean,
): Record<'files' | 'chosen', FeatureFile[]> {
  if (path === undefined) {
    if (cause !== undefined)
      throw new InputError('--cause needs --failed-in REPORT.json, the report that numbered it');
    const files = loadFeatureFiles(paths);
    tellApart(files, isListed);
    return { files, chosen: files };
  }
  const failures = failuresIn(path, cause).filter(({ source, uri }) => source ?? uri.endsWith('.feature'));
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
  const lost = paths.length === 0 && [...ids].find((id) => !found.has(id));
  if (lost) throw new InputError(`${path} names a scenario that is gone: ${lost}`);
  return { files, chosen };
}
