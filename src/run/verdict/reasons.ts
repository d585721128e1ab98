// The reasons for a verdict that no difference explains. Code decides by a reason's name, which a verdict has as `why`.
// Known-failure files and JSON reports hold the words, so changing them needs a new format.
import type { Failed, NotJudged, Verdict } from './result.js';

/** A skip in which nothing is learnt about the subject. */
export const SKIPPED = { outcome: 'skipped', notTheSubject: true } as const;
/** A skip that the subject's own behaviour causes. */
export const OBSTRUCTED = { ...SKIPPED, needsEntry: true } as const;
export const UNSUPPORTED = { outcome: 'unsupported' } as const;

/** For each reason's name: the fields of its verdict, and its message. */
export type ReasonTable = Record<
  string,
  [Omit<NotJudged, 'why' | 'reason'> | Omit<Failed, 'why' | 'reason'>, (...facts: never[]) => string]
>;

export const SHARED_REASONS = {
  otherVersion: [SKIPPED, (patch: number) => `it is for other versions of ncurses than patch ${patch}`],
  otherDialect: [
    SKIPPED,
    (dialect: string, who: string) =>
      `it is taken from the ${dialect} manual, and the ${who} has no such dialect`,
  ],
  noOracle: [SKIPPED, (dialect: string) => `no oracle exists for ${dialect}`],
  laterEdition: [
    { ...SKIPPED, laterEdition: true },
    () => 'it is of a later edition of the suite than these recordings; "record --missing" adds it',
  ],
  noKeys: [SKIPPED, () => 'the terminal has no keys'],
  notLoaded: [SKIPPED, (name: string) => `no process took anything from ${name}`],
  mixedLibraries: [
    SKIPPED,
    (ours: string, other: string) =>
      `one process loaded both ${ours} and ${other}, so the library was not tested as it would be installed`,
  ],
  notInDatabase: [SKIPPED, (terminal: string) => `the database of --terminfo has no ${terminal}`],
  stopped: [SKIPPED, () => '--fail-fast stopped the run'],

  tooLong: [
    SKIPPED,
    (ms: number, isReal: boolean) =>
      `it lasts over ${ms / 1000}s, which is too long for ${inexactClock(isReal)}`,
  ],
  needsVirtualClock: [SKIPPED, () => 'it needs the virtual clock'],
  onlyInRealTime: [
    { outcome: 'skipped', needsEntry: true },
    (ms: number) => `it could be judged only in real time, to within ${ms}ms`,
  ],
  cannotFollow: [OBSTRUCTED, (who: string, cause: string) => `the ${who} ${cause}`],

  recordedAlready: [SKIPPED, () => 'it is already recorded'],
  stale: [
    { outcome: 'stale', notTheSubject: true },
    (root: string, folder?: string) =>
      `its recording is stale: the steps have changed since (${placeIn(root, folder)}); run "curses-conformance record"`,
  ],
  missing: [
    { outcome: 'missing', notTheSubject: true },
    (root: string, folder?: string) =>
      `its recording is missing (${placeIn(root, folder)}); run "curses-conformance record"`,
  ],
} as const satisfies ReasonTable;

export const inexactClock = (isReal: boolean): string => (isReal ? 'the real clock' : 'this tolerance');

const placeIn = (root: string, folder: string | undefined): string =>
  folder ? `${/^\d/.test(folder) ? 'ncurses' : 'the'} ${folder} in ${root}` : root;

/** The names of all reasons. Each kind of scenario adds those of its own table. */
export interface ReasonsByKind {
  shared: keyof typeof SHARED_REASONS;
}

export type Why = ReasonsByKind[keyof ReasonsByKind];

/** Returns the function that makes a verdict of a name in the table and its facts. */
export function verdictsFrom<Table extends ReasonTable>(table: Table) {
  return <Name extends keyof Table>(why: Name, ...facts: Parameters<Table[Name][1]>) => {
    const [fields, words] = table[why]!;
    const verdict = { ...fields, why, reason: words(...facts) };
    return verdict as unknown as Exclude<Verdict, { outcome: 'match' }> & Pick<Table[Name][0], 'outcome'>;
  };
}

export const because = verdictsFrom(SHARED_REASONS);
