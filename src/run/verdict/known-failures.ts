// What a file of expected differences does to the gate.
import { EDITION } from '../../scenario/levels.js';
import { tidy } from '../../scenario/scenario.js';
import { describeDifference } from './difference-text.js';
import { because } from './reasons.js';
import { type Outcome, type Result, type Verdict, wasPlayed, wentWrong } from './result.js';
import { type Terms, wordFor } from './terms.js';
import { USUAL_TOLERANCE_MS } from '../../calls/timing.js';

export interface KnownFailure {
  reason: string;
  /** How it fails. An entry of format 1 has none, and excuses any failure. */
  fails: string[];
  line: number;
}

export interface KnownFailures {
  format: 1 | 2 | 3 | 4;
  /** Scenarios of a later edition do not count. */
  edition: number;
  terms: Partial<Terms>;
  /** By scenario id. */
  entries: Map<string, KnownFailure>;
}

/** Stands for an entry that came from format 1, and has not been played since. */
export const ANY_WAY = 'in any way';

const VARIES = 'varies';

const EXCUSABLE: readonly Outcome[] = ['mismatch', 'crash', 'hang', 'unsupported'];

export const isExcusable = ({ outcome, notTheSubject, needsEntry }: Result): boolean =>
  needsEntry || (EXCUSABLE.includes(outcome) && !notTheSubject);

/** How a scenario failed, a line for each difference. In real time, what varies from run to run is left out. */
export function failuresOf(
  { outcome, reason, details = [], differences, sequel, inRealTime }: Verdict,
  clock: string,
): string[] {
  const roughly = clock === 'real' || inRealTime !== undefined;
  if (!differences) return [`${outcome}: ${reason}`, ...(outcome === 'mismatch' ? details : [])].map(tidy);
  const lines = differences.map((one) => tidy(`step ${one.step + 1}: ${describeDifference(one, roughly)}`));
  return sequel && !roughly ? [...lines, `and then ${sequel}`] : lines;
}

/** The word for a decoder's key in the list `unnamed`. */
export const unnamedWord = ({ id, topic }: Result): string =>
  wordFor(topic, id.slice(id.indexOf(topic) + topic.length + 1));

/** Real time allows 50 ms, so a match there is no match on the terms of a gate that allows less. */
export function onTerms(result: Result, { clock, tolerance = 0 }: Partial<Terms>): Result {
  if (
    !result.inRealTime ||
    result.outcome !== 'match' ||
    clock !== 'virtual' ||
    tolerance >= USUAL_TOLERANCE_MS
  )
    return result;
  return { ...result, ...because('onlyInRealTime', USUAL_TOLERANCE_MS), status: 'skipped' };
}

/** The one line of an entry whose scenario goes differently from run to run. */
export const variesLine = ({ outcome }: Result): string =>
  outcome === 'crash' || outcome === 'hang' ? `${VARIES}, and may crash or hang` : VARIES;

export const isVarying = (entry: KnownFailure | undefined): boolean =>
  entry?.fails.some((line) => line.startsWith(VARIES)) ?? false;

function withoutEntry(result: Result, file: KnownFailures, edition: number): Result {
  const isStrict = file.format > 1;
  if (result.unnamed && file.terms.unnamed?.includes(unnamedWord(result)))
    return { ...result, status: 'skipped' };
  if (
    !isExcusable(result) ||
    !(result.status === 'failed' || (isStrict && (result.needsEntry || result.unnamed)))
  )
    return result;
  return edition > file.edition
    ? { ...result, status: 'skipped', unadopted: true }
    : { ...result, status: 'failed' };
}

export function applyKnownFailures(
  played: Result,
  file: KnownFailures,
  edition: number,
  clock: string,
): Result {
  const result = onTerms(played, file.terms);
  const entry = file.entries.get(result.id);
  if (!entry) return withoutEntry(result, file, edition);
  // What the first two releases could not judge is as new to their files as a new scenario is.
  if (file.edition < 3 && entry.fails[0]?.startsWith('skipped:') && wasPlayed(played))
    return withoutEntry(played, file, EDITION);

  if (file.edition < (result.relaxedIn ?? 0) && !wentWrong(result)) return result;

  const known = entry.reason;
  if (result.outcome === 'match')
    return isVarying(entry)
      ? result
      : {
          ...result,
          known,
          status: 'failed',
          reason: 'an unexpected pass: remove it from the known failures',
        };
  if (!isExcusable(result)) return result;

  const now = result.varies ? [variesLine(result)] : failuresOf(result, clock);
  const isPinned = file.format > 1 && !entry.fails.includes(ANY_WAY);
  const mayVarySo = wasPlayed(result) && entry.fails.some((line) => line.startsWith(variesLine(result)));
  if (!isPinned || mayVarySo || now.join('\n') === entry.fails.join('\n'))
    return result.status === 'failed' || (file.format > 1 && (result.needsEntry || result.unnamed))
      ? { ...result, known, status: 'skipped' }
      : result;
  const details = [
    ...(result.details ?? []),
    'it is a known failure, but it now fails in another way',
    ...entry.fails.filter((line) => !now.includes(line)).map((line) => `was: ${line}`),
    ...now.filter((line) => !entry.fails.includes(line)).map((line) => `now: ${line}`),
  ];
  return { ...result, details, status: 'failed' };
}
