// Several reports side by side: implementations, or one implementation before and after.
import { describeDifference, failuresOf } from '../run/verdict/difference-text.js';
import type { Result } from '../run/verdict/result.js';
import { markup } from './markup.js';
import { filterForm, type Filters, itemOf, page, section } from './page.js';
import { programGrids } from './programs.js';
import type { Report } from './report.js';
import { percentOf } from './scores.js';

export interface Column {
  name: string;
  report: Report;
}

export interface Row {
  id: string;
  cells: (Result | undefined)[];
  /** How the scenario's result changed from the first report to the last. */
  change: 'broken' | 'mended' | 'changed' | 'same';
}

const summaryOf = (result: Result | undefined) =>
  result ? [result.outcome, ...failuresOf(result, 'virtual')].join() : '';

export function rowsOf(columns: Column[]): Row[] {
  const byId = columns.map(({ report }) => new Map(report.results.map((result) => [result.id, result])));
  return [...new Set(byId.flatMap((results) => [...results.keys()]))].map((id) => {
    const cells = byId.map((results) => results.get(id));
    const [was, is] = [cells[0], cells.at(-1)].map((result) => result?.outcome === 'match');
    // Reports of the first release list no differences, so only their outcomes are compared.
    const gists = cells.map((cell) =>
      cells.every((one) => one?.differences) ? summaryOf(cell) : cell?.outcome,
    );
    return {
      id,
      cells,
      change: was !== is ? (was ? 'broken' : 'mended') : new Set(gists).size > 1 ? 'changed' : 'same',
    };
  });
}

/** A row for each level and topic, with a percentage for each report. */
export function scoreRows(columns: Column[]): string[][] {
  const scores = columns.map(({ report: { scores } }) => [
    ...scores.levels.slice(0, 2),
    scores.overall,
    ...scores.topics,
  ]);
  const names = [...new Set(scores.flat().map(({ name }) => name))];
  return names.map((name) => [
    name,
    ...scores
      .map((all) => all.find((score) => score.name === name))
      .map((score) => (score ? percentOf(score) : '-')),
  ]);
}

function cellOf(result: Result | undefined) {
  if (!result) return markup`<td></td>`;
  const { outcome, reason, differences } = result;
  const shade =
    outcome === 'match' ? 'good' : outcome === 'unsupported' || outcome === 'skipped' ? 'idle' : 'bad';
  return markup`<td class="${shade}" title="${differences?.map((one) => describeDifference(one)).join('\n') ?? reason}">${outcome}</td>`;
}

export function matrixHtml(columns: Column[]): string {
  const rows = rowsOf(columns);
  const head = markup`<thead><tr><td></td>${columns.map(({ name }) => markup`<th>${name}</th>`)}</tr></thead>`;
  const filtersOf = ({ cells }: Row): Filters => {
    const some = cells.find(Boolean)!;
    return {
      topic: [some.topic],
      level: some.level ? [some.level] : [],
      outcome: cells.flatMap((cell) => cell?.outcome ?? []),
    };
  };
  const table = (title: string, members: Row[]) => {
    const lines = members.map(
      (row) => markup`<tr${itemOf(filtersOf(row))}><th>${row.id}</th>${row.cells.map(cellOf)}</tr>\n`,
    );
    return section(
      title,
      members.length,
      markup`<div class="scroll"><table class="grid">${head}<tbody>${lines}</tbody></table></div>`,
    );
  };
  const having = (...changes: Row['change'][]) => rows.filter(({ change }) => changes.includes(change));
  const tables =
    columns.length === 2
      ? [
          table('Match only in the first', having('broken')),
          table('Match only in the second', having('mended')),
          table('Differ in another way', having('changed')),
        ]
      : [table('Not alike', having('broken', 'mended', 'changed'))];
  const scores = scoreRows(columns).map(
    ([name, ...cells]) => markup`<tr><th>${name}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  return page(
    'side by side',
    markup`<h1>Side by side</h1><ul>${columns.map(({ name, report }) => markup`<li><b>${name}</b>: ${report.subject} against ${report.reference}, on the ${report.clock} clock</li>`)}</ul>
<div class="scroll"><table class="grid">${head}<tbody>${scores}</tbody></table></div>
${columns.map(({ name, report }) => programGrids(report.results, name))}
${filterForm(rows.map(filtersOf))}${tables}${table('Alike', having('same'))}`,
  );
}
