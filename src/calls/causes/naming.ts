// Makes a bug of a shrunk failure: finds the change that imitates it, if there is one, and gives it its key.
// Failures with the same key are one bug, whichever shard found them.
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import { isFatal } from '../../run/verdict/result.js';
import { parseCall } from '../../scenario/call.js';
import type { Facets } from '../../scenario/observations.js';
import type { Script } from '../../scenario/script.js';
import type { Draft } from '../../scenario/shrink/drafts.js';
import type { Symptom } from '../results.js';
import { accountFor, holdsElsewhere, testImitation } from './accounting.js';
import { candidatesFor, type Change } from './changes.js';
import type { Experiment, Experiments } from './experiments.js';
import { hasValue } from './parts.js';
import type { Reproduction } from './reproduction.js';
import { requiredStepsOf } from './required-steps.js';
import { familyOf, namesItsBug } from './symptom-kinds.js';
import { changeBehind, type VersionChange } from './versions.js';

export interface Bug {
  key: string;
  /** The shortest scenario that shows it. */
  experiment: Experiment;
  symptom: Symptom;
  /** Under this change the reference imitates it. */
  change?: Change;
  /** The changes of other bugs that affect the symptom too. */
  beside: Change[];
  /** The version of ncurses that gives the subject's answer. */
  version?: VersionChange;
  isFixedByRefresh?: boolean;
  isOfDialect: boolean;
}

const REFRESH = { type: 'call', call: parseCall('refresh()') } as const;

async function isFixedByRefresh(experiments: Experiments, draft: Draft, { facet }: Symptom) {
  const onlyEchoes = [...requiredStepsOf(draft).values()].every((role) => role !== 'other');
  if (facet !== 'screen' || !onlyEchoes) return false;
  const refreshed = await experiments.play({ ...draft, actions: [...draft.actions, REFRESH] });
  return refreshed?.symptoms.every((one) => one.facet !== 'screen') ?? false;
}

const imitates = (experiment: Experiment, symptom: Symptom, imitation: Facets[] | undefined) =>
  imitation !== undefined &&
  hasValue(imitation[symptom.index] ?? {}, symptom, symptom.got) &&
  !testImitation(experiment, imitation).contradicted;

async function changeFor(
  experiments: Experiments,
  { experiment, symptom }: Reproduction,
  beside: Change[],
  controls: Script[],
) {
  const { script } = experiment;
  const { after = 0 } = (await experiments.imitate(script, beside))?.[symptom.index] ?? {};
  const lag = symptom.facet === 'after' ? Number(symptom.got) - after : 0;
  for (const change of candidatesFor(experiment, symptom, lag)) {
    const changes = [change, ...beside.filter(({ key }) => key !== change.key)];
    if (!imitates(experiment, symptom, await experiments.imitate(script, changes))) continue;
    if (await holdsElsewhere(experiments, changes, controls)) return change;
  }
  return undefined;
}

/** `known` are the changes of the bugs found so far, and `controls` the scripts on which a new change is tested. */
export async function nameBug(
  experiments: Experiments,
  reproduction: Reproduction,
  known: Change[],
  controls: Script[],
): Promise<Bug> {
  const { experiment, symptom } = reproduction;
  const { draft, script } = experiment;
  const { changes: beside } = await accountFor(experiments, script, symptom, known);
  const bug = { experiment, symptom, beside, isOfDialect: experiments.dialect !== undefined };
  // Fixing another bug moves a crash's line.
  if (namesItsBug(symptom)) return { ...bug, key: symptom.kind.replace(/(?<=\.\w+)(?::\d+)+/g, '') };
  const key = `${symptom.kind}: ${[...requiredStepsOf(draft).keys()].sort().join(' ')}`;
  if (isFatal(symptom)) return { ...bug, key };
  if (await isFixedByRefresh(experiments, draft, symptom))
    return { ...bug, key: `unshown ${familyOf(symptom.name)}`, isFixedByRefresh: true };
  const change = await changeFor(experiments, reproduction, beside, controls);
  if (change)
    return { ...bug, key: change.key, change, beside: beside.filter((other) => other.key !== change.key) };
  if (needsOwnProcess(draft.setup) || bug.isOfDialect) return { ...bug, key };
  const version = await changeBehind(experiments, script, (trace) =>
    imitates(
      experiment,
      symptom,
      trace?.observations.map(({ facets }) => facets),
    ),
  );
  return version ? { ...bug, key: `${version.side} ${version.patch}`, version } : { ...bug, key };
}
