// For a subject that is another version of ncurses: finds the failures that known changes account for in full.
import type { Finding } from '../../report/causes.js';
import { failuresOf } from '../../run/verdict/difference-text.js';
import { comparesStatedOnly } from '../../scenario/levels.js';
import { KNOWN_CHANGES } from '../../terminal/dialects.js';
import { compare } from '../compare.js';
import type { Reference } from '../reference.js';
import type { CallsRunner } from '../runner.js';
import { findingOf } from './findings.js';
import type { FailedScenario } from './search.js';

/** Our library plays each version on the way from the reference's to the subject's, until it fails as the subject does. */
export async function knownChangeBehind(
  runner: CallsRunner,
  { scenario, result }: FailedScenario,
  subjectPatch: number,
): Promise<Finding | undefined> {
  const { reference } = await runner.open();
  const play = async (one: Reference) => {
    const found = await one.find(scenario);
    return 'outcome' in found ? undefined : { side: await found.side(), description: found.description };
  };
  const expected = await play(reference);
  const failsAlike = async (patch: number) => {
    const played = expected && (await play(runner.library(patch)));
    if (!played) return false;
    const statedOnly = comparesStatedOnly(runner.settings.level ?? 'all', scenario.tags);
    const sides = [expected.side, { ...played.side, name: 'subject', isReference: false }];
    const verdict = compare(scenario.script, sides, expected.description.lookUp, statedOnly);
    return String(failuresOf(verdict, 'virtual')) === String(failuresOf(result, 'virtual'));
  };
  if (!(await failsAlike(subjectPatch))) return undefined;

  const side = subjectPatch > reference.patch ? 'since' : 'before';
  const between = KNOWN_CHANGES.filter((date) => date > reference.patch !== date > subjectPatch);
  for (const date of side === 'since' ? between : between.toReversed()) {
    if (!(await failsAlike(side === 'since' ? date : date - 1))) continue;
    const finding = findingOf(result)!;
    return {
      ...finding,
      key: `${side} ${date}`,
      title: `${finding.title}, as ncurses does ${side} patch ${date}`,
      upstream: date,
    };
  }
  return undefined;
}
