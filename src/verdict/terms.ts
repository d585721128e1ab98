// What a subject declared and how it was judged. A gate pins these, so that giving any of it up cannot pass for progress.
import type { Declaration } from '../protocol/declaration.js';
import { BUTTON_CONSTANTS, numbersOf, undeclaredNames } from '../protocol/numbering.js';
import { type Gate, GATES } from '../script/levels.js';
import { KEY_NAMES } from '../terminal/keys.js';
import { clockOf, type Timing } from './timing.js';

export interface Terms {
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

export function termsOf(
  declaration: Declaration,
  timing: Timing,
  judged: Pick<Terms, 'against' | 'level' | 'unsupported'>,
): Terms {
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
export function lossesOf(pinned: Partial<Terms>, now: Terms): string[] {
  const gone = (list: 'calls' | 'observes' | 'dialects' | 'starts', noun: string) => {
    const names = (pinned[list] ?? []).filter((name) => !now[list].includes(name));
    return names.length > 0 && `it no longer declares the ${noun} ${names.join(', ')}`;
  };
  const given = now.without.filter((name) => pinned.without && !pinned.without.includes(name));
  return [
    gone('calls', 'call'),
    gone('observes', 'observation'),
    gone('dialects', 'dialect'),
    gone('starts', 'start'),
    given.length > 0 && `it now does without ${given.join(', ')}`,
    pinned.against &&
      pinned.against !== now.against &&
      `it is compared with ${now.against}, not ${pinned.against}`,
    pinned.clock === 'virtual' && now.clock !== 'virtual' && 'it has lost the virtual clock',
    now.tolerance > (pinned.tolerance ?? Infinity) &&
      `the tolerance is ${now.tolerance}ms, not ${pinned.tolerance}ms`,
    now.margin > (pinned.margin ?? Infinity) && `the margin is ${now.margin}ms, not ${pinned.margin}ms`,
    pinned.level &&
      GATES.indexOf(now.level) < GATES.indexOf(pinned.level) &&
      `the level is ${now.level}, not ${pinned.level}`,
    pinned.unsupported === 'fails' && now.unsupported !== 'fails' && '--fail-unsupported is left out',
  ].filter((loss) => typeof loss === 'string' && loss !== '') as string[];
}
