// What makes a run green. `decide` gives each scenario its status, and `exitStatusOf` gives the run its own.
// docs/ci.md states these rules for users.
import { type ClockName, USUAL_TOLERANCE_MS } from '../../engine/clocks/clock.js';
import { EDITION } from '../../scenario/levels.js';
import { failuresOf } from './difference-text.js';
import {
  ANY_WAY,
  isVarying,
  type KnownFailure,
  type KnownFailures,
  mayVarySo,
  STRICT_FORMAT,
  UNEXPECTED_PASS,
  unnamedWord,
  variesLine,
  wasSkipped,
} from './known-failures.js';
import { because, type Why } from './reasons.js';
import { isFailure, type Result, type Ungated, type Verdict, wasJudged } from './result.js';
import type { Terms } from './terms.js';

export interface Gate {
  known?: KnownFailures | undefined;
  failUnsupported?: boolean | undefined;
  /** The tolerance that the user gave. */
  tolerance?: number | undefined;
}

/** What the gate must know of a scenario besides its verdict. */
export interface ScenarioFacts {
  edition: number;
  clock: ClockName;
}

/**
 * The only reasons for which a strict gate lets a scenario go unjudged. Each follows from the scenario's own tags.
 * Any other reason is red, and so is one that is added later.
 */
const EXCEPTIONS: readonly Why[] = ['otherVersion', 'otherDialect', 'noOracle', 'laterEdition'];

const isBlank = ({ format, entries }: KnownFailures) => format === 1 && entries.size === 0;

/** Whether an unjudged scenario is red. A file of an earlier format could not list most reasons, so it keeps its old rules. */
export const isStrict = ({ known, failUnsupported }: Gate): boolean =>
  known && !isBlank(known) ? known.format >= STRICT_FORMAT : Boolean(failUnsupported);

/**
 * Whether a strict gate would require an entry for this verdict. With a known-failures file, that file's edition
 * counts and not the recordings'.
 */
export const isUnjudged = ({ outcome, why }: Verdict, hasFile: boolean): boolean =>
  (outcome === 'skipped' || outcome === 'unsupported') &&
  why !== 'stopped' &&
  (!EXCEPTIONS.includes(why!) || (hasFile && why === 'laterEdition'));

/** Whether a scenario fails the run if it has no entry. */
function isRed(verdict: Verdict, gate: Gate): boolean {
  const { outcome, notTheSubject, needsEntry, unnamed } = verdict;
  const format = gate.known?.format ?? 0;
  if (outcome !== 'skipped' && outcome !== 'unsupported') return outcome !== 'match';
  if (isStrict(gate)) return isUnjudged(verdict, format >= STRICT_FORMAT);
  if (format > 1 && (needsEntry || unnamed)) return true;
  return Boolean(gate.failUnsupported) && outcome === 'unsupported' && !notTheSubject;
}

/** Whether an entry in a file of this format can excuse the verdict. */
export function canBeListed(verdict: Verdict, format = STRICT_FORMAT): boolean {
  if (isFailure(verdict)) return !verdict.notTheSubject && !verdict.cannotBeListed;
  if (format >= STRICT_FORMAT) return isUnjudged(verdict, true);
  return Boolean(verdict.needsEntry) || (verdict.outcome === 'unsupported' && !verdict.notTheSubject);
}

/** Real time allows 50 ms, so a match there is not judged if the gate allows less. */
export function atTolerance<One extends Ungated>(result: One, { clock, tolerance = 0 }: Partial<Terms>): One {
  const isTooLoose = result.inRealTime && clock === 'virtual' && tolerance < USUAL_TOLERANCE_MS;
  return result.outcome === 'match' && isTooLoose
    ? { ...result, ...because('onlyInRealTime', USUAL_TOLERANCE_MS) }
    : result;
}

function withoutEntry(result: Result, known: KnownFailures, edition: number): Result {
  if (result.unnamed && known.terms.unnamed?.includes(unnamedWord(result)))
    return { ...result, status: 'skipped' };
  const isNewer = edition > known.edition && result.status === 'failed' && canBeListed(result, known.format);
  return isNewer ? { ...result, status: 'skipped', laterEdition: true } : result;
}

function withEntry(result: Result, entry: KnownFailure, { format }: KnownFailures, clock: ClockName): Result {
  const known = entry.reason;
  if (result.outcome === 'match') {
    return isVarying(entry) ? result : { ...result, known, status: 'failed', reason: UNEXPECTED_PASS };
  }
  if (!canBeListed(result, format)) return result;

  const now = result.varies ? [variesLine(result)] : failuresOf(result, clock, format >= STRICT_FORMAT);
  const isPinned = format > 1 && !entry.fails.includes(ANY_WAY);
  if (!isPinned || mayVarySo(entry, result) || now.join('\n') === entry.fails.join('\n'))
    return result.status === 'failed' ? { ...result, known, status: 'skipped' } : result;
  const details = [
    ...(result.details ?? []),
    'it is a known failure, but it now fails in another way',
    ...entry.fails.filter((line) => !now.includes(line)).map((line) => `was: ${line}`),
    ...now.filter((line) => !entry.fails.includes(line)).map((line) => `now: ${line}`),
  ];
  return { ...result, details, status: 'failed' };
}

/** The one place where a scenario of any kind gets its status. */
export function decide(played: Ungated, { edition, clock }: ScenarioFacts, gate: Gate): Result {
  const { known, failUnsupported, tolerance = Infinity } = gate;
  const terms = known && !isBlank(known) ? known.terms : failUnsupported ? { clock, tolerance } : {};
  const ungated = atTolerance(played, terms);
  const status = isRed(ungated, gate) ? 'failed' : ungated.outcome === 'match' ? 'passed' : 'skipped';
  const result: Result = { ...ungated, status };
  if (!known) return result;

  if (known.edition < (result.unjudgedSince ?? 0)) return { ...result, status: 'skipped' };
  const entry = known.entries.get(result.id);
  if (!entry) return withoutEntry(result, known, edition);
  // The first two releases skipped some scenarios that can now be judged. Under their files those count as new
  // scenarios.
  if (known.edition < 3 && wasSkipped(entry) && wasJudged(played))
    return withoutEntry(result, known, EDITION);
  // The entry is for an answer that a later edition accepts.
  if (known.edition < (result.relaxedIn ?? 0) && !isFailure(result))
    return result.outcome === 'match' ? result : { ...result, status: 'skipped' };
  return withEntry(result, entry, known, clock);
}

/** The part of a report that decides its exit status. */
export interface Outcomes {
  results: Result[];
  shard?: { total: number } | undefined;
  /** The fingerprint of the selected scenarios. Absent in reports of the first release, and for `record --missing`. */
  selection?: string | undefined;
}

/** Whether a whole run never judged the subject. Such a run proves nothing, and is red. */
export const judgedNothing = ({ results, shard, selection }: Outcomes): boolean =>
  selection !== undefined &&
  (shard?.total ?? 1) === 1 &&
  !results.some((result) => result.status === 'failed' || wasJudged(result));

export function exitStatusOf(run: Outcomes): number {
  if (run.results.some(({ outcome }) => outcome === 'error') || judgedNothing(run)) return 2;
  return run.results.some(({ status, why }) => status === 'failed' || why === 'stopped') ? 1 : 0;
}
