// The experiments that decide whether a change accounts for a difference.
import { isFatal } from '../../run/verdict/result.js';
import { FACET, FACETS, isSame } from '../../scenario/facets.js';
import { groupBy } from '../../scenario/groups.js';
import type { Facets } from '../../scenario/observations.js';
import type { Script } from '../../scenario/script.js';
import { draftOf } from '../../scenario/shrink/drafts.js';
import type { Symptom } from '../results.js';
import { appliesTo, type Change } from './changes.js';
import type { Experiment, Experiments } from './experiments.js';
import { hasValue } from './parts.js';

/** A change is tried on at most this many other scenarios, and believed once so many have confirmed it. */
const MOST_CONTROLS = 8;
const ENOUGH_CONFIRMATIONS = 2;

/** The first change of each key. */
const onePerKey = (changes: Change[]) =>
  [...groupBy(changes, ({ key }) => [key]).values()].map(([first]) => first!);

/** Whether the reference, under these changes, gives the subject's value or the reference's own at a symptom. */
async function outcomeOf(experiments: Experiments, script: Script, symptom: Symptom, changes: Change[]) {
  const facets = (await experiments.imitate(script, changes))?.[symptom.index];
  if (!facets || hasValue(facets, symptom, symptom.expected)) return 'unchanged';
  return hasValue(facets, symptom, symptom.got) ? 'fits' : 'differs';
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
  const usable = known.filter((change) => appliesTo(change, script, symptom.index));
  const affecting: Change[] = [];
  for (const change of usable) {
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
export function testImitation({ sides, observes }: Experiment, imitation: Facets[]) {
  const seen = { confirmed: false, contradicted: false, doubtful: false };
  for (const [index, model] of imitation.entries()) {
    const [plain = {}, subject = {}] = sides.map(({ observations }) => observations[index]?.facets);
    if (Object.keys(subject).length === 0) break;
    for (const facet of FACETS) {
      if (FACET[facet].role === 'effect' && !observes.includes(facet)) continue;
      // An ignored call is played as another, which reports the cursor of stdscr.
      if (facet === 'cursor' && model.returns !== undefined) continue;
      if (isSame(facet, model, plain)) continue;
      seen[
        isSame(facet, model, subject)
          ? 'confirmed'
          : isSame(facet, plain, subject)
            ? 'contradicted'
            : 'doubtful'
      ] = true;
    }
    // Once another bug has made a call go differently, the rest says nothing of this change.
    if (model.returns !== subject.returns || model.with !== subject.with) break;
  }
  return seen;
}

/** Whether a change that fits one scenario also holds in others that it affects. `controls` are the run's scripts, shortest first. */
export async function holdsElsewhere(
  experiments: Experiments,
  changes: Change[],
  controls: Script[],
): Promise<boolean> {
  const [change] = changes as [Change];
  if (change.isExact) return true;
  const usable = controls.filter((script) => appliesTo(change, script));
  const stride = Math.max(1, Math.floor(usable.length / 2 / MOST_CONTROLS));
  let [confirmations, doubts] = [0, 0];
  for (const control of usable.filter((_, i) => i % stride === 0).slice(0, MOST_CONTROLS)) {
    const experiment = await experiments.play(draftOf(control), true);
    const imitation = experiment && (await experiments.imitate(experiment.script, changes));
    if (!imitation) continue;
    const { confirmed, contradicted, doubtful } = testImitation(experiment, imitation);
    if (contradicted) return false;
    doubts += Number(doubtful);
    if (confirmed && ++confirmations === ENOUGH_CONFIRMATIONS) break;
  }
  return confirmations > 0 || doubts === 0;
}
