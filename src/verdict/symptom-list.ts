// Lists the distinct things that go wrong in one scenario, for the search for causes.
import { BLOCKS, describeAction, type Script } from '../script/script.js';
import type { Difference, Symptom } from './result.js';
import { kindsOf, signatureOfSymptom } from './symptom-kinds.js';
import { cutShort } from './symptoms.js';

export type Located = Difference & Pick<Symptom, 'index' | 'message'>;

const MOST_SYMPTOMS = 8;

/** What a look shows is put down to the last call before it. */
function callBehind({ actions }: Script, { index, action }: Located): string {
  if (!action.startsWith('at ') && !action.startsWith('look at') && !action.includes('(')) return '';
  for (let i = index; i >= 0; i--)
    if (actions[i]?.type === 'call') return cutShort(describeAction(actions[i]!), 80);
  return '';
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
    const call = callBehind(script, one);
    for (const kind of kindsOf(one, call, one.message)) {
      const values = { expected: cutShort(one.expected), got: cutShort(one.got) };
      const symptom: Symptom = { ...one, ...values, call, kind, ...(stated && { stated }) };
      const signature = signatureOfSymptom(symptom);
      if (!symptoms.has(signature)) symptoms.set(signature, symptom);
      else if (stated) symptoms.get(signature)!.stated = true;
    }
  }
  const all = [...symptoms.values()];
  const firstStated = all.find(({ stated }) => stated);
  return all.filter((symptom, i) => i < MOST_SYMPTOMS || symptom === firstStated);
}
