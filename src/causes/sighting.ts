// Whether an experiment shows the symptom that is looked for.
import { BLOCKS } from '../script/script.js';
import { type Draft, isRead } from '../shrink/drafts.js';
import type { Symptom } from '../verdict/result.js';
import { familyOf, isFatal, isNothing } from '../verdict/symptom-kinds.js';
import { classOf } from '../verdict/symptoms.js';
import type { Experiment, Play } from './experiments.js';

/** A crash, a wrong mode or a wrong time may come of any call. */
const isOfItsCall = (symptom: Symptom) =>
  !isFatal(symptom) &&
  symptom.facet !== 'modes' &&
  symptom.facet !== 'after' &&
  (classOf(symptom.facet) !== 'display' || symptom.call.includes('get'));

/** Stricter than having one kind, or the shrinker would slip from one bug to another, as from one timer to the next. */
function isSame(a: Symptom, b: Symptom): boolean {
  const lagOf = ({ facet, expected, got }: Symptom) =>
    facet === 'after' ? Number(got) - Number(expected) : 0;
  // A read may wait for one timer many times.
  const addsUp = lagOf(a) === lagOf(b) || lagOf(b) % lagOf(a) === 0;
  const endsAlike = a.facet === b.facet && (a.got === BLOCKS) === (b.got === BLOCKS) && addsUp;
  return a.kind === b.kind && endsAlike && (!isOfItsCall(a) || familyOf(a.call) === familyOf(b.call));
}

const isReadResult = ({ facet, call }: Symptom) =>
  facet === 'returns' && /^get(?:ch|str)$/.test(familyOf(call));

/** The subject gives the target's very answer, though the question has changed, as from get_wch to getch. */
export function isSameAnswer(one: Symptom, target: Symptom): boolean {
  if (isFatal(one)) return false;
  if (!isReadResult(one) || !isReadResult(target))
    return (
      familyOf(one.call) === familyOf(target.call) &&
      one.got === target.got &&
      one.expected === target.expected
    );
  if (target.got === 'KEY_CODE_YES' && one.got.startsWith('KEY_') && one.expected === target.expected)
    return true;
  // Any bug can lose a key, so that is the same bug only if plain text or a line is lost too.
  return one.got === target.got && (!isNothing(one.got) || /^(?:'.'|10|OK)$/.test(one.expected));
}

export interface Sighting {
  experiment: Experiment;
  symptom: Symptom;
  /** What differs before it. */
  earlier: Symptom[];
}

/** Plays a draft, if it could show the target at all, and looks for the target in what differs. */
export async function lookFor(target: Symptom, play: Play, draft: Draft): Promise<Sighting | undefined> {
  const hasCall = draft.actions.some(
    (action) => action.type === 'call' && familyOf(`${action.call.name}(`) === familyOf(target.call),
  );
  const hasRead = isReadResult(target) && draft.actions.some(isRead);
  if (!hasCall && !hasRead && isOfItsCall(target)) return undefined;
  const experiment = await play(draft, target.expected === BLOCKS);
  const symptom = experiment?.symptoms.find(
    (one, i) => isSame(one, target) || (i === 0 && isSameAnswer(one, target)),
  );
  if (!experiment || !symptom) return undefined;
  const earlier = experiment.symptoms
    .slice(0, experiment.symptoms.indexOf(symptom))
    .filter(({ index, facet }) => index !== symptom.index || facet !== symptom.facet);
  return { experiment, symptom, earlier };
}
