// What a failure says of its bug by itself, where no experiment has been made.
import type { Finding } from '../../report/causes.js';
import type { Difference, Result } from '../../run/verdict/result.js';
import type { Symptom } from '../results.js';
import { isSevere, signatureOfSymptom } from './symptom-kinds.js';
import { titleOf } from './titles.js';

/** The difference that a failure is put down to, if the subject was played and is at fault. */
function firstSymptomOf({ symptoms, differences, notTheSubject }: Result): Symptom | undefined {
  const first = notTheSubject ? undefined : (symptoms?.[0] ?? differences?.[0]);
  return first && currentSymptom(first);
}

export function findingOf(result: Result): Finding | undefined {
  const symptom = firstSymptomOf(result);
  if (!symptom) return undefined;
  const { id, level, rule, oddity, source = '', details = [] } = result;
  const isViolation = (result.breaks && result.breaks !== 'quirk') || symptom.stated;
  return {
    key: signatureOfSymptom(symptom),
    title: titleOf(symptom),
    violates: isViolation ? [id] : [],
    ...(isViolation && { level, rule, oddity }),
    scenarios: [id],
    example: source,
    answers: details,
    ...(isSevere(symptom) && { fatal: true }),
  };
}

/** Earlier releases have differences alone, or symptoms whose call and moment stand only in words. */
function currentSymptom(old: Difference & Partial<Symptom>): Symptom {
  if (old.moment) return old as Symptom;
  const { action, call = action, facet } = old;
  const moments = { start: /^before the first step/, end: /^when it was told/, look: /^look at/, call: /\(/ };
  const moment = Object.entries(moments).find(([, pattern]) => pattern.test(action))?.[0] ?? 'other';
  return { index: 0, kind: facet, ...old, call, name: /(\w+)\(/.exec(call)?.[1] ?? '', moment } as Symptom;
}
