// The table of real programs: a few lines for the console, and in full for the page and for `compare`.
import { programTableOf, standingOfProgram } from '../verdict/programs.js';
import type { Result } from '../verdict/result.js';
import { type Markup, markup } from './markup.js';

const MOST_LINES = 6;

/** A line for each kind of input, with the programs that do not work. */
export function programLines(results: Result[]): string[] {
  const { inputs, rows } = programTableOf(results);
  const cellsOf = (column: number) =>
    rows
      .flatMap(({ cells }) => cells[column] ?? [])
      .filter((cell) => standingOfProgram(cell) !== 'not played');
  const all = inputs.flatMap((_, column) => cellsOf(column));
  if (all.length === 0) return [];
  if (all.every(({ outcome }) => outcome === 'match'))
    return [`Real programs: all ${rows.length} read what they read on ncurses.`];
  return inputs.slice(0, MOST_LINES).map((input, column) => {
    const namesThat = (standing: string) =>
      cellsOf(column).flatMap((cell) => (standingOfProgram(cell) === standing ? cell.program!.name : []));
    const troubles = Object.entries({
      breaks: namesThat('breaks'),
      'lacks a call for': namesThat('lacks'),
    }).flatMap(([verb, names]) => (names.length > 0 ? `; ${verb} ${names.join(', ')}` : []));
    return `Real programs, ${input}: ${namesThat('works').length} of ${cellsOf(column).length} work${troubles.join('')}`;
  });
}

export function programRows(results: Result[]): string[][] {
  const { inputs, rows } = programTableOf(results);
  const body = rows.map(({ name, cells }) => [
    name,
    ...cells.map((cell) => (cell ? standingOfProgram(cell) : '-')),
  ]);
  return body.length > 0 ? [['', ...inputs], ...body] : [];
}

const SHADES = { works: 'good', breaks: 'bad', lacks: 'idle', 'not played': 'idle' };

export function programGrid(results: Result[], title = 'Real programs'): Markup | false {
  const { inputs, rows } = programTableOf(results);
  const cellOf = (cell: Result | undefined) =>
    cell
      ? markup`<td class="${SHADES[standingOfProgram(cell)]}" title="${cell.reason}">${standingOfProgram(cell)}</td>`
      : markup`<td></td>`;
  return (
    rows.length > 0 &&
    markup`<h2>${title}</h2><p>Whether each program reads what it reads on ncurses. "lacks" is a call or a key that the subject does not have.</p>
<div class="scroll"><table class="grid programs"><thead><tr><td></td>${inputs.map((input) => markup`<th>${input}</th>`)}</tr></thead>
<tbody>${rows.map(({ name, cells }) => markup`<tr><th>${name}</th>${cells.map(cellOf)}</tr>\n`)}</tbody></table></div>`
  );
}
