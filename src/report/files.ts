// Writes a report in the format that each file's name asks for.
import { extname } from 'node:path';
import { writeAtomically } from '../files/atomic.js';
import { InputError } from '../script/errors.js';
import { toHtml } from './html.js';
import { toJunit } from './junit.js';
import { keyGrid, type KeysReport } from './keys.js';
import type { Report } from './report.js';

const FORMATS: Record<string, (report: Report) => string> = {
  '.json': (report) => `${JSON.stringify(report, null, 2)}\n`,
  '.html': (report) => toHtml(report, 'keys' in report ? keyGrid(report as KeysReport) : undefined),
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
