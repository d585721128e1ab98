// The opening lines of a run of calls: what is compared with what, and what the subject has declared.
import type { Introduction, RunContext } from '../run/kind.js';
import { BASELINE } from '../run/store/format.js';
import type { DeclaredTerms } from '../run/verdict/terms.js';
import { EFFECT_FACETS } from '../scenario/facets.js';
import { NEWEST_PATCH } from '../terminal/dialects.js';
import { KEY_NAMES } from '../terminal/keys.js';
import { stalenessOf } from './build/recipe.js';
import type { Comparison } from './judge.js';
import type { Declaration } from './protocol/declaration.js';
import { BUTTON_CONSTANTS, numbersOf, undeclaredNames } from './protocol/numbering.js';
import { clockOf, type Timing } from './timing.js';

function termsOf(
  declaration: Declaration,
  timing: Timing,
  judged: Pick<DeclaredTerms, 'against' | 'level' | 'unsupported'>,
): DeclaredTerms {
  const { calls, observes, dialects, starts, terminfo, features } = declaration;
  const without = [
    ...undeclaredNames(numbersOf(declaration), [...KEY_NAMES.values(), ...BUTTON_CONSTANTS]),
    ...(terminfo === 'none' ? ['terminfo'] : []),
    ...(features.includes('normal-keypad') ? ['keypad-mode'] : []),
    ...(features.includes('ascii-text') ? ['wide-text'] : []),
    ...declaration.hides.map((name) => `value-of-${name}`),
  ];
  const { tolerance, leastMargin: margin } = timing;
  return { calls, observes, dialects, starts, without, clock: clockOf(timing), tolerance, margin, ...judged };
}

export async function introduceCalls(
  { tested, reference }: Comparison,
  { settings, store }: RunContext,
): Promise<Introduction> {
  const answer = await tested.declaration();
  const declaration = 'cause' in answer ? undefined : answer;
  const timing = await tested.timing();
  const isBaseline = reference.version === BASELINE;
  const stale = declaration?.linked ? stalenessOf(declaration.linked, settings.subject) : undefined;
  const [subject, clock] = [declaration?.name || (settings.subject ?? 'the subject'), clockOf(timing)];
  const remarks = [
    ...(timing.source === 'supervised' || timing.source === 'preloaded' ? [timing.source] : []),
    ...(timing.tolerance > 0 ? [`tolerance ${timing.tolerance}ms, margin ${timing.leastMargin}ms`] : []),
  ];
  const newer = `${reference.title} is newer than the newest that this release knows (${NEWEST_PATCH}). Where it has changed, our library and the stated values will differ from it; replay does not depend on it.`;
  const heading =
    settings.mode === 'record'
      ? `Recording ${isBaseline ? `${subject} as a baseline` : reference.title} in ${store.root}`
      : `Comparing ${subject} with ${reference.title} on the ${clock} clock${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`;
  return {
    subject,
    reference: reference.title,
    clock,
    uncompared: EFFECT_FACETS.filter((effect) => declaration?.observes.includes(effect) === false),
    terms:
      declaration &&
      termsOf(declaration, timing, {
        against: isBaseline ? 'baseline' : 'ncurses',
        level: settings.level ?? 'all',
        unsupported: settings.failUnsupported ? 'fails' : 'skipped',
      }),
    lines: [
      ...(stale ? [{ text: stale, isWarning: true }] : []),
      ...(timing.notice ? [{ text: timing.notice }] : []),
      ...(reference.patch > NEWEST_PATCH ? [{ text: newer, isWarning: true }] : []),
      { text: heading },
    ],
    notices: [
      ...(stale ? [stale] : []),
      ...(declaration?.hides.length
        ? [
            `The subject hides what these calls return, so that was not compared: ${declaration.hides.join(' ')}.`,
          ]
        : []),
    ],
  };
}
