// What makes a run red. A run is green only if each scenario passed or is a known failure, on terms no weaker than the file's.
import { fingerprint } from './difference-text.js';
import type { KnownFailures } from './known-failures.js';
import { type Result, runFailure, type Verdict, wasPlayed } from './result.js';
import { weakenedTerms, type Terms } from './terms.js';

/** Before the known failures have their say. */
export function statusOf({ outcome, notTheSubject }: Verdict, failUnsupported = false): Result['status'] {
  if (outcome === 'unsupported') return failUnsupported && !notTheSubject ? 'failed' : 'skipped';
  return outcome === 'match' ? 'passed' : outcome === 'skipped' ? 'skipped' : 'failed';
}

/** From the best outcome to the worst. */
const HARM = ['match', 'skipped', 'unsupported', 'mismatch', 'hang', 'crash', 'error'];

/** Of several playings of one scenario the worst counts. Where times are not exact, they do not make two playings differ. */
export function worstOf(verdicts: Verdict[], describe: (verdict: Verdict) => string[]): Verdict {
  const worst = verdicts.reduce((a, b) => (HARM.indexOf(b.outcome) > HARM.indexOf(a.outcome) ? b : a));
  const ways = new Set(verdicts.map((verdict) => fingerprint(describe(verdict).join('\n'))));
  if (ways.size === 1) return worst;
  const matches = verdicts.filter(({ outcome }) => outcome === 'match').length;
  const note = `it varies: ${verdicts.length} playings went in ${ways.size} ways, and ${matches} matched`;
  return { ...worst, varies: true, details: [...(worst.details ?? []), note] };
}

interface RunUnderGate {
  known: KnownFailures | undefined;
  /** The path of the known failures. */
  uri: string;
  terms: Terms | undefined;
  /** Whether an id names a scenario, be it one that this run left out. */
  exists(id: string): boolean;
}

/** What is wrong with the run as a whole: entries that name nothing, terms that were given up, and a subject that never starts. */
export function failuresOfRun(results: Result[], { known, uri, terms, exists }: RunUnderGate): Result[] {
  const name = uri.slice(uri.lastIndexOf('/') + 1);
  const unmatched = (id: string, line: number, reason: string, details?: string[]) =>
    runFailure(id, uri, line, {
      outcome: 'unmatched',
      reason,
      ...(details && { details }),
      notTheSubject: true,
    });

  const failures = [...(known?.entries ?? [])]
    .filter(([id]) => !exists(id))
    .map(([id, { line }]) =>
      unmatched(id, line, `this known failure matches no scenario; remove it from ${name}, or correct it`),
    );

  const [loss, ...others] = known && terms ? weakenedTerms(known.terms, terms) : [];
  const advice = 'if that is meant, write the file again with --write-known-failures';
  if (loss)
    failures.push(
      unmatched(`${name}: what is pinned`, 1, `this run asks less than ${name} pins: ${loss}`, [
        ...others,
        advice,
      ]),
    );

  const played = results.filter(wasPlayed);
  const dead = played.find(({ neverStarted }) => neverStarted);
  const everStarted = played.some((result) => !result.neverStarted && !result.atStart);
  if (dead && !everStarted && !played.some(({ status }) => status === 'failed')) {
    const details = [...(dead.details ?? []), 'no known failure excuses a subject that cannot start'];
    failures.push(
      runFailure('the start of the run', '.', 0, { outcome: dead.outcome, reason: dead.reason!, details }),
    );
  }
  return failures;
}
