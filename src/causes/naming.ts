// Gives a shrunk failure its key. Failures with the same key are one bug, whichever lane or shard found them.
import { parseCall } from '../script/call.js';
import { ingredientsOf } from '../shrink/ingredients.js';
import type { Symptom } from '../verdict/result.js';
import { explains, familyOf, isLocated, NULL_WINDOW } from '../verdict/symptom-kinds.js';
import type { Play } from './experiments.js';
import { type Proof, proofOf } from './proof.js';
import type { Sighting } from './sighting.js';

/** The ingredients, less the differences between two ways of making the same event. */
function essenceOf({ kind }: Symptom, all: Set<string>): Set<string> {
  const essence = new Set(all);
  // A control character that ncurses reads as a key is one, on whichever terminal has it.
  if (kind.includes(' for a key') && essence.delete('typed a control character'))
    essence.add('typed a key').delete('terminal');
  // A resize needs a size to start from that is not its own.
  if (essence.has('resize')) essence.delete('size');
  return essence;
}

function keyOf(symptom: Symptom, ingredients: Set<string>): string {
  if (symptom.kind === NULL_WINDOW || isLocated(symptom)) return symptom.kind;
  // The terminal's modes are seen at any read or beep, however it ends.
  if (symptom.facet === 'modes')
    return `${symptom.kind}: ${[...ingredients]
      .filter((one) => !/get|send|typed|nodelay|beep/.test(one))
      .sort()
      .join(' ')}`;
  // The wrong value tells bugs apart only where it comes of what was typed.
  const isOfInput = [...ingredients].some((one) => one.startsWith('typed'));
  const kind = isOfInput
    ? symptom.kind
    : symptom.kind.replace(/^returns a (?:byte|key) for .*/, 'returns another value');
  return `${kind}: ${[...ingredients].sort().join(' ')}`;
}

export async function nameBug(play: Play, { experiment, symptom: seen }: Sighting): Promise<Proof> {
  const { draft, symptoms } = experiment;
  const symptom = symptoms.find((one) => one === seen || explains(one, seen))!;
  const ingredients = ingredientsOf(draft);
  const refresh = { type: 'call', call: parseCall('refresh()') } as const;
  const onlyEchoes = [...ingredients].every((one) => /^(?:get|send|typed|keypad)/.test(one));
  const refreshed =
    symptom.facet === 'screen' &&
    onlyEchoes &&
    (await play({ ...draft, actions: [...draft.actions, refresh] }, false));
  const isMendedByRefresh = Boolean(refreshed && refreshed.symptoms.length === 0);
  const key = isMendedByRefresh
    ? `unshown ${familyOf(symptom.call)}`
    : keyOf(symptom, essenceOf(symptom, ingredients));
  return proofOf(key, experiment, symptom, isMendedByRefresh);
}
