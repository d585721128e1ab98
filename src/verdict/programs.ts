// Which real programs work on a subject, for each kind of input.
import { groupBy } from './groups.js';
import type { Result } from './result.js';

/** `lacks`: the subject lacks a call or a key that the program uses. */
export type Standing = 'works' | 'breaks' | 'lacks' | 'not played';

export interface ProgramTable {
  inputs: string[];
  /** A cell is missing where the program takes no such input. */
  rows: { name: string; cells: (Result | undefined)[] }[];
}

export function standingOfProgram({ outcome, notTheSubject }: Result): Standing {
  if (notTheSubject || outcome === 'skipped') return 'not played';
  return outcome === 'match' ? 'works' : outcome === 'unsupported' ? 'lacks' : 'breaks';
}

export function programTableOf(results: Result[]): ProgramTable {
  const byName = groupBy(results, ({ program }) => (program ? [program.name] : []));
  // The program with the most kinds of input gives their order.
  const fullestFirst = [...byName.values()].sort((a, b) => b.length - a.length).flat();
  const inputs = [...new Set(fullestFirst.map(({ program }) => program!.input))];
  const rows = [...byName].map(([name, own]) => ({
    name,
    cells: inputs.map((input) => own.find(({ program }) => program!.input === input)),
  }));
  return { inputs, rows };
}
