// What a subject declared and how it was judged. A known-failures file stores these terms, and a run that offers less fails:
// otherwise a subject could go green by declaring fewer calls.
import type { Declaration } from '../../calls/protocol/declaration.js';
import { BUTTON_CONSTANTS, numbersOf, undeclaredNames } from '../../calls/protocol/numbering.js';
import { type Gate, GATES } from '../../scenario/levels.js';
import { KEY_NAMES } from '../../terminal/keys.js';
import { clockOf, type Timing } from '../../calls/timing.js';

/** How a report names the reference where our library stands in for ncurses. */
export const OUR_LIBRARY = 'our library';

export interface PortTerms {
  /** Each of these lists may grow, and must not shrink. */
  calls: string[];
  observes: string[];
  dialects: string[];
  starts: string[];
  /** What it does without: this list must not grow. */
  without: string[];
  against: string;
  clock: string;
  tolerance: number;
  margin: number;
  level: Gate;
  unsupported: 'fails' | 'skipped';
}

/** Each word starts with a terminal and a slash, so that a run on some terminals leaves the words of the others alone. */
export interface DecoderTerms extends Pick<PortTerms, 'clock' | 'unsupported'> {
  /** The escape timeout on each terminal that was typed at. */
  timeouts: string[];
  /** The kinds of input that it asked for. */
  asks: string[];
  /** The keys that it has no name for. */
  unnamed: string[];
}

export type Terms = Pick<PortTerms, 'clock' | 'unsupported'> & Partial<PortTerms & DecoderTerms>;

/** A run of whole programs alone declares nothing, and leaves what a subject or a decoder has declared as it is. */
export const isOfCommands = (terms: Partial<Terms>): boolean => !terms.calls && !terms.timeouts;

export const DECODER_LISTS = ['timeouts', 'asks', 'unnamed'] as const;

export const wordFor = (terminal: string, text: string): string => `${terminal}/${text.replace(/\s/g, '_')}`;
const terminalOf = (word: string) => word.slice(0, word.indexOf('/'));

/** The words of `others` are kept for the terminals that `terms` does not cover. */
export function withOtherTerminals(terms: Terms, others: Partial<Terms>): Terms {
  if (isOfCommands(terms)) return isOfCommands(others) ? terms : { ...terms, ...others };
  if (!terms.timeouts) return terms;
  const covered = new Set(terms.timeouts.map(terminalOf));
  const joined = DECODER_LISTS.map((list) => [
    list,
    [...terms[list]!, ...(others[list] ?? []).filter((word) => !covered.has(terminalOf(word)))].sort(),
  ]);
  return { ...terms, ...Object.fromEntries(joined) };
}

export function termsOf(
  declaration: Declaration,
  timing: Timing,
  judged: Pick<PortTerms, 'against' | 'level' | 'unsupported'>,
): PortTerms {
  const { calls, observes, dialects, starts, terminfo, features } = declaration;
  const without = [
    ...undeclaredNames(numbersOf(declaration), [...KEY_NAMES.values(), ...BUTTON_CONSTANTS]),
    ...(terminfo === 'none' ? ['terminfo'] : []),
    ...(features.includes('normal-keypad') ? ['keypad-mode'] : []),
    ...(features.includes('ascii-text') ? ['wide-text'] : []),
  ];
  const { tolerance, leastMargin: margin } = timing;
  return { calls, observes, dialects, starts, without, clock: clockOf(timing), tolerance, margin, ...judged };
}

/** In what ways `now` asks less than `pinned`. */
export function weakenedTerms(pinned: Partial<Terms>, now: Terms): string[] {
  const gone = (list: 'calls' | 'observes' | 'dialects' | 'starts', noun: string) => {
    const names = (pinned[list] ?? []).filter((name) => !isOfCommands(now) && !now[list]?.includes(name));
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
      GATES.indexOf(now.level ?? 'all') < GATES.indexOf(pinned.level) &&
      `the level is ${now.level}, not ${pinned.level}`,
    pinned.unsupported === 'fails' && now.unsupported !== 'fails' && '--fail-unsupported is left out',
  ].filter((loss) => typeof loss === 'string' && loss !== '') as string[];
}
