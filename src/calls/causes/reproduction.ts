// Decides whether an edited scenario still shows the bug that is being shrunk.
//
// The symptom that is looked for is the target. An edit keeps it in one of two ways:
// - isSameSymptom: the scenario fails in the same kind of way, at a call of the same family.
// - isSameAnswer: the edit has changed the question, as from get_wch to getch, and the subject's wrong answer has stayed.
// In neither case may a known bug account for it, so shrinking cannot slip from a new bug to one that is known.
import { isDeepStrictEqual } from 'node:util';
import { isFatal } from '../../run/verdict/result.js';
import { classOf, isResult } from '../../scenario/facets.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import { BLOCKS } from '../../scenario/observations.js';
import { type Draft, isCallOf, isRead, typedBy } from '../../scenario/shrink/drafts.js';
import { unitsOf } from '../../scenario/shrink/typed-units.js';
import type { Symptom } from '../results.js';
import { accountFor } from './accounting.js';
import type { Change } from './changes.js';
import type { Experiment, Experiments } from './experiments.js';
import { familyOf, isNothing, isWrongRead } from './symptom-kinds.js';

const isOfRead = ({ name }: Symptom) => FUNCTIONS.get(name)?.reads !== undefined;

/** Whether the symptom needs a call of its family. A crash, or a wrong mode, time or height, may come of any call. */
const needsItsCall = (symptom: Symptom) =>
  !isFatal(symptom) &&
  symptom.facet !== 'modes' &&
  symptom.facet !== 'after' &&
  symptom.part !== 'height' &&
  (classOf(symptom.facet) !== 'display' || isOfRead(symptom));

/** Stricter than having one kind, or the shrinker would slip from one bug to another, as from one timer to the next. */
export function isSameSymptom(a: Symptom, b: Symptom): boolean {
  const lagOf = ({ facet, expected, got }: Symptom) =>
    facet === 'after' ? Number(got) - Number(expected) : 0;
  // A read may wait for one timer many times.
  const addsUp = lagOf(a) === lagOf(b) || lagOf(b) % lagOf(a) === 0;
  // Input that is lost shows as a wait, or as ERR if the read has a timer.
  const isLost = [a, b].every(({ expected, got }) => isNothing(got) && !isNothing(expected));
  const endsAlike = a.facet === b.facet && (isLost || (a.got === BLOCKS) === (b.got === BLOCKS)) && addsUp;
  // Two wrong answers to one question are two mistakes. Where ESC was due, any key would do.
  const isOtherMistake =
    a.expected === b.expected && a.expected !== '27' && a.got !== b.got && !isLost && isResult(a.facet);
  return (
    a.kind === b.kind &&
    endsAlike &&
    !isOtherMistake &&
    (!needsItsCall(a) || familyOf(a.name) === familyOf(b.name))
  );
}

const isReadResult = (symptom: Symptom) => symptom.facet === 'returns' && isOfRead(symptom);

/** Text, the end of a line, or success: any bug can lose one of these. */
const isPlainAnswer = (value: string): boolean => /^(?:'.'|10|27|OK)$/.test(value);

function isSameAnswer(one: Symptom, target: Symptom): boolean {
  if (isFatal(one)) return false;
  if (!isReadResult(one) || !isReadResult(target))
    return (
      familyOf(one.name) === familyOf(target.name) &&
      one.facet === target.facet &&
      (one.part === 'height') === (target.part === 'height') &&
      one.got === target.got &&
      one.expected === target.expected
    );
  if (target.got === 'KEY_CODE_YES' && one.got.startsWith('KEY_') && one.expected === target.expected)
    return true;
  // Any bug can lose a key, so that is the same bug only if plain text or a line is lost too.
  return (
    one.got === target.got && (!isNothing(one.got) || (isPlainAnswer(one.expected) && one.expected !== '27'))
  );
}

/** Whether a draft has a call at which the target could show. */
export const couldShow = (target: Symptom, { actions }: Draft): boolean =>
  !needsItsCall(target) ||
  actions.some((action) => action.type === 'call' && familyOf(action.call.name) === familyOf(target.name)) ||
  (isReadResult(target) && actions.some(isRead));

/** An experiment that shows the target. */
export interface Reproduction {
  experiment: Experiment;
  symptom: Symptom;
  /** What differs before it. */
  earlier: Symptom[];
}

/**
 * Whether a call that reads no input goes wrong before the draft's last call of that function, which is the target's. It
 * was right there until the edit, so the edit has brought in another bug.
 */
export function isAtEarlierCall({ experiment, symptom }: Reproduction): boolean {
  const last = experiment.draft.actions.findLastIndex((action) => isCallOf(symptom.name, action));
  return symptom.facet === 'returns' && !isOfRead(symptom) && symptom.index < last;
}

/** Plays a draft, if it could show the target at all, and looks for the target in what the `known` changes do not account for. */
export async function lookFor(
  target: Symptom,
  experiments: Experiments,
  draft: Draft,
  known: Change[],
  mayBlock = target.expected === BLOCKS,
): Promise<Reproduction | undefined> {
  if (!couldShow(target, draft)) return undefined;
  const experiment = await experiments.play(draft, mayBlock);
  if (!experiment) return undefined;
  const { script, symptoms } = experiment;
  for (const symptom of symptoms) {
    const earlier = symptoms
      .slice(0, symptoms.indexOf(symptom))
      .filter(({ index, facet }) => index !== symptom.index || facet !== symptom.facet);
    const isTarget =
      isSameSymptom(symptom, target) || (!earlier.some(isWrongRead) && isSameAnswer(symptom, target));
    if (isTarget && !(await accountFor(experiments, script, symptom, known)).fits)
      return { experiment, symptom, earlier };
  }
  return undefined;
}

/** Whether a symptom is still there with fewer steps. If the same call and input are then due another result, a missing step has brought in another bug. */
export async function showsWhenNarrowed(
  target: Symptom,
  experiments: Experiments,
  whole: Draft,
  narrowed: Draft,
  known: Change[],
): Promise<boolean> {
  const found = await lookFor(target, experiments, narrowed, known);
  const inputOf = ({ actions }: Draft) => actions.flatMap((action) => unitsOf(typedBy(action) ?? []));
  const isSameQuestion = isResult(target.facet) && isDeepStrictEqual(inputOf(whole), inputOf(narrowed));
  return (
    found !== undefined &&
    !isAtEarlierCall(found) &&
    !(isSameQuestion && found.symptom.name === target.name && found.symptom.expected !== target.expected)
  );
}
