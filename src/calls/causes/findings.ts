// What a failure says of its bug by itself, where no experiment has been made.
import { type Finding, programNameOf } from '../../report/causes.js';
import { cutShort, fingerprint } from '../../run/verdict/difference-text.js';
import type { Result, Symptom } from '../../run/verdict/result.js';
import { isSevere, signatureOfSymptom } from './symptom-kinds.js';
import { currentSymptom } from '../../report/migrations.js';
import { titleOf } from './titles.js';

/** The difference that a failure is put down to, if the subject was played and is at fault. */
function firstSymptomOf({ symptoms, differences, notTheSubject }: Result): Symptom | undefined {
  const first = notTheSubject ? undefined : (symptoms?.[0] ?? differences?.[0]);
  return first && currentSymptom(first);
}

/** Failures of one program are one cause if they shrink to the same keys, or differ in the same way. */
function findingOfCommand(result: Result): Finding {
  const { id, reason, details = [], shortest, source = '', differences } = result;
  const { facet, expected, got } = differences![0]!;
  const name = programNameOf(result);
  return {
    key: `${name}: ${facet} ${fingerprint(shortest?.replace(/^ {2}Scenario:.*/m, '') ?? `${expected} ${got}`)}`,
    title: `${cutShort(result.program ? `${name}, ${result.program.input}` : name, 60)}: ${reason}`,
    scenarios: [id],
    violates: [],
    example: shortest ?? source,
    answers: details,
    ...(shortest && { shrunk: true }),
  };
}

export function findingOf(result: Result): Finding {
  const { id, outcome, kind, reason = outcome, details = [], source = '' } = result;
  const base = { scenarios: [id], example: source, answers: details };
  if (result.command && result.differences) return findingOfCommand(result);
  const symptom = firstSymptomOf(result);
  if (!symptom)
    return { key: `${outcome} ${kind ?? reason.replace(/\d+/g, '')}`, title: reason, violates: [], ...base };
  const { level, rule, oddity } = result;
  const isViolation = (result.breaks && result.breaks !== 'quirk') || symptom.stated;
  return {
    key: signatureOfSymptom(symptom),
    title: titleOf(symptom),
    violates: isViolation ? [id] : [],
    ...(isViolation && { level, rule, oddity }),
    ...base,
    ...(isSevere(symptom) && { fatal: true }),
  };
}
