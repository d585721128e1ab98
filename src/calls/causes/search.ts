// Finds the bugs behind a run's failures by experiment: first those that show first, then those hidden behind them.
// Last it joins those that are one, and finds for each the strictest rule that it can be shown to break.
import type { Finding } from '../../report/causes.js';
import { playInLanes } from '../../run/lanes.js';
import type { Settings } from '../../run/settings.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import { groupBy } from '../../scenario/groups.js';
import { LEVELS } from '../../scenario/levels.js';
import { draftOf, textOf } from '../../scenario/shrink/drafts.js';
import searching, { type FailedScenario, type FailedSymptom, isFirst, type Steps } from './lane.js';
import type { Bug } from './naming.js';
import { requiredStepsOf } from './required-steps.js';
import type { KnownBugs } from './sorter.js';
import { signatureOfSymptom } from './symptom-kinds.js';

const isOfDialect = ({ result }: FailedScenario) => result.manual !== undefined;

/** A finding, with its symptoms that break a stated value. */
interface Case {
  finding: Finding;
  violations: FailedSymptom[];
}

/** A read that only ends at the wrong time can spoil a later read, but it is no reason for a window's size or a mode. */
const mayFollowFromFirst = ({ result, symptom }: FailedSymptom) =>
  FUNCTIONS.get(symptom.name)?.reads !== undefined ||
  result.symptoms.slice(0, result.symptoms.indexOf(symptom)).some(({ facet }) => facet !== 'after');

const countRequiredSteps = ({ scenario, symptom }: FailedSymptom) =>
  requiredStepsOf(draftOf(scenario.script, symptom.index)).size;

/** Where a scenario allows several answers, that of ncurses may itself be against the rule. */
const allowsSeveral = ({ scenario }: FailedSymptom) =>
  scenario.script.expectations.some(({ allowed }) => allowed.length > 1);

/** A wrong value says more than a wrong time, and a failure's first difference more than a later one. */
const clearestFirst = (a: FailedSymptom, b: FailedSymptom) =>
  LEVELS.indexOf(a.result.level!) - LEVELS.indexOf(b.result.level!) ||
  Number(allowsSeveral(a)) - Number(allowsSeveral(b)) ||
  Number(a.symptom.facet === 'after') - Number(b.symptom.facet === 'after') ||
  Number(!isFirst(a)) - Number(!isFirst(b)) ||
  Number(!a.result.rule) - Number(!b.result.rule) ||
  countRequiredSteps(a) - countRequiredSteps(b) ||
  a.scenario.script.stated - b.scenario.script.stated;

/** Takes one step of the search for each argument, in whichever lane is free. */
type Share = <Step extends keyof Steps>(
  step: Step,
  all: Parameters<Steps[Step]>[0][],
  onResult: (result: Awaited<ReturnType<Steps[Step]>>, index: number) => void,
) => Promise<void>;

async function conclude(share: Share, cases: Case[], bugs: Bug[]): Promise<Finding[]> {
  const distinct = [...new Map(bugs.map((bug) => [`${bug.report.key} ${textOf(bug.draft)}`, bug])).values()];
  let keys = new Map<string, string>();
  await share('join', [distinct], (pairs) => (keys = new Map(pairs)));
  const violations: {
    lead: FailedSymptom;
    bugs: Bug[];
    place: Pick<Finding, 'key' | 'scenarios' | 'hidden'>;
  }[] = [];
  const keyOf = ({ key }: { key: string }) => keys.get(key) ?? key;
  const findings: Finding[] = [];
  for (const [key, alike] of groupBy(cases, ({ finding }) => [keyOf(finding)])) {
    const own = alike.map((one) => ({
      ...one.finding,
      key,
      violates: one.violations.map(({ result }) => result.id),
    }));
    findings.push(...own);
    const [lead] = alike
      .flatMap((one) => one.violations)
      .filter(({ result }) => result.level && !result.manual && (result.level !== 'quirk' || result.oddity))
      .sort(clearestFirst);
    if (!lead || !own.some(({ shrunk }) => shrunk)) continue;
    const shown = own.filter(({ hidden }) => !hidden);
    const among = shown.length > 0 ? shown : own;
    const { scenarios, hidden } = among.find((one) => one.scenarios.includes(lead.result.id)) ?? among[0]!;
    violations.push({
      lead,
      bugs: distinct.filter((bug) => keyOf(bug.report) === key),
      place: { key, scenarios, hidden },
    });
  }
  await share('showViolation', violations, (report, index) =>
    findings.push({ ...report, ...violations[index]!.place, violates: [] }),
  );
  return findings;
}

