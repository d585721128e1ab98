// Shows a bug breaking a rule. A shrunk failure may have left all that the rule speaks of, so a rule is quoted only
// beside an example in which the reference gives the very value that the rule's scenario states.
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import { BLOCKS } from '../../scenario/observations.js';
import { type Draft, draftOf, isUsualMode } from '../../scenario/shrink/drafts.js';
import { shrink } from '../../scenario/shrink/shrink.js';
import type { Example } from './example.js';
import type { Experiments } from './experiments.js';
import type { FailedSymptom } from './lane.js';
import { type Bug, bugAt } from './naming.js';
import type { Reproduction } from './reproduction.js';
import { narrowedTo } from './required-steps.js';
import { REMOVALS } from './simpler.js';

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
export async function exampleOfViolation(
  experiments: Experiments,
  { scenario, symptom: stated }: FailedSymptom,
  bugs: Bug[],
): Promise<Example | undefined> {
  const whole = draftOf(scenario.script, stated.moment === 'start' ? -1 : stated.index);
  let best: Omit<Reproduction, 'earlier'> | undefined;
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
      stated.facet === 'hang' || needsOwnProcess(whole.setup) ? 0 : MOST_TRIES,
      REMOVALS,
    );
  return best && (await bugAt(experiments, best)).report;
}
