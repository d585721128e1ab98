// Makes a bug of a shrunk failure: finds the change that imitates it, if there is one, and gives it its key.
// Failures with the same key are one bug, whichever shard found them.
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import { isFatal } from '../../run/verdict/result.js';
import { parseCall } from '../../scenario/call.js';
import { signatureOf } from '../../scenario/functions.js';
import type { Facets } from '../../scenario/observations.js';
import { type Draft, isRead, typedBy } from '../../scenario/shrink/drafts.js';
import type { Symptom } from '../results.js';
import { accountFor, type Control, testElsewhere, testImitation } from './accounting.js';
import { candidatesFor } from './candidates.js';
import type { Change } from './changes.js';
import type { Experiment, Experiments } from './experiments.js';
import { hasValue } from './parts.js';
import { requiredStepsOf } from './required-steps.js';
import { familyOf, namesItsBug, signatureOfSymptom } from './symptom-kinds.js';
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
  /** A change imitated it, and did not hold in another scenario. */
  wasRefuted?: boolean;
  isOfDialect: boolean;
}

type Example = Pick<Bug, 'experiment' | 'symptom'>;

const REFRESH = { type: 'call', call: parseCall('refresh()') } as const;

async function isFixedByRefresh(experiments: Experiments, draft: Draft, { facet }: Symptom) {
  const onlyEchoes = [...requiredStepsOf(draft).values()].every((role) => role !== 'other');
  if (facet !== 'screen' || !onlyEchoes) return false;
  const refreshed = await experiments.play({ ...draft, actions: [...draft.actions, REFRESH] });
  return refreshed?.symptoms.every((one) => one.facet !== 'screen') ?? false;
}

/**
 * A read needs something to end it, such as a timer or a signal. If typing in its place leaves the terminal or the
 * window wrong in just the same way, that is no part of the bug.
 */
async function endedByTyping(experiments: Experiments, { experiment: { draft }, symptom }: Example) {
  const read = draft.actions.at(-1);
  if (
    !read ||
    !isRead(read) ||
    draft.actions.some(typedBy) ||
    !['modes', 'termios', 'cursor'].includes(symptom.facet)
  )
    return undefined;
  const bytes = [signatureOf(read.call.name).reads === 'a line' ? '\r' : 'a'];
  const typed: Draft = {
    setup: draft.setup,
    actions: [{ type: 'event', event: { type: 'send', bytes }, after: 0 }, read],
  };
  const { symptoms = [] } = (await experiments.play(typed)) ?? {};
  const isAlike = ({ facet, expected, got }: Symptom) =>
    facet === symptom.facet && expected === symptom.expected && got === symptom.got;
  return symptoms.some(isAlike) ? typed : undefined;
}

/** Whether an imitation has the subject's value at the symptom, and the subject's result at that call, and nothing that the subject lacks. */
function imitates(
  experiment: Experiment,
  symptom: Symptom,
  imitation: Facets[] | undefined,
  changes: Change[] = [],
): boolean {
  const [model = {}, subject = {}] = [
    imitation?.[symptom.index],
    experiment.sides[1]!.observations[symptom.index]?.facets,
  ];
  const isSameResult = symptom.facet !== 'returns' || model.with === subject.with;
  return (
    imitation !== undefined &&
    hasValue(model, symptom, symptom.got) &&
    isSameResult &&
    !testImitation(experiment, imitation, changes).contradicted
  );
}

async function fitsUnder(experiments: Experiments, { experiment, symptom }: Example, changes: Change[]) {
  const imitation = await experiments.imitate(experiment.script, changes);
  return changes[0]!.recode
    ? hasValue(imitation?.[symptom.index] ?? {}, symptom, symptom.got)
    : imitates(experiment, symptom, imitation, changes);
}

/** Those of the other bugs' changes without which a change does not imitate the failure. A title names no others. */
async function neededBeside(experiments: Experiments, example: Example, change: Change, beside: Change[]) {
  let needed = beside;
  for (const other of beside) {
    const rest = needed.filter((one) => one !== other);
    if (await fitsUnder(experiments, example, [change, ...rest])) needed = rest;
  }
  return needed;
}

