import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { mergeReports } from '../report/merging.js';
import { readReport } from '../report/read-report.js';
import type { Flags } from './flags.js';
import { conclude } from './run-plan.js';

export function merge(paths: string[], flags: Flags): number {
  const writeReports = reportWriter(flags.report);
  const report = mergeReports(paths.map((path) => [path, readReport(path)]));
  const console = new Console();
  if (flags.allFailures)
    for (const result of report.results) if (result.status === 'failed') console.failure(result);
  return conclude(report, writeReports, console, flags);
}
