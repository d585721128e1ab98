import type { Result } from '../run/verdict/result.js';
import { groupBy } from '../scenario/groups.js';

/**
 * What the subject lacks, ordered by how many scenarios each addition would unlock. A scenario that needs three things
 * counts a third for each.
 */
export function mostNeededAdditions(results: Result[]): { name: string; opens: number; needed: number }[] {
  const shareOf = (all: Result[]) => all.reduce((sum, { lacks }) => sum + 1 / lacks!.length, 0);
  return [...groupBy(results, ({ lacks = [] }) => lacks)]
    .sort(([, a], [, b]) => shareOf(b) - shareOf(a))
    .map(([name, all]) => ({
      name,
      opens: all.filter(({ lacks }) => lacks!.length === 1).length,
      needed: all.length,
    }));
}
