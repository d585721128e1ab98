// Every reason for a verdict other than a match. Code decides by a reason's name, which a verdict has as `why`.
// Known-failure files and JSON reports hold the words, so changing them needs a new format.
import type { Verdict } from './result.js';

/** Nothing is learnt about the subject. */
const SKIPPED = { outcome: 'skipped', notTheSubject: true } as const;
/** The subject's own behaviour is in the way. Unless a gate lists that, a subject could dodge any scenario. */
const DODGED = { ...SKIPPED, needsEntry: true } as const;
const UNSUPPORTED = { outcome: 'unsupported' } as const;
const CHANGED = { outcome: 'mismatch', kind: 'baseline' } as const;

const REASONS = {
  otherVersion: [SKIPPED, (patch: number) => `it is for other versions of ncurses than patch ${patch}`],
  failsWhole: [SKIPPED, () => 'the character fails whole too, so its split is not to blame'],
  otherLibc: [SKIPPED, () => 'what ncurses does in it depends on the C library, and this is not glibc'],
  unsignedChar: [SKIPPED, () => "it is for machines on which C's char is signed"],
  otherDialect: [
    SKIPPED,
    (dialect: string, who: string) =>
      `it is taken from the ${dialect} manual, and the ${who} has no such dialect`,
  ],
  noOracle: [SKIPPED, (dialect: string) => `no oracle exists for ${dialect}`],
  noLocale: [SKIPPED, (problem: string) => problem],
  noMargins: [SKIPPED, () => 'with no oracle, only a virtual clock of its own can find its margins'],
  tooClose: [
    SKIPPED,
    (ms: number, judge: string) =>
      `an event is closer to a deadline, a signal or an end of a read than the ${ms}ms that ${judge} needs`,
  ],
  tooLong: [
    SKIPPED,
    (ms: number, judge: string) => `it lasts over ${ms / 1000}s, which is too long for ${judge}`,
  ],
  onlyInRealTime: [
    { outcome: 'skipped', needsEntry: true },
    (ms: number) => `it could be judged only in real time, to within ${ms}ms`,
  ],
  unfollowed: [DODGED, (who: string, cause: string) => `the ${who} ${cause}`],
  stopped: [SKIPPED, () => '--fail-fast stopped the run'],

  lacks: [UNSUPPORTED, (who: string, what: string[]) => `the ${who} lacks ${what.join(', ')}`],
  referenceLacks: [
    { ...UNSUPPORTED, notTheSubject: true },
    (version: string | undefined, what: string[]) => `ncurses ${version} lacks ${what.join(', ')}`,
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

  recordedAlready: [SKIPPED, () => 'it is already recorded'],
  laterEdition: [
    { ...SKIPPED, unadopted: true },
    () => 'it is of a later edition of the suite than these recordings; "record --missing" adds it',
  ],
  stale: [
    { outcome: 'stale', notTheSubject: true },
    (place: string) =>
      `its recording is stale: the steps have changed since (${place}); run "curses-conformance record"`,
  ],
  missing: [
    { outcome: 'missing', notTheSubject: true },
    (place: string) => `its recording is missing (${place}); run "curses-conformance record"`,
  ],
  noLongerPlayed: [CHANGED, () => 'the baseline played this, and the subject does not'],
  newlyPlayed: [CHANGED, () => 'the subject now plays this, and the baseline did not; record it again'],
  noLongerObserved: [CHANGED, (effects: string[]) => `the subject no longer observes ${effects.join(', ')}`],
  otherEnding: [CHANGED, () => 'it ends in another way'],

  notInstalled: [SKIPPED, (name: string) => `${name} is not installed`],
  untaken: [SKIPPED, (name: string) => `no process took anything from ${name}`],
  otherProgram: [SKIPPED, (problem: string) => `it does not hold for this machine's own program: ${problem}`],
  referenceVaries: [
    SKIPPED,
    () => 'the command differs from itself when it is played again, so nothing can be compared with it',
  ],
  commandVaries: [
    { outcome: 'mismatch', varies: true },
    () => 'the command differs from itself when it is played again, so it is not recorded',
  ],

  badTerminal: [SKIPPED, (problem: string) => problem],
  noKeys: [SKIPPED, () => 'the terminal has no keys'],
  noScreen: [SKIPPED, () => 'the terminal is a printer or a generic line'],
  needsVirtualClock: [SKIPPED, () => 'it needs the virtual clock'],
  splitNeedsVirtualClock: [SKIPPED, () => 'a key can be split only on the virtual clock'],
  kittySpelling: [SKIPPED, () => 'under the kitty protocol the terminal spells its keys otherwise'],
  clashingKey: [SKIPPED, () => "its bytes start like another key's, so ncurses never returns it"],
  keypadModeOff: [
    DODGED,
    () => 'the decoder never switches keypad mode on, and without it this is no key, or an unknown one',
  ],
  takenByKernel: [DODGED, () => "in the decoder's modes the kernel takes one of its bytes"],
  unknownTimeout: [
    DODGED,
    () => "the decoder reports nothing for a key's first byte, so its timeout is not known",
  ],
  noTimeout: [DODGED, () => 'the decoder does not wait for the rest of a key'],
  unnamed: [{ ...UNSUPPORTED, unnamed: true }, () => 'the decoder has no name for it'],
} as const satisfies Record<string, [Omit<Verdict, 'why'>, (...facts: never[]) => string]>;

export type Why = keyof typeof REASONS;

export function because<Name extends Why>(
  why: Name,
  ...facts: Parameters<(typeof REASONS)[Name][1]>
): Verdict {
  const [verdict, words] = REASONS[why];
  return { ...verdict, why, reason: (words as (...all: unknown[]) => string)(...facts) };
}