/** The first change that imitates the failure and that other scenarios confirm, or else the first that they do not refute. */
async function changeFor(
  experiments: Experiments,
  { experiment, symptom }: Example,
  affecting: Change[],
  known: Change[],
  controls: Control[],
): Promise<Partial<Bug>> {
  const { script } = experiment;
  let untested: Pick<Bug, 'change' | 'beside'> | undefined;
  let wasRefuted = false;
  for (const beside of affecting.length > 0 ? [affecting, []] : [[]]) {
    const { after = 0 } = (await experiments.imitate(script, beside))?.[symptom.index] ?? {};
    const lag = symptom.facet === 'after' ? Number(symptom.got) - after : 0;
    for (const change of candidatesFor(experiment, symptom, lag)) {
      // Any wrong value fits a table of values, so that is the last resort.
      if (beside.some(({ key }) => key === change.key) || (change.recode && untested)) continue;
      const changes = [change, ...beside];
      const fits = await fitsUnder(experiments, { experiment, symptom }, changes);
      const outcome = fits && (await testElsewhere(experiments, changes, known, controls));
      if (outcome === 'confirmed') return { change, beside };
      wasRefuted ||= outcome === 'refuted' && !change.recode;
      if (outcome === 'untested' && !change.needsConfirming) untested ??= { change, beside };
    }
  }
  return untested ?? { wasRefuted };
}

/** `known` are the changes of the bugs found so far, and `controls` the scripts on which a new change is tested. */
export async function nameBug(
  experiments: Experiments,
  example: Example,
  known: Change[],
  controls: Control[],
): Promise<Bug> {
  const { experiment, symptom } = example;
  const { draft, script } = experiment;
  // A variant is only a guess at a known bug's reach, so the change that was tested goes before it.
  const testedFirst = known.toSorted((a, b) => Number(!a.variants) - Number(!b.variants));
  const { changes: affecting } = await accountFor(experiments, script, symptom, testedFirst);
  // Times and modes add up. Two changes that together give a wrong value are mostly a coincidence.
  const addsUp = symptom.facet !== 'returns' && symptom.facet !== 'with';
  const beside = affecting.filter(({ delay }) => addsUp || delay);
  const bug = { experiment, symptom, beside, isOfDialect: experiments.dialect !== undefined };
  // Fixing another bug moves a crash's line.
  if (namesItsBug(symptom)) return { ...bug, key: symptom.kind.replace(/(?<=\.\w+)(?::\d+)+/g, '') };
  const keyOf = (shortest: Draft) =>
    `${symptom.kind}: ${[...requiredStepsOf(shortest).keys()].sort().join(' ')}`;
  const key = keyOf(draft);
  if (isFatal(symptom)) return { ...bug, key };
  if (await isFixedByRefresh(experiments, draft, symptom))
    return {
      ...bug,
      key: `unshown ${familyOf(draft.actions.findLast(isRead)?.call.name ?? symptom.name)}`,
      isFixedByRefresh: true,
    };
  const imitated = await changeFor(experiments, example, beside, testedFirst, controls);
  const { change, beside: others = [] } = imitated;
  if (change)
    return {
      ...bug,
      change,
      beside: await neededBeside(experiments, example, change, others),
      key: change.key,
    };
  Object.assign(bug, imitated);
  if (needsOwnProcess(draft.setup) || bug.isOfDialect) return { ...bug, key };
  const version = await changeBehind(experiments, script, (trace) =>
    imitates(
      experiment,
      symptom,
      trace?.observations.map(({ facets }) => facets),
    ),
  );
  if (version) return { ...bug, key: `${version.side} ${version.patch}`, version };
  // Where no input is read, the other calls only give a function its occasion to return a wrong value.
  const isOwnValue =
    symptom.facet === 'returns' &&
    signatureOf(symptom.name).returns !== 'status' &&
    !draft.actions.some(isRead);
  if (isOwnValue) return { ...bug, key: signatureOfSymptom(symptom) };
  return { ...bug, key: keyOf((await endedByTyping(experiments, example)) ?? draft) };
}
