// What a failure says of its bug by itself, where no experiment has been made.
import type { Finding } from '../verdict/causes.js';
import type { Result, Symptom } from '../verdict/result.js';
import { isHarmful, signatureOfSymptom } from '../verdict/symptom-kinds.js';
import { currentSymptom } from './migrations.js';
import { titleOf } from './titles.js';

/** The difference that a failure is put down to, if the subject was played and is at fault. */
function firstSymptomOf({ symptoms, differences, notTheSubject }: Result): Symptom | undefined {
  const first = notTheSubject ? undefined : (symptoms?.[0] ?? differences?.[0]);
  return first && currentSymptom(first);
}

export function findingOf(result: Result): Finding {
  const { id, outcome, kind, reason = outcome, details = [], source = '' } = result;
  const base = { scenarios: [id], example: source, answers: details };
  const symptom = firstSymptomOf(result);
  if (!symptom)
    return { key: `${outcome} ${kind ?? reason.replace(/\d+/g, '')}`, title: reason, breaks: [], ...base };
  return {
    key: signatureOfSymptom(symptom),
    title: titleOf(symptom),
    breaks: (result.breaks && result.breaks !== 'quirk') || symptom.stated ? [id] : [],
    ...base,
    ...(isHarmful(symptom) && { fatal: true }),
  };
}
