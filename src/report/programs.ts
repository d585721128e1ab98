// The tables of bundled programs: a few lines for the console, and in full for the page and for `compare`.
import { type ProgramTable, programTablesOf, type ProgramStatus, statusOfProgram } from './program-table.js';
import type { Result } from '../run/verdict/result.js';
import { type Markup, markup } from './markup.js';

const MOST_LINES = 6;

const WORDS = {
  whole: {
    title: 'Whole programs',
    all: 'work',
    about: 'Each program was run, and its screens were compared.',
  },
  captured: {
    title: 'Captured programs',
    all: 'read the same',
    about: `Only each program's input calls were replayed. One that reads differently may still work. "lacks" is a call or a key that the subject does not have.`,
  },
};
const wordsOf = ({ isWhole }: ProgramTable) => WORDS[isWhole ? 'whole' : 'captured'];

const VERBS: Partial<Record<ProgramStatus, string>> = {
  breaks: 'breaks',
  fails: 'fails for',
  'looks different': 'looks different in',
  'reads differently': 'reads differently in',
  lacks: 'lacks a call for',
};

function linesOf(table: ProgramTable): string[] {
  const { inputs, rows } = table;
  const { title, all } = wordsOf(table);
  const columns = inputs.map((_, column) =>
    rows.flatMap(({ cells }) => cells[column] ?? []).filter((cell) => statusOfProgram(cell) !== 'not played'),
  );
  const matchesIn = (cells: Result[]) => cells.filter(({ outcome }) => outcome === 'match').length;
  if (columns.every((cells) => matchesIn(cells) === cells.length))
    return [`${title}: all ${rows.length} ${all}.`];
  return columns.slice(0, MOST_LINES).flatMap((cells, column) => {
    const troubles = Object.entries(VERBS).map(([standing, verb]) => {
      const names = cells.flatMap((cell) => (statusOfProgram(cell) === standing ? cell.program!.name : []));
      return names.length > 0 ? `; ${verb} ${names.join(', ')}` : '';
    });
    return cells.length > 0
      ? `${title}, ${inputs[column]}: ${matchesIn(cells)} of ${cells.length} ${all}${troubles.join('')}`
      : [];
  });
}

/** A line for each kind of input, with the programs that differ. */
export const programLines = (results: Result[]): string[] => programTablesOf(results).flatMap(linesOf);

/** Each table has its title in its first cell. */
export const programRows = (results: Result[]): string[][][] =>
  programTablesOf(results).map((table) => [
    [wordsOf(table).title, ...table.inputs],
    ...table.rows.map(({ name, cells }) => [
      name,
      ...cells.map((cell) => (cell ? statusOfProgram(cell) : '-')),
    ]),
  ]);

function cellOf(cell: Result | undefined) {
  if (!cell) return markup`<td></td>`;
  const standing = statusOfProgram(cell);
  const shade =
    cell.outcome === 'match' ? 'good' : standing === 'lacks' || standing === 'not played' ? 'idle' : 'bad';
  return markup`<td class="${shade}" title="${cell.reason}">${standing}</td>`;
}

/** `subject` is named in the titles. */
export const programGrids = (results: Result[], subject?: string): Markup[] =>
  programTablesOf(results).map(
    (
      table,
    ) => markup`<h2>${wordsOf(table).title}${subject && ` on ${subject}`}</h2><p>${wordsOf(table).about}</p>
<div class="scroll"><table class="grid programs"><thead><tr><td></td>${table.inputs.map((input) => markup`<th>${input}</th>`)}</tr></thead>
<tbody>${table.rows.map(({ name, cells }) => markup`<tr><th>${name}</th>${cells.map(cellOf)}</tr>\n`)}</tbody></table></div>`,
  );
