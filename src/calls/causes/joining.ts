// Joins shrunk failures that have different keys and are one bug all the same.
import { inTextOrder } from '../../report/scores.js';
import { modesMissingFrom } from '../../run/verdict/difference-text.js';
import { isFatal } from '../../run/verdict/result.js';
import { classOf, isResult } from '../../scenario/facets.js';
import { signatureOf } from '../../scenario/functions.js';
import { groupBy } from '../../scenario/groups.js';
import { BLOCKS } from '../../scenario/observations.js';
import { type Draft, isRead, textOf, typedBy } from '../../scenario/shrink/drafts.js';
import { sortOf, unitsOf } from '../../scenario/shrink/typed-units.js';
import type { Symptom } from '../results.js';
import type { Experiments } from './experiments.js';
import type { Bug } from './naming.js';
import { isPlainAnswer, isSameSymptom, lookFor } from './reproduction.js';
import { narrowedTo, requiredStepsOf } from './required-steps.js';
import { formsOf } from './simpler.js';
import { familyOf, isNothing } from './symptom-kinds.js';

/** Two texts without what they have in common at their start. */
function partingOf(expected: string, got: string): string {
  const start = [...expected].findIndex((character, i) => character !== got[i]);
  return `${expected.slice(start)} ${got.slice(start)}`;
}

/** How a stored value was changed: by how much each number is off, or else what stands in the place of what. */
function changeOf(expected: string, got: string): string {
  const [was, is] = [expected, got].map((value) => value.split(/\b(\d+)\b/)) as [string[], string[]];
  if (was.length === is.length && was.every((part, i) => i % 2 === 1 || part === is[i]))
    return was.map((part, i) => (i % 2 === 1 ? Number(is[i]) - Number(part) : '')).join();
  return partingOf(expected, got);
}

/** The wrong answer, if it is so particular that two bugs would hardly share it. */
function mistakeOf({ symptom, draft }: Bug): string | undefined {
  const { facet, expected, got, name } = symptom;
  const isLost = got === BLOCKS || (isNothing(got) && isPlainAnswer(expected));
  if (isFatal(symptom) || isLost || isNothing(expected) || (facet === 'after' && got === '0'))
    return undefined;
  // A mode of the terminal, or text that nobody typed, may be seen to be wrong at any later call.
  if (facet === 'modes') return `${facet} ${modesMissingFrom(got, expected)}`;
  if (facet === 'text' && !draft.actions.some(typedBy)) return `${facet} ${partingOf(expected, got)}`;
  return `${familyOf(name)} ${facet} ${facet === 'with' ? changeOf(expected, got) : `${expected} ${got}`}`;
}

/**
 * Whether the larger failure has all that the smaller needs, shows the smaller's symptom when nothing else is left of
 * it, and does not show that symptom beside its own. Its own symptom has then taken the other's place.
 */
async function contains(experiments: Experiments, larger: Bug, smaller: Bug): Promise<boolean> {
  const [{ symptom }, { facet }] = [smaller, larger.symptom];
  const isOfOneSort = isResult(symptom.facet) ? isResult(facet) : symptom.facet === facet;
  // With its reads gone, nothing would be left of the larger.
  const readsAlike = smaller.draft.actions.some(isRead) === larger.draft.actions.some(isRead);
  if (!isOfOneSort || !readsAlike || facet === 'hang' || smaller.isOfDialect) return false;
  const isApart = (one: Symptom) => one.index !== larger.symptom.index && isSameSymptom(one, symptom);
  const narrowed = !larger.symptoms.some(isApart) && narrowedTo(smaller.draft, larger.draft);
  if (!narrowed || !(await lookFor(symptom, experiments, narrowed))) return false;
  return reachesWideReader(experiments, narrowed, larger);
}

/** Narrowing makes a wide reader a plain one. A bug of the plain one may spare the wide one, and is then another bug. */
async function reachesWideReader(experiments: Experiments, narrowed: Draft, larger: Bug): Promise<boolean> {
  const [read, index] = [larger.draft.actions.findLast(isRead), narrowed.actions.findLastIndex(isRead)];
  const call = read && formsOf(read.call).findLast(({ name }) => signatureOf(name).wide);
  if (!call || index < 0) return true;
  const wide = { ...narrowed, actions: narrowed.actions.with(index, { type: 'call', call }) };
  const symptoms = (await experiments.play(wide))?.symptoms;
  return !symptoms || symptoms.some(({ facet }) => classOf(facet) === classOf(larger.symptom.facet));
}

/** A byte that is lost shows as a wait, or as the byte behind it. So the very bytes, with the same calls, name a bug too. */
function triggerOf({ draft, symptom }: Bug): string | undefined {
  const special = draft.actions.flatMap((action) => unitsOf(typedBy(action) ?? []).filter(sortOf));
  if (special.length === 0 || symptom.facet !== 'returns') return undefined;
  return JSON.stringify([special, symptom.expected, [...requiredStepsOf(draft).keys()].sort()]);
}

const sizeOf = ({ draft }: Bug) => requiredStepsOf(draft).size;

const simplestFirst = (a: Bug, b: Bug) =>
  Number(a.suspects.length === 0) - Number(b.suspects.length === 0) ||
  Number(Boolean(a.isOfDialect)) - Number(Boolean(b.isOfDialect)) ||
  sizeOf(a) - sizeOf(b) ||
  textOf(a.draft).length - textOf(b.draft).length ||
  inTextOrder(a.report.key + textOf(a.draft), b.report.key + textOf(b.draft));

async function isSameBug(experiments: Experiments, bug: Bug, simpler: Bug): Promise<boolean> {
  const mistake = mistakeOf(bug);
  if (mistake !== undefined && mistake === mistakeOf(simpler)) return true;
  if (triggerOf(bug) !== undefined && triggerOf(bug) === triggerOf(simpler)) return true;
  if (await contains(experiments, bug, simpler)) return true;
  return (
    simpler.suspects.length === 0 && sizeOf(bug) === sizeOf(simpler) && contains(experiments, simpler, bug)
  );
}

/** For each key, that of the simplest failure which is the same bug. */
export async function joinBugs(experiments: Experiments, bugs: Bug[]): Promise<[string, string][]> {
  const sorted = bugs.toSorted(simplestFirst);
  const byKey = groupBy(sorted, ({ report }) => [report.key]);
  const suspectsOf = (key: string) =>
    byKey
      .get(key)!
      .reduce(
        (common, { suspects }) => common.filter((one) => suspects.includes(one)),
        byKey.get(key)![0]!.suspects,
      );
  const joined = new Map<string, string>();
  const keyFor = async (key: string, bug: Bug) => {
    // Where two steps could each be at fault, it is the one that is at fault where the other is not.
    if (bug.suspects.length > 0)
      return suspectsOf(key).find((other) => byKey.has(other) && !suspectsOf(other).includes(key));
    for (const simpler of sorted.slice(0, sorted.indexOf(bug)))
      if (await isSameBug(experiments, bug, simpler)) return joined.get(simpler.report.key);
    return undefined;
  };
  for (const [key, [bug]] of byKey) joined.set(key, (await keyFor(key, bug!)) ?? key);
  return [...joined];
}
