// What a subject declared and how it was judged. A known-failures file stores these terms, and a run that offers less fails:
// otherwise a subject could go green by declaring fewer calls.
import { LEVEL_LIMITS, type LevelLimit } from '../../scenario/levels.js';

export interface DeclaredTerms {
  /** Each of these lists may grow, and must not shrink. */
  calls: string[];
  observes: string[];
  dialects: string[];
  starts: string[];
  /** The limitations that the subject declares. This list must not grow. */
  without: string[];
  against: string;
  clock: string;
  tolerance: number;
  margin: number;
  level: LevelLimit;
  unsupported: 'fails' | 'skipped';
}

/** What was measured on each terminal. Each word starts with the terminal and a slash, so that a run on some terminals leaves the words of the others alone. */
export interface TerminalTerms extends Pick<DeclaredTerms, 'clock' | 'unsupported'> {
  /** The escape timeout on each terminal that was typed at. */
  timeouts: string[];
  /** The kinds of input that the decoder asked for. */
  asks: string[];
  /** The keys that the decoder has no name for. */
  unnamed: string[];
}

export type Terms = Pick<DeclaredTerms, 'clock' | 'unsupported'> & Partial<DeclaredTerms & TerminalTerms>;

/** Whether a run's subject declared nothing. Such a run keeps the terms that an earlier run stored. */
export const declaresNothing = (terms: Partial<Terms>): boolean => !terms.calls && !terms.timeouts;

export const TERMINAL_LISTS = ['timeouts', 'asks', 'unnamed'] as const;

export const wordFor = (terminal: string, text: string): string => `${terminal}/${text.replace(/\s/g, '_')}`;
const terminalOf = (word: string) => word.slice(0, word.indexOf('/'));

/** The words of `others` are kept for the terminals that `terms` does not cover. */
export function withOtherTerminals(terms: Terms, others: Partial<Terms>): Terms {
  if (declaresNothing(terms)) return declaresNothing(others) ? terms : { ...terms, ...others };
  if (!terms.timeouts) return terms;
  const covered = new Set(terms.timeouts.map(terminalOf));
  const joined = TERMINAL_LISTS.map((list) => [
    list,
    [...terms[list]!, ...(others[list] ?? []).filter((word) => !covered.has(terminalOf(word)))].sort(),
  ]);
  return { ...terms, ...Object.fromEntries(joined) };
}

/** A sentence for each way in which `now` asks less than `pinned`. */
export function weakenedTerms(pinned: Partial<Terms>, now: Terms): string[] {
  const gone = (list: 'calls' | 'observes' | 'dialects' | 'starts', noun: string) => {
    const names = (pinned[list] ?? []).filter((name) => !declaresNothing(now) && !now[list]?.includes(name));
    return names.length > 0 && `it no longer declares the ${noun} ${names.join(', ')}`;
  };
  const given = (now.without ?? []).filter((name) => pinned.without && !pinned.without.includes(name));
  const covered = new Set(now.timeouts?.map(terminalOf));
  const [changed = [], unasked = []] = (['timeouts', 'asks'] as const).map((list) =>
    pinned[list]?.filter((word) => covered.has(terminalOf(word)) && !now[list]!.includes(word)),
  );
  const timeoutOn = (word: string) => now.timeouts!.find((one) => terminalOf(one) === terminalOf(word));
  return [
    gone('calls', 'call'),
    gone('observes', 'observation'),
    gone('dialects', 'dialect'),
    gone('starts', 'start'),
    given.length > 0 && `it now does without ${given.join(', ')}`,
    ...changed.map((word) => `its escape timeout in ms is ${timeoutOn(word)}, not ${word}`),
    unasked.length > 0 && `it no longer asks for ${unasked.join(', ')}`,
    pinned.against &&
      now.against &&
      pinned.against !== now.against &&
      `it is compared with ${now.against}, not ${pinned.against}`,
    pinned.clock === 'virtual' && now.clock !== 'virtual' && 'it has lost the virtual clock',
    (now.tolerance ?? 0) > (pinned.tolerance ?? Infinity) &&
      `the tolerance is ${now.tolerance}ms, not ${pinned.tolerance}ms`,
    (now.margin ?? 0) > (pinned.margin ?? Infinity) &&
      `the margin is ${now.margin}ms, not ${pinned.margin}ms`,
    pinned.level &&
      LEVEL_LIMITS.indexOf(now.level ?? 'all') < LEVEL_LIMITS.indexOf(pinned.level) &&
      `the level is ${now.level}, not ${pinned.level}`,
    pinned.unsupported === 'fails' && now.unsupported !== 'fails' && '--fail-unsupported is left out',
  ].filter((one) => typeof one === 'string' && one !== '') as string[];
}

/** Before this edition `adapter` declared these calls for a library that lacked them, and made them of others. */
export const MISDECLARED = { edition: 5, calls: ['getwch', 'wgetwch', 'mvgetwch', 'mvwgetwch', 'ungetwch'] };

/** The terms that a known-failures file of this edition can hold a run to. */
export const termsInForce = (pinned: Partial<Terms>, edition: number): Partial<Terms> =>
  edition < MISDECLARED.edition && pinned.calls
    ? { ...pinned, calls: pinned.calls.filter((name) => !MISDECLARED.calls.includes(name)) }
    : pinned;
