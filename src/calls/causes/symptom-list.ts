// Lists the distinct things that go wrong in one scenario, for the search for causes.
import { cutShort } from '../../run/verdict/difference-text.js';
import type { Difference } from '../../run/verdict/result.js';
import { signatureOf } from '../../scenario/functions.js';
import { BLOCKS } from '../../scenario/observations.js';
import { describeAction, type Script } from '../../scenario/script.js';
import type { Symptom } from '../results.js';
import { symptomKindsOf, signatureOfSymptom } from './symptom-kinds.js';

export type Located = Difference & Pick<Symptom, 'index' | 'moment' | 'message' | 'exit'>;

const MOST_SYMPTOMS = 8;

/** What a look shows is put down to the last call before it, or to the signal that has ended the program. */
function callBehind(
  { actions }: Script,
  { index, moment }: Located,
): Pick<Symptom, 'call' | 'name' | 'nullWindow'> {
  const action = actions.findLast(({ type }, i) => type === 'call' && i <= index);
  if (action?.type !== 'call' || moment === 'start' || moment === 'end') return { call: '', name: '' };
  const { name, args } = action.call;
  if (actions[index]?.type === 'exit') return { call: "the program's end", name };
  const nullWindow = signatureOf(name).args[0] === 'window' && args[0] === null;
  return { call: cutShort(describeAction(action), 80), name, ...(nullWindow && { nullWindow }) };
}

/** `found` is in the order of the actions. Nothing behind a call that blocks on either side has been checked. */
export function symptomsIn(script: Script, found: Located[], statedOnly: boolean): Symptom[] {
  const blocker = found.findIndex(
    ({ facet, expected, got }) => facet === 'returns' && [expected, got].includes(BLOCKS),
  );
  const reached = blocker < 0 ? found : found.slice(0, blocker + 1);
  const breaksLater = found.slice(reached.length).some(({ stated }) => stated);
  const symptoms = new Map<string, Symptom>();
  for (const [i, one] of reached.entries()) {
    const stated = one.stated || (i === blocker && breaksLater);
    if (statedOnly && !stated) continue;
    const placed = { ...one, ...callBehind(script, one) };
    for (const kind of symptomKindsOf(placed)) {
      const values = { expected: cutShort(one.expected), got: cutShort(one.got) };
      const symptom: Symptom = { ...placed, ...values, ...kind, ...(stated && { stated }) };
      const signature = signatureOfSymptom(symptom);
      if (!symptoms.has(signature)) symptoms.set(signature, symptom);
      else if (stated) symptoms.get(signature)!.stated = true;
    }
  }
  const all = [...symptoms.values()];
  const firstStated = all.find(({ stated }) => stated);
  return all.filter((symptom, i) => i < MOST_SYMPTOMS || symptom === firstStated);
}
