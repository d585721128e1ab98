// One lane of the search for causes: it plays the experiments on failures that look alike.
import { isDeepStrictEqual } from 'node:util';
import type { Finding } from '../../report/causes.js';
import type { Lane } from '../../run/lanes.js';
import type { Settings } from '../../run/settings.js';
import { cutShort } from '../../run/verdict/difference-text.js';
import type { FailedVerdict, Result } from '../../run/verdict/result.js';
import type { CompiledScenario } from '../../scenario/scenario.js';
import { describeAction } from '../../scenario/script.js';
import { type Draft, draftOf, isRead } from '../../scenario/shrink/drafts.js';
import { withoutReads } from '../../scenario/shrink/typed-units.js';
import type { Symptom } from '../results.js';
import { runnerFor } from '../runner.js';
import type { Example } from './example.js';
import { Experiments } from './experiments.js';
import { findingOf } from './findings.js';
import { joinBugs } from './joining.js';
import type { Bug } from './naming.js';
import { lookFor } from './reproduction.js';
import { BugSorter, type KnownBugs } from './sorter.js';
import { explains } from './symptom-kinds.js';
import { exampleOfViolation } from './violation.js';

export interface FailedScenario {
  scenario: CompiledScenario;
  result: Result & FailedVerdict & { symptoms: Symptom[] };
}

/** One symptom of a failure, to be followed to its bug. */
export interface FailedSymptom extends FailedScenario {
  symptom: Symptom;
}

/** Symptoms with one signature. Each group is a first symptom alone, or later symptoms behind one bug. */
export interface AlikeLeads {
  groups: FailedSymptom[][];
  known?: KnownBugs;
  /** How many edits may be tried in shrinking one failure. */
  tries?: number;
}

export interface FollowedLeads {
  /** For each group; undefined for later symptoms that are only effects of the first. */
  findings: (Finding | undefined)[];
  known: KnownBugs;
  /** How many scenarios the subject was put to. */
  runs: number;
}

export const isFirst = ({ result, symptom }: FailedSymptom): boolean => symptom === result.symptoms[0];

/** The steps of a search, by name. */
export interface Steps {
  follow(leads: AlikeLeads): Promise<FollowedLeads>;
  join(bugs: Bug[]): Promise<[string, string][]>;
  /** `bugs` are the shrunk failures of the lead's cause. */
  showViolation(violation: { lead: FailedSymptom; bugs: Bug[] }): Promise<Example>;
}

type Task = [step: keyof Steps, argument: never];

/** The scenario up to a symptom, less the other calls that differed before it. */
function withoutEarlierDifferences({ scenario, result, symptom }: FailedSymptom): Draft {
  const draft = draftOf(scenario.script, symptom.index);
  const earlier = result.symptoms.slice(0, result.symptoms.indexOf(symptom)).map(({ call }) => call);
  const last = draft.actions.findLastIndex(({ type }) => type === 'call');
  const { setup, actions } = withoutReads(draft, (index) => index < last && isRead(draft.actions[index]!));
  const goes = (text: string) => text !== symptom.call && earlier.includes(cutShort(text, 80));
  return {
    setup,
    actions: actions.filter((action) => action.type !== 'call' || !goes(describeAction(action))),
  };
}

async function explainFirst(
  experiments: Experiments,
  sorter: BugSorter,
  [lead]: FailedSymptom[],
): Promise<Finding> {
  const { scenario, result, symptom } = lead!;
  const bug = await sorter.explain(experiments, draftOf(scenario.script, symptom.index), symptom);
  // A dialect's experiments are judged by our library alone, so they only sort the failure, and are no example.
  if (bug)
    return {
      ...(result.manual ? findingOf(result)! : bug.report),
      key: bug.report.key,
      scenarios: [result.id],
      violates: [],
    };
  const again = symptom.facet === 'hang' ? result : await experiments.playAgain(scenario);
  const varies = !isDeepStrictEqual(again.differences?.[0], result.differences?.[0]);
  return { ...findingOf(result)!, ...(varies && { varies }) };
}

/** A later symptom is a bug of its own if it stays when the calls that differed first are gone. */
async function explainLater(
  experiments: Experiments,
  sorter: BugSorter,
  leads: FailedSymptom[],
): Promise<Finding | undefined> {
  const [lead] = leads as [FailedSymptom];
  const { result, symptom } = lead;
  const isEffect = result.symptoms
    .slice(0, result.symptoms.indexOf(symptom))
    .some(
      (one) => explains(one, symptom) && (one.index === symptom.index || symptom.action !== symptom.call),
    );
  const draft = withoutEarlierDifferences(lead);
  const reproduction = !isEffect && (await lookFor(symptom, experiments, draft));
  const isApart =
    reproduction &&
    reproduction.earlier.every(
      (one) => one.call === reproduction.symptom.call && !explains(one, reproduction.symptom),
    );
  const bug = isApart && (await sorter.explain(experiments, draft, symptom));
  if (!bug) return undefined;
  return { ...bug.report, scenarios: leads.map((one) => one.result.id), violates: [], hidden: true };
}

/** It has a runner of its own: what an edited scenario does to a subject's process is no part of the run's verdict. */
async function openSearchingLane(settings: Settings): Promise<Lane<Task, unknown>> {
  const runner = runnerFor(settings);
  const experiments = new Experiments(runner);
  const ofDialects = new Map<string | undefined, Experiments>([[undefined, experiments]]);
  await runner.open().catch(async (error: unknown) => {
    await runner.close();
    throw error;
  });
  const steps: Steps = {
    async follow({ groups, known, tries }) {
      const [sorter, before] = [new BugSorter(tries, known), experiments.count];
      const findings = [];
      for (const leads of groups) {
        const { manual } = leads[0]!.result;
        if (!ofDialects.has(manual)) ofDialects.set(manual, new Experiments(runner, manual));
        findings.push(
          await (isFirst(leads[0]!) ? explainFirst : explainLater)(ofDialects.get(manual)!, sorter, leads),
        );
      }
      return { findings, known: sorter.known, runs: experiments.count - before };
    },
    join: (bugs) => joinBugs(experiments, bugs),
    async showViolation({ lead, bugs }) {
      const { level, rule, oddity } = lead.result;
      const report = (await exampleOfViolation(experiments, lead, bugs)) ?? findingOf(lead.result)!;
      return { ...report, level, rule, oddity };
    },
  };
  return { depth: 1, play: ([step, argument]) => steps[step](argument), close: () => runner.close() };
}

export default { module: import.meta.url, open: openSearchingLane };
