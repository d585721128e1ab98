// The tables of bundled programs: a few lines for the console, and in full for the page and for `compare`.
import type { Result } from '../run/verdict/result.js';
import { groupBy } from '../scenario/groups.js';
import { type Markup, markup } from './markup.js';
import { NOT_PLAYED, type ProgramTable, programTablesOf, statusOfProgram } from './program-table.js';
import { inTextOrder } from './scores.js';

const MOST_LINES = 6;

function linesOf(table: ProgramTable): string[] {
  const { inputs, rows } = table;
  const { title, all } = table.words;
  const columns = inputs.map((_, column) =>
    rows.flatMap(({ cells }) => cells[column] ?? []).filter((cell) => statusOfProgram(cell) !== NOT_PLAYED),
  );
  const matchesIn = (cells: Result[]) => cells.filter(({ outcome }) => outcome === 'match').length;
  if (columns.every((cells) => matchesIn(cells) === cells.length))
    return [`${title}: all ${rows.length} ${all}.`];
  return columns.slice(0, MOST_LINES).flatMap((cells, column) => {
    const byVerb = groupBy(cells, (cell) =>
      [statusOfProgram(cell).verb].filter((verb) => verb !== undefined),
    );
    const problems = [...byVerb]
      .sort(([a], [b]) => inTextOrder(a, b))
      .map(([verb, some]) => `; ${verb} ${some.map(({ program }) => program!.name).join(', ')}`);
    return cells.length > 0
      ? `${title}, ${inputs[column]}: ${matchesIn(cells)} of ${cells.length} ${all}${problems.join('')}`
      : [];
  });
}

/** A line for each kind of input, with the programs that differ. */
export const programLines = (results: Result[]): string[] => programTablesOf(results).flatMap(linesOf);

/** The tables as rows of text. Each table has its title in its first cell. */
export const programRows = (results: Result[]): string[][][] =>
  programTablesOf(results).map((table) => [
    [table.words.title, ...table.inputs],
    ...table.rows.map(({ name, cells }) => [
      name,
      ...cells.map((cell) => (cell ? statusOfProgram(cell).word : '-')),
    ]),
  ]);

function cellOf(cell: Result | undefined) {
  if (!cell) return markup`<td></td>`;
  const { word, shade } = statusOfProgram(cell);
  return markup`<td class="${shade}" title="${cell.reason}">${word}</td>`;
}

/** The tables as HTML. `subject` is named in their titles. */
export const programGrids = (results: Result[], subject?: string): Markup[] =>
  programTablesOf(results).map(
    (table) => markup`<h2>${table.words.title}${subject && ` on ${subject}`}</h2><p>${table.words.about}</p>
<div class="scroll"><table class="grid programs"><thead><tr><td></td>${table.inputs.map((input) => markup`<th>${input}</th>`)}</tr></thead>
<tbody>${table.rows.map(({ name, cells }) => markup`<tr><th>${name}</th>${cells.map(cellOf)}</tr>\n`)}</tbody></table></div>`,
  );
