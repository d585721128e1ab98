// Lists the distinct things that go wrong in one scenario, for the search for causes.
import { cutShort } from '../../run/verdict/difference-text.js';
import type { Difference } from '../../run/verdict/result.js';
import { signatureOf } from '../../scenario/functions.js';
import { groupBy } from '../../scenario/groups.js';
import { BLOCKS, type Facet, type Facets } from '../../scenario/observations.js';
import { describeAction, type Script } from '../../scenario/script.js';
import { CONTROL } from '../../terminal/termios.js';
import type { Symptom } from '../results.js';
import { partsOf } from './parts.js';
import { signatureOfSymptom, symptomKindsOf } from './symptom-kinds.js';

export type Located = Difference & Pick<Symptom, 'index' | 'moment' | 'message' | 'exit' | 'breaksProtocol'>;

const MOST_SYMPTOMS = 16;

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

/**
 * For the terminal's modes: the symptoms for the settings that have begun to differ. `seen` has those that differed before.
 * A wrong flag and a wrong special character are two symptoms, as are the keypad and meta.
 */
function withNewSettings(script: Script, one: Located, sides: Facets[], seen: Set<string>): Located[] {
  const [was, is] = sides.map((facets) => partsOf(facets, one.facet as Facet));
  if (!was || !is || was.has('') || is.has('')) return [one];
  const names = [...was.keys()].filter((name) => was.get(name) !== is.get(name));
  const fresh = names.filter((name) => !seen.has(is.get(name)!));
  for (const name of names) seen.add(is.get(name)!);
  const shown = fresh.length === 0 && one.stated ? names : fresh;
  const isCharacter = (name: string) => name in CONTROL && name !== 'min' && name !== 'time';
  const groups = [
    ...groupBy(shown, (name) => [one.facet === 'modes' ? name : String(isCharacter(name))]).values(),
  ];
  const statedWords = script.expectations.flatMap((step) =>
    step.action === one.index && step.facet === one.facet
      ? (JSON.stringify(step.allowed).match(/\w+/g) ?? [])
      : [],
  );
  const named = groups.filter((group) => group.some((name) => statedWords.includes(name)));
  return groups.map((group) => {
    const [expected, got] = [was, is].map((parts) => group.map((name) => parts.get(name)).join(' '));
    const stated = named.length === 0 || named.includes(group) ? one.stated : undefined;
    return { ...one, stated, part: group.join(' '), expected: expected!, got: got! };
  });
}

/**
 * `found` is in the order of the actions. Nothing behind a call that blocks on either side has been checked.
 * `observed` gives each side's observation of an action.
 */
export function symptomsIn(
  script: Script,
  found: Located[],
  statedOnly: boolean,
  observed: (index: number) => Facets[],
): Symptom[] {
  const blocker = found.findIndex(
    ({ facet, expected, got }) => facet === 'returns' && [expected, got].includes(BLOCKS),
  );
  const reached = blocker < 0 ? found : found.slice(0, blocker + 1);
  const breaksLater = found.slice(reached.length).some(({ stated }) => stated);
  const symptoms = new Map<string, Symptom>();
  const settings = new Set<string>();
  for (const [i, whole] of reached.entries()) {
    const blocksStated = i === blocker && breaksLater;
    if (statedOnly && !whole.stated && !blocksStated) continue;
    const hasSettings = whole.facet === 'termios' || whole.facet === 'modes';
    for (const one of hasSettings
      ? withNewSettings(script, whole, observed(whole.index), settings)
      : [whole]) {
      const stated = one.stated || blocksStated;
      if (statedOnly && !stated) continue;
      const placed = { ...one, ...callBehind(script, one) };
      for (const kind of symptomKindsOf(placed)) {
        const values = { expected: cutShort(one.expected), got: cutShort(one.got) };
        const symptom: Symptom = { ...placed, ...values, ...kind, ...(stated && { stated }) };
        const key = repetitionKeyOf(symptom);
        if (!symptoms.has(key)) symptoms.set(key, symptom);
      }
    }
  }
  const all = [...symptoms.values()];
  const firstStated = all.find(({ stated }) => stated);
  return all.filter((symptom, i) => i < MOST_SYMPTOMS || symptom === firstStated);
}

/** Of the differences with one key, only the first is listed. A stated one is listed beside an earlier one that is not. */
function repetitionKeyOf(symptom: Symptom): string {
  const { facet, kind, expected, got, stated = false } = symptom;
  if (facet === 'cursor') return `${stated} ${kind}`;
  return `${stated} ${signatureOfSymptom(symptom)} ${facet === 'after' ? Number(got) - Number(expected) : ''}`;
}
