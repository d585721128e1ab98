// Translates between what JSON reports hold, of this release and of earlier ones, and what the code uses.
import type { Result } from '../run/verdict/result.js';
import type { Cause, Finding } from './causes.js';

/** The third release had the ids of `violates` in `breaks`, which now names programs. */
export const currentFinding = (old: Partial<Cause>): Finding =>
  ({ ...old, violates: old.violates ?? old.breaks }) as Finding;

/** The names that format 1 has for two fields of a result, and for two reasons. */
const STORED_FIELDS = { furtherDifferences: 'sequel', laterEdition: 'unadopted' };
const STORED_REASONS = { notLoaded: 'untaken', cannotFollow: 'unfollowed' };

function renaming(fields: [string, string][], reasons: [string, string][]) {
  const [fieldNames, reasonNames] = [new Map(fields), new Map(reasons)];
  return (result: object): object =>
    Object.fromEntries(
      Object.entries(result).map(([name, value]) => [
        fieldNames.get(name) ?? name,
        (name === 'why' && reasonNames.get(value as string)) || value,
      ]),
    );
}

const reversed = (names: object) =>
  Object.entries(names).map(([now, stored]): [string, string] => [stored, now]);

export const storedResult = renaming(Object.entries(STORED_FIELDS), Object.entries(STORED_REASONS));
export const currentResult = renaming(reversed(STORED_FIELDS), reversed(STORED_REASONS)) as (
  stored: object,
) => Result;
