// The words about calls that known-failure files, baselines and JSON reports hold. A change to any of them needs a new format.
import { fingerprint } from '../run/verdict/difference-text.js';
import {
  inexactClock,
  type ReasonTable,
  SKIPPED,
  UNSUPPORTED,
  verdictsFrom,
} from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import type { Failure } from '../scenario/failure.js';

/** How a report names the reference where our library stands in for ncurses. */
export const OUR_LIBRARY = 'our library';

/** What a baseline says that a subject lacked, if it could not play the scenario at all. */
export const UNPLAYED = 'a-way-to-play';

/** What a subject may lack, besides functions and constants. */
export const LACKED = {
  start: (start: string) => `the start "${start}"`,
  observation: (facet: string) => `the observation "${facet}"`,
  wideText: 'a way to read back text outside ASCII',
  realClock: 'the real clock',
};

export const describeEnding = (failure: Failure | undefined, reached?: number): string =>
  failure
    ? `${failure.kind === 'hang' ? 'hangs' : failure.cause} after ${reached} action(s)`
    : 'plays to the end';

export const otherEnding = (was: string, is: string): Verdict => ({
  ...becauseOfCalls('otherEnding'),
  details: [`baseline: ${was}`, `subject:  ${is}`],
});

/** The verdict of `sweep` on a terminal. Each key has what the subject returned for it, and what the reference did. */
export function keysDiffer(
  terminal: string,
  keys: { name: string; got: string[]; expected: string[] }[],
): Verdict {
  const list = (values: string[]) => values.join(' ') || 'nothing';
  const details = keys.map(({ name, got, expected }) => `${name}: ${list(got)}, not ${list(expected)}`);
  const reason = `${keys.length} key(s) of ${terminal} differ`;
  return { outcome: 'mismatch', reason, kind: fingerprint(details.join()), details };
}

const CHANGED = { outcome: 'mismatch', kind: 'baseline' } as const;

export const CALL_REASONS = {
  otherLibc: [SKIPPED, () => 'what ncurses does in it depends on the C library, and this is not glibc'],
  unsignedChar: [SKIPPED, () => "it is for machines on which C's char is signed"],
  noLocale: [SKIPPED, (name: string) => `the locale ${name} is not installed`],
  badTerminal: [SKIPPED, () => 'ncurses cannot use this terminal'],
  noMargins: [SKIPPED, () => 'with no oracle, only a virtual clock of its own can find its margins'],
  tooClose: [
    SKIPPED,
    (ms: number, isReal: boolean) =>
      `an event is closer to a deadline, a signal or an end of a read than the ${ms}ms that ${inexactClock(isReal)} needs`,
  ],

  lacks: [UNSUPPORTED, (who: string, what: string[]) => `the ${who} lacks ${what.join(', ')}`],
  referenceLacks: [
    { ...UNSUPPORTED, notTheSubject: true },
    (version: string | undefined, what: string[]) => `ncurses ${version} lacks ${what.join(', ')}`,
  ],
  notInHeaders: [
    { ...UNSUPPORTED, notTheSubject: true },
    (what: string) =>
      `the oracle was built with headers that lack ${what}, so it cannot ask the library for that`,
  ],
  noDescription: [
    UNSUPPORTED,
    (who: string) => `the ${who} reads no description, so it cannot load this terminal`,
  ],
  cannotLoad: [{ ...UNSUPPORTED, needsEntry: true }, (who: string) => `the ${who} cannot load this terminal`],
  needsKeypadMode: [
    UNSUPPORTED,
    () =>
      'it depends on bytes that a terminal sends only in keypad mode, which the subject never switches on',
  ],

  noLongerPlayed: [CHANGED, () => 'the baseline played this, and the subject does not'],
  newlyPlayed: [CHANGED, () => 'the subject now plays this, and the baseline did not; record it again'],
  noLongerObserved: [CHANGED, (effects: string[]) => `the subject no longer observes ${effects.join(', ')}`],
  otherEnding: [CHANGED, () => 'it ends in another way'],
} as const satisfies ReasonTable;

declare module '../run/verdict/reasons.js' {
  interface ReasonsByKind {
    calls: keyof typeof CALL_REASONS;
  }
}

export const becauseOfCalls = verdictsFrom(CALL_REASONS);
