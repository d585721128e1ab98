// What can be wrong with a run as a whole, besides its scenarios.
import type { Failure } from '../../scenario/failure.js';
import type { KnownFailures } from './known-failures.js';
import { isFailure, type Result, RUN_IDS, runFailure, wasJudged } from './result.js';
import { type Terms, termsInForce, weakenedTerms } from './terms.js';

export interface KnownFailuresInRun {
  known: KnownFailures | undefined;
  /** The path of the known failures. */
  uri: string;
  terms: Terms | undefined;
  /** Whether an id names an existing scenario, even one that this run did not select. */
  exists(id: string): boolean;
}

/** Entries that name no scenario, and terms that are weaker than the file pins. */
export function failuresOfFile({ known, uri, terms, exists }: KnownFailuresInRun): Result[] {
  const name = uri.slice(uri.lastIndexOf('/') + 1);
  const unmatched = (id: string, line: number, kind: string, reason: string, details?: string[]) =>
    runFailure(id, uri, line, {
      outcome: 'unmatched',
      kind,
      reason,
      ...(details && { details }),
      notTheSubject: true,
    });
  const failures = [...(known?.entries ?? [])]
    .filter(([id]) => !exists(id))
    .map(([id, { line }]) =>
      unmatched(
        id,
        line,
        'entry',
        `this known failure matches no scenario; remove it from ${name}, or correct it`,
      ),
    );

  const [first, ...others] =
    known && terms ? weakenedTerms(termsInForce(known.terms, known.edition), terms) : [];
  const advice = 'if that is meant, write the file again with --write-known-failures';
  if (first)
    failures.push(
      unmatched(RUN_IDS.pinned(name), 1, 'terms', `this run asks less than ${name} pins: ${first}`, [
        ...others,
        advice,
      ]),
    );
  return failures;
}

/** A failure if the subject never started in any scenario. Known failures cannot excuse that. */
export function failureToStart(results: Result[]): Result[] {
  const judged = results.filter(wasJudged);
  const dead = judged.find(({ neverStarted }) => neverStarted);
  const everStarted = judged.some((result) => !result.neverStarted && !result.atStart);
  if (!dead || !isFailure(dead) || everStarted || judged.some(({ status }) => status === 'failed')) return [];
  const details = [...(dead.details ?? []), 'no known failure excuses a subject that cannot start'];
  return [
    runFailure(RUN_IDS.start, '.', 0, { outcome: dead.outcome, kind: 'start', reason: dead.reason, details }),
  ];
}

/** A process that plays many scenarios may fail only as it ends, as under a leak checker. */
export function failuresAtExit(failures: (Failure | undefined)[], results: Result[] = []): Result[] {
  // A crash in the clock probe is reported only if no scenario has crashed, as a known failure can excuse a scenario's.
  const hasCrashed = results.some(({ outcome }) => outcome === 'crash');
  const failure = failures.find((one) => one?.kind === 'crash' && !(one.inProbe && hasCrashed));
  if (!failure) return [];
  const reason = `the subject ${failure.cause}, ${failure.inProbe ? 'in a check that is no scenario' : 'at the end of the run'}`;
  return [
    runFailure(RUN_IDS.end, '.', 1, {
      outcome: 'crash',
      kind: 'end',
      reason,
      details: [`its last output: ${failure.output}`],
    }),
  ];
}
