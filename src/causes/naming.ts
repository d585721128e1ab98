// Gives a shrunk failure its key. Failures with the same key are one bug, whichever lane or shard found them.
import { parseCall } from '../script/call.js';
import { type Ingredients, ingredientsOf, typedIngredient } from '../shrink/ingredients.js';
import type { Symptom } from '../verdict/result.js';
import { explains, familyOf, namesItsBug, sortOfValue } from '../verdict/symptom-kinds.js';
import type { Play } from './experiments.js';
import { type Proof, proofOf } from './proof.js';
import type { Sighting } from './sighting.js';

/** The ingredients that tell this bug from others. Two ways of making the same event count as one. */
function decisiveIngredients(symptom: Symptom, all: Ingredients): Ingredients {
  const kept = new Map(all);
  // A control character that ncurses reads as a key is one, on whichever terminal has it.
  const expectsKey = symptom.facet === 'returns' && sortOfValue(symptom.name, symptom.expected) === 'key';
  if (expectsKey && kept.delete(typedIngredient('a control character')))
    kept.set(typedIngredient('a key'), 'special input').delete('terminal');
  // A resize needs a size to start from that is not its own.
  if (kept.has('resize')) kept.delete('size');
  // The terminal's modes are seen at any read or beep, however that ends.
  if (symptom.facet === 'modes')
    for (const [name, role] of all) if (role !== 'other' && role !== 'keypad') kept.delete(name);
  return kept;
}

/** The kind of symptom, and then the ingredients. */
function groupingKey(symptom: Symptom, all: Ingredients): string {
  if (namesItsBug(symptom)) return symptom.kind;
  const ingredients = decisiveIngredients(symptom, all);
  // A wrong key or byte tells bugs apart only where it comes of what was typed.
  const sort = symptom.facet === 'returns' && sortOfValue(symptom.name, symptom.got);
  const isAnyValue =
    (sort === 'byte' || sort === 'key') && ![...ingredients.values()].includes('special input');
  return `${isAnyValue ? 'returns another value' : symptom.kind}: ${[...ingredients.keys()].sort().join(' ')}`;
}

export async function nameBug(play: Play, { experiment, symptom: seen }: Sighting): Promise<Proof> {
  const { draft, symptoms } = experiment;
  const symptom = symptoms.find((one) => one === seen || explains(one, seen))!;
  const ingredients = ingredientsOf(draft);
  const refresh = { type: 'call', call: parseCall('refresh()') } as const;
  const onlyEchoes = [...ingredients.values()].every((role) => role !== 'other' && role !== 'ends a read');
  const refreshed =
    symptom.facet === 'screen' &&
    onlyEchoes &&
    (await play({ ...draft, actions: [...draft.actions, refresh] }, false));
  const isMendedByRefresh = Boolean(refreshed && refreshed.symptoms.length === 0);
  const key = isMendedByRefresh ? `unshown ${familyOf(symptom.name)}` : groupingKey(symptom, ingredients);
  return proofOf(key, experiment, symptom, isMendedByRefresh);
}
