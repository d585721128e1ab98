// Writes the causes' reproducers to files.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../files/atomic.js';
import { sealed, stateOfFile } from '../../files/own-files.js';
import { bySeverity } from '../../report/cause-text.js';
import type { Cause } from '../../report/causes.js';
import type { Console } from '../../report/console.js';
import type { Report } from '../../report/report.js';
import { listFolder, slug } from '../../run/store/store.js';

export const REPRODUCER_HEADER = 'conformance.h';
const OUR_NAME = /^\d{3,}-[a-z\d-]+\.c$/;
const MOST_EXPLAINED = 3;

export const reproducerName = ({ number, title }: Cause): string =>
  `${String(number).padStart(3, '0')}-${slug(title.slice(0, 50))}.c`;

export const whyNoReproducer = ({ noReproducer = 'it has not been shrunk' }: Cause): string => noReproducer;

/** Says which libraries a reproducer was tried on, and why not on more. */
export function describeCheck({ triedOver }: Cause): string {
  if (!triedOver) return 'Not built or run; --reproducers DIR does that.';
  const [ncurses, port] = (['ncurses', 'the port'] as const).map((one) => triedOver.includes(one));
  return [
    ncurses
      ? 'Run over ncurses, with exit status 0.'
      : 'Not run over ncurses, for want of a compiler or its headers.',
    port ? 'Run over the port, with exit status 1.' : 'Not run over the port, as adapter did not build it.',
  ].join(' ');
}

/**
 * Never touches a file that the user has changed. With `replacesAll`, unchanged files of an earlier run are deleted,
 * as their numbers would mislead.
 */
export function writeReproducers(
  folder: string,
  { causes, reproducerHeader }: Report,
  replacesAll: boolean,
  console: Console,
): void {
  const [shown, unshown] = [true, false].map((has) =>
    bySeverity(causes).filter(({ reproducer }) => Boolean(reproducer) === has),
  ) as [Cause[], Cause[]];
  const files = new Map(shown.map((cause) => [reproducerName(cause), cause.reproducer!]));
  if (reproducerHeader && shown.length > 0) files.set(REPRODUCER_HEADER, reproducerHeader);
  for (const name of replacesAll && shown.length > 0 ? listFolder(folder) : [])
    if (OUR_NAME.test(name) && !files.has(name) && stateOfFile(join(folder, name)) === 'unchanged')
      rmSync(join(folder, name));
  let written = 0;
  for (const [name, text] of files) {
    const path = join(folder, name);
    if (['vacant', 'unchanged'].includes(stateOfFile(path))) {
      writeAtomically(path, sealed(path, text));
      written += Number(name !== REPRODUCER_HEADER);
    } else
      console.line(`${path} is left as it is, since it may hold your changes; remove it to get the new one.`);
  }
  const reasons = unshown.map(
    (cause) => `Cause ${cause.number} has no C program: ${whyNoReproducer(cause)}.`,
  );
  console.line(`Wrote a C program for ${written} of ${causes.length} cause(s) to ${folder}.`);
  for (const line of [...new Set(shown.map(describeCheck)), ...reasons.slice(0, MOST_EXPLAINED)])
    console.line(line);
  if (reasons.length > MOST_EXPLAINED)
    console.line(`--report FILE.html says why for the other ${reasons.length - MOST_EXPLAINED}.`);
}
