// How the bundled programs fare on a subject, for each kind of input.
import { groupBy } from '../scenario/groups.js';
import type { Result } from '../run/verdict/result.js';

/** A capture replays only a program's input calls, so it can read differently and never break. `lacks`: a call or a key that it uses. */
export type ProgramStatus =
  | 'works'
  | 'looks different'
  | 'breaks'
  | 'fails'
  | 'reads the same'
  | 'reads differently'
  | 'lacks'
  | 'not played';

export interface ProgramTable {
  /** Of programs that were played whole, or else of captures. */
  isWhole: boolean;
  inputs: string[];
  /** A cell is missing where the program takes no such input. */
  rows: { name: string; cells: (Result | undefined)[] }[];
}

export function statusOfProgram({
  outcome,
  notTheSubject,
  command,
  isBroken,
  isCosmetic,
}: Result): ProgramStatus {
  if (notTheSubject || outcome === 'skipped') return 'not played';
  if (command)
    return outcome === 'match' ? 'works' : isBroken ? 'breaks' : isCosmetic ? 'looks different' : 'fails';
  return outcome === 'match' ? 'reads the same' : outcome === 'unsupported' ? 'lacks' : 'reads differently';
}

/** Whole programs come first. A table in which nothing was played is left out. */
export function programTablesOf(results: Result[]): ProgramTable[] {
  return [true, false].flatMap((isWhole) => {
    const all = [
      ...groupBy(results, ({ program, command }) =>
        program && Boolean(command) === isWhole ? [program.name] : [],
      ),
    ];
    const played = all.filter(([, own]) => own.some((result) => statusOfProgram(result) !== 'not played'));
    // The program with the most kinds of input gives their order.
    const fullestFirst = played.map(([, own]) => own).sort((a, b) => b.length - a.length);
    const inputs = [...new Set(fullestFirst.flat().map(({ program }) => program!.input))];
    const rows = played.map(([name, own]) => ({
      name,
      cells: inputs.map((input) => own.find(({ program }) => program!.input === input)),
    }));
    return rows.length > 0 ? { isWhole, inputs, rows } : [];
  });
}
