// One lane of the search for causes: it plays the experiments on failures that look alike.
import { isDeepStrictEqual } from 'node:util';
import { findingOf } from '../report/findings.js';
import type { Lane } from '../run/lanes.js';
import { Session } from '../run/session.js';
import type { Settings } from '../run/settings.js';
import type { CompiledScenario } from '../script/scenario.js';
import { describeAction } from '../script/script.js';
import { type Draft, draftOf, isRead } from '../shrink/drafts.js';
import { withoutReads } from '../shrink/typed-units.js';
import type { Finding } from '../verdict/causes.js';
import { cutShort } from '../verdict/difference-text.js';
import type { Result, Symptom } from '../verdict/result.js';
import { explains } from '../verdict/symptom-kinds.js';
import { proofOfBreach } from './breach.js';
import { Experiments } from './experiments.js';
import { Inquiry, type KnownBugs } from './inquiry.js';
import { joinBugs } from './joining.js';
import type { Bug } from './naming.js';
import type { Proof } from './proof.js';
import { lookFor } from './sighting.js';

export interface FailedScenario {
  scenario: CompiledScenario;
  result: Result & { symptoms: Symptom[] };
}

/** One symptom of a failure, to be followed to its bug. */
export interface Lead extends FailedScenario {
  symptom: Symptom;
}

/** Symptoms with one signature. Each group is a first symptom alone, or later symptoms behind one bug. */
export interface AlikeLeads {
  groups: Lead[][];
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

export const isFirst = ({ result, symptom }: Lead): boolean => symptom === result.symptoms[0];

/** The steps of a search, by name. */
export interface Steps {
  follow(leads: AlikeLeads): Promise<FollowedLeads>;
  join(bugs: Bug[]): Promise<[string, string][]>;
  /** `bugs` are the shrunk failures of the lead's cause. */
  showBreach(breach: { lead: Lead; bugs: Bug[] }): Promise<Proof>;
}

type Task = [step: keyof Steps, argument: never];

/** The scenario up to a symptom, less the other calls that differed before it. */
function withoutEarlierDifferences({ scenario, result, symptom }: Lead): Draft {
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

async function explainFirst(experiments: Experiments, inquiry: Inquiry, [lead]: Lead[]): Promise<Finding> {
  const { scenario, result, symptom } = lead!;
  const bug = await inquiry.explain(experiments, draftOf(scenario.script, symptom.index), symptom);
  // A dialect's experiments are judged by our library alone, so they only sort the failure, and are no example.
  if (bug)
    return {
      ...(result.manual ? findingOf(result) : bug.proof),
      key: bug.proof.key,
      scenarios: [result.id],
      violates: [],
    };
  const again = symptom.facet === 'hang' ? result : await experiments.playAgain(scenario);
  const varies = !isDeepStrictEqual(again.differences?.[0], result.differences?.[0]);
  return { ...findingOf(result), ...(varies && { varies }) };
}

/** A later symptom is a bug of its own if it stays when the calls that differed first are gone. */
async function explainLater(
  experiments: Experiments,
  inquiry: Inquiry,
  leads: Lead[],
): Promise<Finding | undefined> {
  const [lead] = leads as [Lead];
  const { result, symptom } = lead;
  const isEffect = result.symptoms
    .slice(0, result.symptoms.indexOf(symptom))
    .some(
      (one) => explains(one, symptom) && (one.index === symptom.index || symptom.action !== symptom.call),
    );
  const draft = withoutEarlierDifferences(lead);
  const sighting = !isEffect && (await lookFor(symptom, experiments, draft));
  const isApart =
    sighting &&
    sighting.earlier.every((one) => one.call === sighting.symptom.call && !explains(one, sighting.symptom));
  const bug = isApart && (await inquiry.explain(experiments, draft, symptom));
  if (!bug) return undefined;
  return { ...bug.proof, scenarios: leads.map((one) => one.result.id), violates: [], hidden: true };
}

/** It has a session of its own: what an edited scenario does to a subject's process is no part of the run's verdict. */
async function openSearchingLane(settings: Settings): Promise<Lane<Task, unknown>> {
  const session = new Session(settings);
  const experiments = new Experiments(session);
  const ofDialects = new Map<string | undefined, Experiments>([[undefined, experiments]]);
  await session.open().catch(async (error: unknown) => {
    await session.close();
    throw error;
  });
  const steps: Steps = {
    async follow({ groups, known, tries }) {
      const [inquiry, before] = [new Inquiry(tries, known), experiments.count];
      const findings = [];
      for (const leads of groups) {
        const { manual } = leads[0]!.result;
        if (!ofDialects.has(manual)) ofDialects.set(manual, new Experiments(session, manual));
        findings.push(
          await (isFirst(leads[0]!) ? explainFirst : explainLater)(ofDialects.get(manual)!, inquiry, leads),
        );
      }
      return { findings, known: inquiry.known, runs: experiments.count - before };
    },
    join: (bugs) => joinBugs(experiments, bugs),
    async showBreach({ lead, bugs }) {
      const { level, rule, oddity } = lead.result;
      const proof = (await proofOfBreach(experiments, lead, bugs)) ?? findingOf(lead.result);
      return { ...proof, level, rule, oddity };
    },
  };
  return { depth: 1, play: ([step, argument]) => steps[step](argument), close: () => session.close() };
}

export default { module: import.meta.url, open: openSearchingLane };
