// How the bundled programs fare on a subject, for each kind of input.
import type { Result } from '../run/verdict/result.js';
import { groupBy } from '../scenario/groups.js';
import { viewOf, views } from './view.js';

/** How a program did with one kind of input. */
export interface ProgramStatus {
  word: string;
  shade: 'good' | 'bad' | 'idle';
  /** The words printed before the names of programs with this status. Absent if the status is not worth mentioning. */
  verb?: string;
}

export const NOT_PLAYED: ProgramStatus = { word: 'not played', shade: 'idle' };

/** What a kind of scenario says of the real programs that it plays. */
export interface ProgramTableWords {
  title: string;
  /** The word for when every program passes, as in "all 10 work". */
  all: string;
  about: string;
  /** The status of a result in which the subject was judged. */
  statusOf(result: Result): ProgramStatus;
}

export interface ProgramTable {
  words: ProgramTableWords;
  inputs: string[];
  /** A cell is missing where the program takes no such input. */
  rows: { name: string; cells: (Result | undefined)[] }[];
}

export const statusOfProgram = (result: Result): ProgramStatus =>
  result.notTheSubject || result.outcome === 'skipped' ? NOT_PLAYED : viewOf(result).table!.statusOf(result);

/** One for each kind of scenario, the last kind first. A table in which nothing was played is left out. */
export function programTablesOf(results: Result[]): ProgramTable[] {
  return views()
    .toReversed()
    .flatMap((view) => {
      const all = [
        ...groupBy(results, (result) =>
          result.program && view.table && viewOf(result) === view ? [result.program.name] : [],
        ),
      ];
      const played = all.filter(([, own]) => own.some((result) => statusOfProgram(result) !== NOT_PLAYED));
      // The program with the most kinds of input gives their order.
      const fullestFirst = played.map(([, own]) => own).sort((a, b) => b.length - a.length);
      const inputs = [...new Set(fullestFirst.flat().map(({ program }) => program!.input))];
      const rows = played.map(([name, own]) => ({
        name,
        cells: inputs.map((input) => own.find(({ program }) => program!.input === input)),
      }));
      return rows.length > 0 ? { words: view.table!, inputs, rows } : [];
    });
}
