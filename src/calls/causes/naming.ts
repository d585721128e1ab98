// Gives a shrunk failure its key. Failures with the same key are one bug, whichever lane or shard found them.
import { parseCall } from '../../scenario/call.js';
import type { Draft } from '../../scenario/shrink/drafts.js';
import type { Symptom } from '../results.js';
import { type Example, exampleOf } from './example.js';
import type { Experiments } from './experiments.js';
import { type FaultyStep, faultyStepsOf } from './faulty-step.js';
import type { Reproduction } from './reproduction.js';
import { requiredStepsOf } from './required-steps.js';
import { explains, familyOf, namesItsBug } from './symptom-kinds.js';

/** A shrunk failure. It is plain data, so it can go from lane to lane. */
export interface Bug {
  draft: Draft;
  symptom: Symptom;
  /** All that differs in the draft. */
  symptoms: Symptom[];
  /** The keys of all that an experiment, or the crash's own message, shows could be at fault. With none, the key is only what the draft is made of. */
  suspects: string[];
  isOfDialect?: true;
  report: Example;
}

const REFRESH = { type: 'call', call: parseCall('refresh()') } as const;

async function isFixedByRefresh(experiments: Experiments, draft: Draft, { facet }: Symptom) {
  const onlyEchoes = [...requiredStepsOf(draft).values()].every((role) => role !== 'other');
  if (facet !== 'screen' || !onlyEchoes) return false;
  return (await experiments.play({ ...draft, actions: [...draft.actions, REFRESH] }))?.symptoms.length === 0;
}

export async function bugAt(
  experiments: Experiments,
  reproduction: Omit<Reproduction, 'earlier'>,
): Promise<Bug> {
  const { experiment, symptom } = reproduction;
  const { draft, symptoms } = experiment;
  const isUnshown = await isFixedByRefresh(experiments, draft, symptom);
  // Mending another bug moves a crash's line.
  const suspects: FaultyStep[] = namesItsBug(symptom)
    ? [{ key: symptom.kind.replace(/(?<=\.\w+)(?::\d+)+/g, '') }]
    : isUnshown
      ? [{ key: `unshown ${familyOf(symptom.name)}` }]
      : await faultyStepsOf(experiments, reproduction);
  const sure = suspects.filter(({ isVague }) => !isVague);
  const faulty = sure[0] ?? suspects[0];
  const key = faulty?.key ?? `${symptom.kind}: ${[...requiredStepsOf(draft).keys()].sort().join(' ')}`;
  const report = exampleOf({ ...faulty, key }, experiment, symptom, isUnshown);
  return {
    draft,
    symptom,
    symptoms,
    suspects: sure.map((one) => one.key),
    report,
    ...(experiments.dialect && { isOfDialect: true }),
  };
}

/** The bug behind a reproduction, whose symptom may follow from another of the same call. */
export function nameBug(experiments: Experiments, { experiment, symptom: seen }: Reproduction): Promise<Bug> {
  const symptom = experiment.symptoms.find((one) => one === seen || explains(one, seen))!;
  return bugAt(experiments, { experiment, symptom });
}
