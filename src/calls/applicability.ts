// Whether a scenario applies to a given ncurses version or subject.
import { InputError, unknown } from '../files/errors.js';
import { because } from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import { type Effect, EFFECT_FACETS } from '../scenario/facets.js';
import type { Failure } from '../scenario/failure.js';
import { byObject } from '../scenario/memo.js';
import { constantsNamed, functionsCalled, type Script } from '../scenario/script.js';
import type { Expectation } from '../scenario/stated.js';
import { DIALECTS } from '../terminal/dialects.js';
import type { Declaration } from './protocol/declaration.js';
import { BUTTON_CONSTANTS, KEY_CONSTANTS, numbersOf, undeclaredNames } from './protocol/numbering.js';
import { becauseOfCalls, LACKED } from './stored-text.js';

/** The dialect that a tag such as `@dialect-netbsd` names. */
export function dialectOf(tags: readonly string[]): string {
  const name = tags.find((tag) => tag.startsWith('@dialect-'))?.slice('@dialect-'.length) ?? 'ncurses';
  if (!(DIALECTS as readonly string[]).includes(name)) throw unknown('dialect', name, DIALECTS);
  return name;
}

/** Why the tags `@since-20230429`, `@before-20230429` or `@signed-char` rule a scenario out, if they do. */
export function whyNotApplicable(tags: readonly string[], patch: number, arch: string): Verdict | undefined {
  if (arch === 'arm64' && tags.includes('@signed-char')) return becauseOfCalls('unsignedChar');
  for (const tag of tags) {
    const [, side, date = ''] = /^@(since|before)-(\d.*)$/.exec(tag) ?? [];
    if (side && !/^\d{8}$/.test(date))
      throw new InputError(`${tag} needs a patch date, as in @${side}-20230429`);
    if (side && patch >= Number(date) !== (side === 'since')) return because('otherVersion', patch);
  }
  return undefined;
}

/** The patch date of a subject that names itself as a version of ncurses. */
export const patchOfSubject = (subject: Declaration | Failure): number | undefined =>
  Number('name' in subject && /^ncurses \d+\.\d+\.(\d{8})$/.exec(subject.name)?.[1]) || undefined;

/** A tag such as `@undefined-since-20260404` rules a scenario out for a subject that is such an ncurses, whatever the reference. */
export function whyUndefined(tags: readonly string[], subject: Declaration | Failure): Verdict | undefined {
  const since = Number(tags.find((tag) => tag.startsWith('@undefined-since-'))?.slice(-8));
  const patch = since ? patchOfSubject(subject) : undefined;
  return patch && patch >= since ? because('otherVersion', patch) : undefined;
}

const namesAll = byObject(
  (declaration: Declaration) =>
    undeclaredNames(numbersOf(declaration), [...KEY_CONSTANTS, ...BUTTON_CONSTANTS]).length === 0,
);

const statesWideText = ({ facet, allowed }: Expectation) =>
  facet === 'text' && /[\x80-\xff]/.test(String(allowed[0]));

/** The calls, constants and stated observations that a program has not declared. */
export function lacking(script: Script, declaration: Declaration): string[] {
  const { calls, observes } = declaration;
  const stated = script.expectations
    .map(({ facet }) => facet)
    .filter((facet) => EFFECT_FACETS.includes(facet as Effect));
  return [
    ...functionsCalled(script).filter((name) => !calls.includes(name)),
    ...script.setup.starts
      .filter((start) => !declaration.starts.includes(start))
      .map((start) => LACKED.start(start)),
    ...(namesAll(declaration) ? [] : undeclaredNames(numbersOf(declaration), constantsNamed(script))),
    ...(declaration.features.includes('ascii-text') && script.expectations.some(statesWideText)
      ? [LACKED.wideText]
      : []),
    ...[...new Set(stated)]
      .filter((facet) => !observes.includes(facet))
      .map((facet) => LACKED.observation(facet)),
  ];
}
