// Whether a scenario can be put to a given ncurses, subject or clock.
import type { Declaration } from '../protocol/declaration.js';
import { InputError, unknown } from '../script/errors.js';
import { type Effect, EFFECT_FACETS, functionsCalled, type Script } from '../script/script.js';
import { durationOf, type Trace } from '../script/trace.js';
import { DIALECTS } from '../terminal/dialects.js';

/** An event must be this far from anything that it would race with, for the real clock to judge it. */
export const LEAST_MARGIN_MS = 20;
const LONGEST_REAL_MS = 120_000;

/** From a tag such as `@dialect-netbsd`. */
export function dialectOf(tags: readonly string[]): string {
  const name = tags.find((tag) => tag.startsWith('@dialect-'))?.slice('@dialect-'.length) ?? 'ncurses';
  if (!(DIALECTS as readonly string[]).includes(name)) throw unknown('dialect', name, DIALECTS);
  return name;
}

/** From tags such as `@since-20230429` and `@before-20230429`. */
export function wrongVersion(tags: readonly string[], patch: number): string | undefined {
  for (const tag of tags) {
    const [, side, date = ''] = /^@(since|before)-(\d.*)$/.exec(tag) ?? [];
    if (side && !/^\d{8}$/.test(date))
      throw new InputError(`${tag} needs a patch date, as in @${side}-20230429`);
    if (side && patch >= Number(date) !== (side === 'since'))
      return `it is for other versions of ncurses than patch ${patch}`;
  }
  return undefined;
}

/** The calls and the stated observations that a program has not declared. */
export function lacking(script: Script, { calls, observes }: Declaration): string[] {
  const stated = script.expectations
    .map(({ facet }) => facet)
    .filter((facet) => EFFECT_FACETS.includes(facet as Effect));
  return [
    ...functionsCalled(script).filter((name) => !calls.includes(name)),
    ...[...new Set(stated)]
      .filter((facet) => !observes.includes(facet))
      .map((facet) => `the observation "${facet}"`),
  ];
}

export function unfitForRealClock(guide: Trace): string | undefined {
  if (guide.margin < LEAST_MARGIN_MS) {
    return `an event is ${guide.margin}ms from a deadline, a signal or an end of a read, and the real clock needs ${LEAST_MARGIN_MS}ms`;
  }
  const duration = durationOf(guide);
  return duration > LONGEST_REAL_MS
    ? `it would take ${Math.round(duration / 1000)}s on the real clock`
    : undefined;
}
