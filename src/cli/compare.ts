import { basename } from 'node:path';
import { writeAtomically } from '../files/atomic.js';
import { InputError } from '../files/errors.js';
import { Console } from '../report/console.js';
import { matrixHtml, rowsOf, scoreRows } from '../report/matrix.js';
import { programRows } from '../report/programs.js';
import { readReport } from '../report/read-report.js';
import type { Flags } from './flags.js';

const MOST_NAMED = 20;

export function compareReports(paths: string[], flags: Flags): number {
  if (paths.length < 2) throw new InputError('give two JSON reports or more');
  const odd = flags.report?.find((path) => !/\.html$/i.test(path));
  if (odd) throw new InputError(`--report ${odd}: the name must end in .html`);
  const short = paths.map((path) => basename(path, '.json'));
  const names = new Set(short).size === paths.length ? short : paths;
  const columns = paths.map((path, i) => ({ name: names[i]!, report: readReport(path) }));
  for (const path of flags.report ?? []) writeAtomically(path, matrixHtml(columns));

  const console = new Console();
  console.table([['', ...names], ...scoreRows(columns)]);
  for (const { name, report } of columns) {
    const tables = programRows(report.results);
    if (tables.length > 0) console.line(`On ${name}:`);
    for (const table of tables) console.table(table);
  }

  const rows = rowsOf(columns);
  const titles = {
    broken: `Match only in ${names[0]}`,
    mended: `Match only in ${names[1]}`,
    changed: 'Differ in another way',
  };
  for (const [change, title] of paths.length === 2 ? Object.entries(titles) : []) {
    const ids = rows.filter((row) => row.change === change).map(({ id }) => `  ${id}`);
    console.line(
      [
        `${title}: ${ids.length}`,
        ...ids.slice(0, MOST_NAMED),
        ...(ids.length > MOST_NAMED ? ['  …'] : []),
      ].join('\n'),
    );
  }
  return 0;
}
