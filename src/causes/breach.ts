// Shows a bug breaking a rule. A shrunk failure may have left all that the rule speaks of, so a rule is quoted only
// beside an example in which the reference gives the very value that the rule's scenario states.
import { needsSurroundings } from '../player/processes/surroundings.js';
import { FUNCTIONS } from '../script/functions.js';
import { BLOCKS } from '../script/script.js';
import { type Draft, draftOf, isUsualMode } from '../shrink/drafts.js';
import { narrowedTo } from '../shrink/ingredients.js';
import { shrink } from '../shrink/shrink.js';
import { REMOVALS } from '../shrink/simpler.js';
import type { Experiments } from './experiments.js';
import type { Lead } from './lane.js';
import { type Bug, bugAt } from './naming.js';
import type { Proof } from './proof.js';
import type { Sighting } from './sighting.js';

/** A hang or a job is too slow to try so often, and stays as it was written. */
const MOST_TRIES = 25;

const settingsOf = ({ actions }: Draft) =>
  actions.flatMap((action) =>
    action.type === 'call' &&
    ['Modes', 'Timers', 'Keys'].includes(FUNCTIONS.get(action.call.name)!.topic) &&
    !FUNCTIONS.get(action.call.name)!.stores
      ? action.call.name
      : [],
  );

/** The shortest form of the lead's scenario that has the same two answers at the same call. `bugs` may be such a form already. */
export async function proofOfBreach(
  experiments: Experiments,
  { scenario, symptom: stated }: Lead,
  bugs: Bug[],
): Promise<Proof | undefined> {
  const whole = draftOf(scenario.script, stated.moment === 'start' ? -1 : stated.index);
  let best: Omit<Sighting, 'earlier'> | undefined;
  let mostEarlier = Infinity;
  const fields =
    stated.moment === 'start'
      ? (['moment', 'got'] as const)
      : (['name', 'facet', 'part', 'expected', 'got'] as const);
  const accepts = async (draft: Draft) => {
    // The rule may be about any of the scenario's settings, even one without which the answer is the same.
    if (settingsOf(whole).some((name) => !settingsOf(draft).includes(name))) return false;
    const experiment = await experiments.play(draft, stated.expected === BLOCKS);
    const at = experiment?.symptoms.findIndex((one) => fields.every((field) => one[field] === stated[field]));
    if (!experiment || at === undefined || at < 0 || at > mostEarlier) return false;
    [best, mostEarlier] = [{ experiment, symptom: experiment.symptoms[at]! }, at];
    return true;
  };
  const modes = whole.actions.filter(isUsualMode);
  const known = bugs.find(
    ({ draft, symptom }) => symptom.expected === stated.expected && narrowedTo(draft, whole),
  )?.draft;
  const actions = known && [...modes, ...known.actions.filter((action) => !isUsualMode(action))];
  if (!(actions && (await accepts({ ...known, actions }))) && (await accepts(whole)))
    await shrink(
      whole,
      accepts,
      stated.facet === 'hang' || needsSurroundings(whole.setup) ? 0 : MOST_TRIES,
      REMOVALS,
    );
  return best && (await bugAt(experiments, best)).proof;
}
