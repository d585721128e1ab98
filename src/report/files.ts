// Writes a report in the format that each file's name asks for.
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { writeAtomically } from '../files/atomic.js';
import { InputError } from '../files/errors.js';
import { RUN_IDS, runFailure } from '../run/verdict/result.js';
import { toHtml } from './html.js';
import { toJunit } from './junit.js';
import { storedResult } from './migrations.js';
import { buildReport, type Report } from './report.js';

const FORMATS: Record<string, (report: Report) => string> = {
  '.json': (report) =>
    `${JSON.stringify({ ...report, results: report.results.map(storedResult) }, null, 2)}\n`,
  '.html': toHtml,
  '.xml': toJunit,
};

/** Refuses an unknown format at once, and returns the function that does the writing. */
export function reportWriter(paths: readonly string[] = []): (report: Report) => void {
  const targets = paths.map((path) => {
    const format = FORMATS[extname(path).toLowerCase()];
    if (!format) throw new InputError(`--report ${path}: the name must end in .html, .json or .xml (JUnit)`);
    return { path, format };
  });
  return (report) => targets.forEach(({ path, format }) => writeAtomically(path, format(report)));
}

/** Overwrites the reports of a run that was refused or interrupted, so that an earlier run's are not mistaken for them. */
export function replaceStaleReports(paths: readonly string[], reason: string): void {
  const about = { subject: 'no subject', reference: 'no reference', clock: 'virtual', uncompared: [] };
  const report = buildReport(about, [
    runFailure(RUN_IDS.refused, '.', 1, { outcome: 'error', reason, notTheSubject: true }),
  ]);
  reportWriter(
    paths.filter(
      (path) => FORMATS[extname(path).toLowerCase()] && statSync(path, { throwIfNoEntry: false })?.isFile(),
    ),
  )(report);
}
