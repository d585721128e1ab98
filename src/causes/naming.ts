// Gives a shrunk failure its key. Failures with the same key are one bug, whichever lane or shard found them.
import { parseCall } from '../script/call.js';
import type { Draft } from '../shrink/drafts.js';
import { ingredientsOf } from '../shrink/ingredients.js';
import type { Symptom } from '../verdict/result.js';
import { explains, familyOf, namesItsBug } from '../verdict/symptom-kinds.js';
import { type Culprit, culpritsOf } from './culprit.js';
import type { Experiments } from './experiments.js';
import { type Proof, proofOf } from './proof.js';
import type { Sighting } from './sighting.js';

/** A shrunk failure. It is plain data, so it can go from lane to lane. */
export interface Bug {
  draft: Draft;
  symptom: Symptom;
  /** All that differs in the draft. */
  symptoms: Symptom[];
  /** The keys of all that an experiment, or the crash's own message, shows could be at fault. With none, the key is only what the draft is made of. */
  suspects: string[];
  isOfDialect?: true;
  proof: Proof;
}

const REFRESH = { type: 'call', call: parseCall('refresh()') } as const;

async function isMendedByRefresh(experiments: Experiments, draft: Draft, { facet }: Symptom) {
  const onlyEchoes = [...ingredientsOf(draft).values()].every((role) => role !== 'other');
  if (facet !== 'screen' || !onlyEchoes) return false;
  return (await experiments.play({ ...draft, actions: [...draft.actions, REFRESH] }))?.symptoms.length === 0;
}

export async function bugAt(experiments: Experiments, sighting: Omit<Sighting, 'earlier'>): Promise<Bug> {
  const { experiment, symptom } = sighting;
  const { draft, symptoms } = experiment;
  const isUnshown = await isMendedByRefresh(experiments, draft, symptom);
  // Mending another bug moves a crash's line.
  const culprits: Culprit[] = namesItsBug(symptom)
    ? [{ key: symptom.kind.replace(/(?<=\.\w+)(?::\d+)+/g, '') }]
    : isUnshown
      ? [{ key: `unshown ${familyOf(symptom.name)}` }]
      : await culpritsOf(experiments, sighting);
  const sure = culprits.filter(({ isVague }) => !isVague);
  const culprit = sure[0] ?? culprits[0];
  const key = culprit?.key ?? `${symptom.kind}: ${[...ingredientsOf(draft).keys()].sort().join(' ')}`;
  const proof = proofOf({ ...culprit, key }, experiment, symptom, isUnshown);
  return {
    draft,
    symptom,
    symptoms,
    suspects: sure.map((one) => one.key),
    proof,
    ...(experiments.dialect && { isOfDialect: true }),
  };
}

/** The bug behind a sighting, whose symptom may follow from another of the same call. */
export function nameBug(experiments: Experiments, { experiment, symptom: seen }: Sighting): Promise<Bug> {
  const symptom = experiment.symptoms.find((one) => one === seen || explains(one, seen))!;
  return bugAt(experiments, { experiment, symptom });
}
