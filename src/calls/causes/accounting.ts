// The experiments that decide whether a change accounts for a difference.
import { isDeepStrictEqual } from 'node:util';
import { isFatal } from '../../run/verdict/result.js';
import { FACET, FACETS, isSame } from '../../scenario/facets.js';
import { groupBy } from '../../scenario/groups.js';
import type { Facets } from '../../scenario/observations.js';
import type { Script } from '../../scenario/script.js';
import { draftOf, isCallOf, isUsualMode, scriptOf } from '../../scenario/shrink/drafts.js';
import type { Expectation } from '../../scenario/stated.js';
import type { Symptom } from '../results.js';
import { appliesTo, type Change } from './changes.js';
import type { Experiment, Experiments } from './experiments.js';
import { hasValue, partsOf } from './parts.js';

/** A change is tested on this many of the scenarios that differ least, and on as many of each other sort. */
const CONTROLS = 5;

/** The first change of each key. */
const onePerKey = (changes: Change[]) =>
  [...groupBy(changes, ({ key }) => [key]).values()].map(([first]) => first!);

/** Whether the reference, under these changes, gives the subject's value or the reference's own at a symptom. */
async function outcomeOf(experiments: Experiments, script: Script, symptom: Symptom, changes: Change[]) {
  const facets = (await experiments.imitate(script, changes))?.[symptom.index];
  if (!facets || hasValue(facets, symptom, symptom.expected)) return 'unchanged';
  return hasValue(facets, symptom, symptom.got) ? 'fits' : 'differs';
}

/** Most changes do nothing to a given symptom. One play shows that of all those which alter different steps. */
async function idleAmong(experiments: Experiments, script: Script, symptom: Symptom, changes: Change[]) {
  const clash = (a: Change, b: Change) =>
    a.key === b.key || script.actions.some((action) => a.action?.(action) && b.action?.(action));
  const groups: Change[][] = [];
  for (const change of changes) {
    const group = groups.find((others) => !others.some((other) => clash(change, other)));
    if (group) group.push(change);
    else groups.push([change]);
  }
  const idle: Change[] = [];
  for (const group of groups.filter(({ length }) => length > 1)) {
    const facets = (await experiments.imitate(script, group))?.[symptom.index];
    if (facets && hasValue(facets, symptom, symptom.expected)) idle.push(...group);
  }
  return idle;
}

export interface Account {
  /** The changes that affect the symptom. */
  changes: Change[];
  /** Under them the reference gives just the subject's value. */
  fits: boolean;
}

/** Tries each of the known changes on a symptom, and then all of them together. */
export async function accountFor(
  experiments: Experiments,
  script: Script,
  symptom: Symptom,
  known: Change[],
): Promise<Account> {
  if (isFatal(symptom)) return { changes: [], fits: false };
  // A timer's default may matter where no call names that timer.
  const usable = known.filter(
    (change) => (change.first && !change.only) || appliesTo(change, script, symptom.index),
  );
  const affecting: Change[] = [];
  const idle = await idleAmong(experiments, script, symptom, usable);
  for (const change of usable.filter((one) => !idle.includes(one))) {
    const outcome = await outcomeOf(experiments, script, symptom, [change]);
    if (outcome === 'fits') return { changes: [change], fits: true };
    if (outcome === 'differs') affecting.push(change);
  }
  const changes = onePerKey(affecting);
  for (const together of [changes, onePerKey([...changes, ...usable])])
    if (together.length > 1 && (await outcomeOf(experiments, script, symptom, together)) === 'fits')
      return { changes: changes.length > 0 ? changes : together.slice(0, 1), fits: true };
  return { changes, fits: false };
}

