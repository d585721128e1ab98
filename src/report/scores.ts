// How much of the suite a subject matches.
import type { Result } from '../run/verdict/result.js';
import { groupBy } from '../scenario/groups.js';
import { isWithin, LEVEL_LIMITS, type LevelLimit } from '../scenario/levels.js';

/** How many of the `total` scenarios that applied to the subject matched. */
export interface Score {
  name: string;
  total: number;
  match: number;
  unsupported: number;
  failed: number;
  /** For a level below `all`: the matches that differ only in what they do not state, and so fail a full run. */
  unstated?: number;
}

export interface Scores {
  overall: Score;
  /** The score that a run with each `--level` would get. */
  levels: Score[];
  topics: Score[];
  functions: Score[];
}

export const inTextOrder = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

export const percentOf = ({ match, total }: Score): string =>
  total === 0 ? '-' : `${Math.floor((100 * match) / total)}%`;

/** Whether a result matches at a level. Below `all`, only stated values, crashes and hangs count. */
const matchesAt = (gate: LevelLimit, { outcome, differences, level }: Result): boolean =>
  outcome === 'match' ||
  (gate !== 'all' &&
    level !== undefined &&
    differences !== undefined &&
    !differences.some(({ stated }) => stated));

function score(name: string, results: Result[], gate: LevelLimit = 'all'): Score {
  const match = results.filter((result) => matchesAt(gate, result)).length;
  const unsupported = results.filter(({ outcome }) => outcome === 'unsupported').length;
  const unstated = match - results.filter(({ outcome }) => outcome === 'match').length;
  const failed = results.length - match - unsupported;
  return { name, total: results.length, match, unsupported, failed, ...(unstated > 0 && { unstated }) };
}

function scoresBy(results: Result[], namesOf: (result: Result) => string[]): Score[] {
  return [...groupBy(results, namesOf)]
    .sort(([a], [b]) => inTextOrder(a, b))
    .map(([name, some]) => score(name, some));
}

export function scoresOf(results: Result[], highest: LevelLimit = 'all'): Scores {
  const scored = results.filter(({ notTheSubject }) => !notTheSubject);
  const gates = scored.some(({ level }) => level)
    ? LEVEL_LIMITS.slice(0, LEVEL_LIMITS.indexOf(highest) + 1)
    : [];
  return {
    overall: score('all', scored),
    levels: gates.map((gate) =>
      score(
        gate,
        scored.filter(({ level }) => isWithin(gate, level)),
        gate,
      ),
    ),
    topics: scoresBy(scored, ({ topic }) => [topic]),
    functions: scoresBy(scored, ({ functions }) => functions),
  };
}
