// What a file of expected differences does to the gate.
import { tidy } from '../script/scenario.js';
import type { Outcome, Result } from './result.js';
import { describeDifference } from './symptoms.js';
import type { Terms } from './terms.js';

export interface KnownFailure {
  reason: string;
  /** How it fails. An entry of format 1 has none, and excuses any failure. */
  fails: string[];
  line: number;
}

export interface KnownFailures {
  format: 1 | 2;
  /** Scenarios of a later edition do not count. */
  edition: number;
  terms: Partial<Terms>;
  /** By scenario id. */
  entries: Map<string, KnownFailure>;
}

/** Stands for an entry that came from format 1, and has not been played since. */
export const ANY_WAY = 'in any way';

const EXCUSABLE: readonly Outcome[] = ['mismatch', 'crash', 'hang', 'unsupported'];

export const isExcusable = ({ outcome, notTheSubject, dodged }: Result): boolean =>
  dodged || (EXCUSABLE.includes(outcome) && !notTheSubject);

/** How a scenario failed, a line for each difference. In real time, what varies from run to run is left out. */
export function failuresOf(
  { outcome, reason, details = [], differences, sequel, inRealTime }: Result,
  clock: string,
): string[] {
  const roughly = clock === 'real' || inRealTime !== undefined;
  if (!differences) return [`${outcome}: ${reason}`, ...(outcome === 'mismatch' ? details : [])].map(tidy);
  const lines = differences.map((one) => tidy(`step ${one.step + 1}: ${describeDifference(one, roughly)}`));
  return sequel && !roughly ? [...lines, `and then ${sequel}`] : lines;
}

export function applyKnownFailures(
  result: Result,
  file: KnownFailures,
  edition: number,
  clock: string,
): Result {
  const entry = file.entries.get(result.id);
  const isStrict = file.format > 1;
  const fails = isExcusable(result) && (result.status === 'failed' || (isStrict && result.dodged));
  if (!entry) {
    if (edition > file.edition && fails) return { ...result, status: 'skipped', unadopted: true };
    return fails ? { ...result, status: 'failed' } : result;
  }

  const known = entry.reason;
  if (result.outcome === 'match')
    return {
      ...result,
      known,
      status: 'failed',
      reason: 'an unexpected pass: remove it from the known failures',
    };
  if (!isExcusable(result)) return result;
  const now = failuresOf(result, clock);
  const isPinned = isStrict && !entry.fails.includes(ANY_WAY);
  if (!isPinned || now.join('\n') === entry.fails.join('\n'))
    return fails ? { ...result, known, status: 'skipped' } : result;
  const details = [
    ...(result.details ?? []),
    'it is a known failure, but it now fails in another way',
    ...entry.fails.filter((line) => !now.includes(line)).map((line) => `was: ${line}`),
    ...now.filter((line) => !entry.fails.includes(line)).map((line) => `now: ${line}`),
  ];
  return { ...result, details, status: 'failed' };
}