/** Compares an imitation with the subject, wherever it differs from the plain reference. */
export function testImitation(
  { script, sides, observes }: Experiment,
  imitation: Facets[],
  changes: Change[],
) {
  const seen = { confirmed: false, contradicted: false, doubtful: false };
  for (const [index, imitated] of imitation.entries()) {
    const [plain = {}, subject = {}] = sides.map(({ observations }) => observations[index]?.facets);
    if (Object.keys(subject).length === 0) continue;
    const distorted = FACETS.filter((facet) =>
      changes.some((change) => change.distorts?.(script.actions[index]!, facet)),
    );
    const model = { ...imitated, ...Object.fromEntries(distorted.map((facet) => [facet, subject[facet]])) };
    for (const facet of FACETS) {
      if (FACET[facet].role === 'effect' && !observes.includes(facet)) continue;
      // An ignored call is played as another, which reports the cursor of stdscr.
      if (facet === 'cursor' && model.returns !== undefined) continue;
      if (isSame(facet, model, plain)) continue;
      const [was, is] = [partsOf(plain, facet), partsOf(subject, facet)];
      for (const [part, value] of partsOf(model, facet)) {
        if (value === was.get(part)) continue;
        if (value === is.get(part)) seen.confirmed = true;
        else if (was.get(part) === is.get(part)) seen.contradicted = true;
        else seen.doubtful = true;
      }
    }
    // Once another bug has made a call go differently, the rest says nothing of this change.
    if (model.returns !== subject.returns || model.with !== subject.with) break;
  }
  return seen;
}

/** A scenario of the run on which changes can be tested. */
export interface Control {
  script: Script;
  /** How many differences it has. */
  differences: number;
}

/** Whether a known bug undoes what some changes do, so that the subject does not show them. */
async function isMasked(
  experiments: Experiments,
  experiment: Experiment,
  changes: Change[],
  known: Change[],
) {
  const together = onePerKey([...changes, ...known.filter((one) => appliesTo(one, experiment.script))]);
  const imitation =
    together.length > changes.length && (await experiments.imitate(experiment.script, together));
  return imitation && !testImitation(experiment, imitation, together).contradicted;
}

/** Whether a change that fits one scenario also holds in others that it affects. `controls` are those that differ least first. */
export async function testElsewhere(
  experiments: Experiments,
  changes: Change[],
  known: Change[],
  controls: Control[],
): Promise<'confirmed' | 'refuted' | 'untested'> {
  const [change] = changes as [Change];
  const { recode, afterRead } = change;
  const name = (recode ?? afterRead)?.name;
  const isAffectedValue = ({ facet, allowed: [value] }: Expectation) =>
    recode
      ? facet === recode.facet && (typeof value !== 'string' || recode.map(value) !== value)
      : facet === 'returns' && value === afterRead!.value;
  const isAffected = ({ script }: Control) =>
    appliesTo(change, script) &&
    (!name ||
      script.expectations.some((one) => isCallOf(name, script.actions[one.action]!) && isAffectedValue(one)));
  const usable = controls.filter(isAffected);
  const passing = usable.filter(({ differences }) => differences === usable[0]!.differences);
  // Where a usual mode is set first of all, it is mostly in force already, and leaving it out shows nothing.
  const telling = usable.filter(({ script: { actions } }) => {
    const last = actions.findLastIndex((action) => isUsualMode(action) && change.action?.(action));
    return (
      last > 0 && actions.slice(0, last).some((action) => action.type === 'call' && !isUsualMode(action))
    );
  });
  let [confirmations, doubts] = [0, 0];
  for (const { script: whole } of new Set([passing, usable, telling].flatMap(spread))) {
    const draft = draftOf(whole);
    const script = scriptOf(draft);
    const [plain, imitation] = script
      ? await Promise.all([[], changes].map((some) => experiments.imitate(script, some)))
      : [];
    if (!imitation || isDeepStrictEqual(plain, imitation)) continue;
    const experiment = await experiments.play(draft, true);
    if (!experiment) continue;
    const { confirmed, contradicted, doubtful } = testImitation(experiment, imitation, changes);
    if (contradicted && (await isMasked(experiments, experiment, changes, known))) continue;
    if (contradicted) return 'refuted';
    doubts += Number(doubtful);
    confirmations += Number(confirmed);
  }
  // The scenario that the example was shrunk from is among the controls, and confirms nothing new.
  if (recode && doubts > 0) return 'refuted';
  return confirmations > 1 ? 'confirmed' : doubts > confirmations ? 'refuted' : 'untested';
}

/** A few items at even distances. */
const spread = <Item>(items: Item[]) => items.filter((_, i) => i % Math.ceil(items.length / CONTROLS) === 0);
