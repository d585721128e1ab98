// Decides whether an edited scenario still shows the bug that is being shrunk.
//
// The symptom that is looked for is the target. An edit keeps it in one of two ways:
// - isSameSymptom: the scenario fails in the same kind of way, at a call of the same family.
// - isSameAnswer: the edit has changed the question, as from get_wch to getch, and the subject's wrong answer has stayed.
// Shrinking follows such edits down to a shortest scenario, and naming.ts gives that its key.
import { isFatal } from '../../run/verdict/result.js';
import { classOf } from '../../scenario/facets.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import { BLOCKS } from '../../scenario/observations.js';
import { type Draft, isRead } from '../../scenario/shrink/drafts.js';
import type { Symptom } from '../results.js';
import type { Experiment, Experiments } from './experiments.js';
import { familyOf, isNothing } from './symptom-kinds.js';

const isOfRead = ({ name }: Symptom) => FUNCTIONS.get(name)?.reads !== undefined;

/** Whether the symptom needs a call of its family. A crash, a wrong mode or a wrong time may come of any call. */
const needsItsCall = (symptom: Symptom) =>
  !isFatal(symptom) &&
  symptom.facet !== 'modes' &&
  symptom.facet !== 'after' &&
  (classOf(symptom.facet) !== 'display' || isOfRead(symptom));

/** Stricter than having one kind, or the shrinker would slip from one bug to another, as from one timer to the next. */
export function isSameSymptom(a: Symptom, b: Symptom): boolean {
  const lagOf = ({ facet, expected, got }: Symptom) =>
    facet === 'after' ? Number(got) - Number(expected) : 0;
  // A read may wait for one timer many times.
  const addsUp = lagOf(a) === lagOf(b) || lagOf(b) % lagOf(a) === 0;
  const endsAlike = a.facet === b.facet && (a.got === BLOCKS) === (b.got === BLOCKS) && addsUp;
  return a.kind === b.kind && endsAlike && (!needsItsCall(a) || familyOf(a.name) === familyOf(b.name));
}

const isReadResult = (symptom: Symptom) => symptom.facet === 'returns' && isOfRead(symptom);

/** Text, the end of a line, or success: any bug can lose one of these. */
export const isPlainAnswer = (value: string): boolean => /^(?:'.'|10|27|OK)$/.test(value);

export function isSameAnswer(one: Symptom, target: Symptom): boolean {
  if (isFatal(one)) return false;
  if (!isReadResult(one) || !isReadResult(target))
    return (
      familyOf(one.name) === familyOf(target.name) &&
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

/** An experiment that shows the target. */
export interface Reproduction {
  experiment: Experiment;
  symptom: Symptom;
  /** What differs before it. */
  earlier: Symptom[];
}

/** Plays a draft, if it could show the target at all, and looks for the target in what differs. */
export async function lookFor(
  target: Symptom,
  experiments: Experiments,
  draft: Draft,
  mayBlock = target.expected === BLOCKS,
): Promise<Reproduction | undefined> {
  const hasCall = draft.actions.some(
    (action) => action.type === 'call' && familyOf(action.call.name) === familyOf(target.name),
  );
  const hasRead = isReadResult(target) && draft.actions.some(isRead);
  if (!hasCall && !hasRead && needsItsCall(target)) return undefined;
  const experiment = await experiments.play(draft, mayBlock);
  const symptom = experiment?.symptoms.find(
    (one, i) => isSameSymptom(one, target) || (i === 0 && isSameAnswer(one, target)),
  );
  if (!experiment || !symptom) return undefined;
  const earlier = experiment.symptoms
    .slice(0, experiment.symptoms.indexOf(symptom))
    .filter(({ index, facet }) => index !== symptom.index || facet !== symptom.facet);
  return { experiment, symptom, earlier };
}
