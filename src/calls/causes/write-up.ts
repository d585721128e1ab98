// Turns the bugs that a search has found, with their differences, into findings for the report.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../files/errors.js';
import type { Finding } from '../../report/causes.js';
import { titleOfResult } from '../../report/view.js';
import { isFailure } from '../../run/verdict/result.js';
import { signatureOf } from '../../scenario/functions.js';
import { groupBy } from '../../scenario/groups.js';
import { LEVELS } from '../../scenario/levels.js';
import type { Compile } from '../../scenario/scenario.js';
import { draftOf, isUsualMode, textOf } from '../../scenario/shrink/drafts.js';
import { exampleOf } from './example.js';
import { compileText } from './example-text.js';
import type { Experiments } from './experiments.js';
import { findingOf } from './findings.js';
import type { Bug } from './naming.js';
import { settingsIn } from './required-steps.js';
import type { Member } from './search.js';
import { mayFollow } from './symptom-kinds.js';

const isFirst = ({ result, symptom }: Member) => symptom === result.symptoms[0];

/** The step whose stated value the difference breaks. Undefined if it only keeps the scenario from reaching one. */
const statementOf = ({ scenario, symptom }: Member) =>
  scenario.script.expectations.find(
    ({ action, facet }) => action === symptom.index && facet === symptom.facet,
  );

/** The function at fault: the one that the change names, or else the last setting that the bug needs, or else the call that differs. */
function faultyFunctionOf({ change, experiment, symptom }: Bug): string {
  const settings = experiment.draft.actions.flatMap((action) =>
    action.type === 'call' && !signatureOf(action.call.name).reads && !isUsualMode(action)
      ? action.call.name
      : [],
  );
  return change?.call?.name ?? settings.at(-1) ?? symptom.name;
}

/**
 * Whether the scenario's rule is about the broken value. That must be stated of the last action that anything is stated of,
 * the scenario must set up nothing that the bug does not need, and the rule must name the function at fault.
 */
function breaksRule(member: Member, bug: Bug): boolean {
  const { scenario, result } = member;
  const last = Math.max(...scenario.script.expectations.map(({ action }) => action));
  const needed = settingsIn(bug.experiment.draft);
  return (
    statementOf(member)?.action === last &&
    settingsIn(draftOf(scenario.script)).every((name) => needed.includes(name)) &&
    (result.oddity !== undefined || (result.rule ?? '').split(/\W+/).includes(faultyFunctionOf(bug)))
  );
}

/** The strictest stated value that a bug breaks. */
function violationOf(members: Member[], bug: Bug): Pick<Finding, 'level' | 'rule' | 'oddity' | 'statedIn'> {
  const candidates = members.filter(
    ({ symptom, result }) => symptom.stated && result.level && !result.manual,
  );
  const rankOf = (member: Member) => [
    LEVELS.indexOf(member.result.level!),
    Number(!breaksRule(member, bug)),
    Number(!statementOf(member)),
    Number(!isFirst(member)),
    member.scenario.script.stated,
  ];
  const [best] = candidates
    .map((member) => ({ member, rank: rankOf(member) }))
    .sort((a, b) => a.rank.reduce((order, value, i) => order || value - b.rank[i]!, 0));
  if (!best) return {};
  const { scenario, result, symptom } = best.member;
  const { level, rule, oddity, id } = result;
  return {
    level,
    statedIn: { scenario: id, title: titleOfResult(result), step: scenario.steps[symptom.step]?.text ?? '' },
    ...(breaksRule(best.member, bug) && { rule, oddity }),
  };
}

/** Whether an example, read back from its text, passes on the reference and fails on the subject. */
async function isTrueExample(example: string, { symptom }: Bug, experiments: Experiments, compile: Compile) {
  try {
    const scenario = compileText(example, compile);
    // The subject has just hung on these very steps, and would take the whole of --timeout again.
    if (symptom.facet === 'hang') return true;
    const verdict = await experiments.judge(scenario, false);
    return isFailure(verdict) && !verdict.notTheSubject;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

const simplestFirst = (a: Bug, b: Bug) =>
  Number(a.isOfDialect) - Number(b.isOfDialect) ||
  a.beside.length - b.beside.length ||
  textOf(a.experiment.draft).length - textOf(b.experiment.draft).length;

async function findingOfBug(
  key: string,
  members: Member[],
  experiments: Experiments,
  compile: Compile,
): Promise<Finding> {
  const bugs = [...new Set(members.flatMap((member) => member.bugs))]
    .filter((bug) => bug.key === key)
    .sort(simplestFirst);
  const firsts = members.filter(isFirst);
  const shown = (firsts.length > 0 ? firsts : members).toSorted(
    (a, b) =>
      Number(Boolean(a.result.manual)) - Number(Boolean(b.result.manual)) ||
      a.scenario.script.stated - b.scenario.script.stated,
  );
  const place = {
    key,
    scenarios: [...new Set(shown.map(({ result }) => result.id))],
    hidden: firsts.length === 0 || undefined,
    violates: members.flatMap(({ result, symptom }) => (symptom.stated ? result.id : [])),
    differences: members.map(({ result, symptom }) => ({
      scenario: result.id,
      symptom: result.symptoms.indexOf(symptom),
    })),
    ...violationOf(members, bugs[0]!),
  };
  // A dialect's experiments are judged by our library alone, so they only sort the failure, and are no example.
  for (const bug of bugs.filter(({ isOfDialect }) => !isOfDialect)) {
    const example = exampleOf(bug);
    if (await isTrueExample(example.example, bug, experiments, compile)) return { ...example, ...place };
  }
  return { ...findingOf(shown[0]!.result, shown[0]!.symptom)!, ...place };
}

/** A difference that no experiment accounts for is listed by its signature. */
async function findingOfRest(
  { scenario, result, symptom }: Member,
  experiments: Experiments,
): Promise<Finding> {
  const finding = findingOf(result, symptom)!;
  const differences = [{ scenario: result.id, symptom: result.symptoms.indexOf(symptom) }];
  if (finding.hidden || symptom.facet === 'hang') return { ...finding, differences };
  const again = await experiments.judge(scenario, true);
  const varies = !isDeepStrictEqual(again.differences?.[0], result.differences?.[0]);
  return { ...finding, differences, ...(varies && { varies }) };
}

export function writeUp(members: Member[], experiments: Experiments, compile: Compile): Promise<Finding[]> {
  const open = members.filter(({ bugs }) => bugs.length === 0);
  // After a wrong read that is itself unexplained, nothing shows that a later difference is another bug.
  const rest = open.filter(
    ({ result, symptom }) =>
      !open.some(
        (other) =>
          other.result === result &&
          result.symptoms.indexOf(other.symptom) < result.symptoms.indexOf(symptom) &&
          mayFollow(other.symptom, symptom),
      ),
  );
  const byKey = groupBy(members, ({ bugs }) => [...new Set(bugs.map(({ key }) => key))]);
  return Promise.all([
    ...[...byKey].map(([key, own]) => findingOfBug(key, own, experiments, compile)),
    ...rest.map((member) => findingOfRest(member, experiments)),
  ]);
}
