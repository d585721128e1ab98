import { Console } from '../report/console.js';
import { reportWriter } from '../report/files.js';
import { exitStatusOf, mergeReports, readReport } from '../report/report.js';
import type { Flags } from './flags.js';

export function merge(paths: string[], flags: Flags): number {
  const writeReports = reportWriter(flags.report);
  const report = mergeReports(paths.map(readReport));
  writeReports(report);
  const console = new Console();
  for (const result of report.results) if (result.status === 'failed') console.failure(result);
  console.summary(report, flags.scores ?? false);
  return exitStatusOf(report);
}
