// The causes' C programs as files.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { REPRODUCER_HEADER } from '../export/reproducer.js';
import { writeAtomically } from '../files/atomic.js';
import { listFolder, slug } from '../recording/store.js';
import type { Cause } from '../verdict/causes.js';
import { inOrderOfHarm } from './cause-text.js';
import type { Console } from './console.js';
import type { Report } from './report.js';

const OUR_NAME = /^\d{3,}-[a-z\d-]+\.c$/;
const OUR_HEAD = /^\/\* .*\n \* Build: cc THIS-FILE\.c /;
const MOST_EXPLAINED = 3;

export const reproducerName = ({ number, title }: Cause): string =>
  `${String(number).padStart(3, '0')}-${slug(title.slice(0, 50))}.c`;

export const whyNoReproducer = ({ noReproducer = 'it has not been shrunk' }: Cause): string => noReproducer;

/** Those of an earlier run go, as their numbers would mislead. */
export function writeReproducers(
  folder: string,
  { causes, reproducerHeader }: Report,
  console: Console,
): void {
  const [shown, unshown] = [true, false].map((has) =>
    inOrderOfHarm(causes).filter(({ reproducer }) => Boolean(reproducer) === has),
  ) as [Cause[], Cause[]];
  for (const path of listFolder(folder).flatMap((name) => (OUR_NAME.test(name) ? join(folder, name) : [])))
    if (OUR_HEAD.test(readFileSync(path, 'utf8'))) rmSync(path);
  if (reproducerHeader && shown.length > 0)
    writeAtomically(join(folder, REPRODUCER_HEADER), reproducerHeader);
  for (const cause of shown) writeAtomically(join(folder, reproducerName(cause)), cause.reproducer!);
  const reasons = unshown.map(
    (cause) => `Cause ${cause.number} has no C program: ${whyNoReproducer(cause)}.`,
  );
  console.line(`Wrote a C program for ${shown.length} of ${causes.length} cause(s) to ${folder}.`);
  for (const line of reasons.slice(0, MOST_EXPLAINED)) console.line(line);
  if (reasons.length > MOST_EXPLAINED)
    console.line(`--report FILE.html says why for the other ${reasons.length - MOST_EXPLAINED}.`);
}
