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

/** The finding for a failure's first difference, or for a later one. It quotes no rule, as nothing shows that the rule is what breaks. */
export function findingOf(result: Result, symptom = firstSymptomOf(result)): Finding | undefined {
  if (!symptom) return undefined;
  const { id, level, source = '', details = [] } = result;
  const isLater = (result.symptoms?.indexOf(symptom) ?? 0) > 0;
  const isViolation = symptom.stated || (!result.symptoms && result.breaks && result.breaks !== 'quirk');
  return {
    key: signatureOfSymptom(symptom),
    title: titleOf(symptom),
    violates: isViolation ? [id] : [],
    ...(isViolation && { level }),
    scenarios: [id],
    example: source,
    answers: isLater ? [`ncurses: ${symptom.expected}`, `subject: ${symptom.got}`] : details,
    ...(isLater && { hidden: true }),
    ...(isSevere(symptom) && { fatal: true }),
    ...(symptom.breaksProtocol && { breaksProtocol: true }),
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