export async function searchForCauses(
  settings: Settings,
  lanes: number,
  failures: FailedScenario[],
  onProgress: (text: string) => void,
  tries?: number,
): Promise<Finding[]> {
  const leads = failures
    .toSorted(
      (a, b) =>
        Number(isOfDialect(a)) - Number(isOfDialect(b)) ||
        a.scenario.script.stated - b.scenario.script.stated,
    )
    .flatMap((failure) => failure.result.symptoms.map((symptom) => ({ ...failure, symptom })));
  /** By the id of the scenario whose first difference it explains. */
  const firsts = new Map<string, Case>();
  const hidden: Case[] = [];
  const knownBySignature = new Map<string, KnownBugs>();
  let allRuns = 0;

  const showProgress = () =>
    onProgress(`Finding causes: ${firsts.size} of ${failures.length} failures, in ${allRuns} runs`);
  const take = (group: FailedSymptom[], finding: Finding | undefined) => {
    const violations = group.filter(({ symptom }) => symptom.stated);
    if (!finding)
      for (const lead of violations.filter(mayFollowFromFirst))
        firsts.get(lead.result.id)!.violations.push(lead);
    else if (finding.hidden) hidden.push({ finding, violations });
    else firsts.set(group[0]!.result.id, { finding, violations });
  };
  const first = await searching.open(settings);
  const share: Share = async (step, all, onResult) => {
    const tasks = all.map((argument) => [step, argument as never] satisfies [unknown, unknown]);
    const sharing = { maker: searching, settings, first, count: Math.max(1, Math.min(lanes, tasks.length)) };
    await playInLanes(sharing, tasks, (result, task) => {
      onResult(result as never, tasks.indexOf(task as never));
      return true;
    });
  };
  /** Leads with one signature are followed in order and apart from all others, so lanes do not change the outcome. */
  const follow = async (some: FailedSymptom[], split: (alike: FailedSymptom[]) => FailedSymptom[][]) => {
    const tasks = [...groupBy(some, ({ symptom }) => [signatureOfSymptom(symptom)])]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([signature, alike]) => ({ groups: split(alike), known: knownBySignature.get(signature), tries }));
    await share('follow', tasks, ({ findings, known, runs }, at) => {
      const { groups } = tasks[at]!;
      knownBySignature.set(signatureOfSymptom(groups[0]![0]!.symptom), known);
      groups.forEach((group, index) => take(group, findings[index]));
      allRuns += runs;
      showProgress();
    });
  };
  try {
    showProgress();
    await follow(leads.filter(isFirst), (alike) => alike.map((lead) => [lead]));
    await follow(
      leads.filter((lead) => !isFirst(lead) && !isOfDialect(lead)),
      (alike) => [...groupBy(alike, ({ result }) => [firsts.get(result.id)!.finding.key]).values()],
    );
    const places = new Map(failures.map(({ result }, index) => [result.id, index]));
    const placeOf = ({ finding }: Case) => places.get(finding.scenarios[0]!)!;
    const cases = [...firsts.values(), ...hidden].sort((a, b) => placeOf(a) - placeOf(b));
    const bugs = [...knownBySignature.values()].flatMap((known) => known.bugs.map(({ bug }) => bug));
    return await conclude(share, cases, bugs);
  } finally {
    await first.close();
  }
}
