// One lane of the search for causes: it plays the experiments on failures that look alike.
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
import { Experiments, type Play } from './experiments.js';
import { Inquiry, type KnownBugs } from './inquiry.js';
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
export interface Task {
  groups: Lead[][];
  known?: KnownBugs;
  /** How many edits may be tried in shrinking one failure. */
  tries?: number;
}

export interface TaskResult {
  /** For each group; undefined for later symptoms that are only effects of the first. */
  findings: (Finding | undefined)[];
  known: KnownBugs;
  /** How many scenarios the subject was put to. */
  runs: number;
}

export const isFirst = ({ result, symptom }: Lead): boolean => symptom === result.symptoms[0];

/** The ids of the scenarios in which the symptom breaks a stated value. */
export const brokenBy = (leads: Lead[]): string[] =>
  leads.filter(({ symptom }) => symptom.stated).map(({ result }) => result.id);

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

async function explainFirst(play: Play, inquiry: Inquiry, leads: Lead[]): Promise<Finding> {
  const [{ scenario, result, symptom }] = leads as [Lead];
  const draft = draftOf(scenario.script, symptom.index);
  // Experiments are judged by ncurses, so a dialect's failure can only turn out to be a bug that is known.
  const proof = await (result.manual
    ? inquiry.recognise(play, draft, symptom)
    : inquiry.explain(play, draft, symptom));
  return { ...(proof ?? findingOf(result)), scenarios: [result.id], violates: brokenBy(leads) };
}

/** A later symptom is a bug of its own if it stays when the calls that differed first are gone. */
async function explainLater(play: Play, inquiry: Inquiry, leads: Lead[]): Promise<Finding | undefined> {
  const [lead] = leads as [Lead];
  const { result, symptom } = lead;
  const isEffect = result.symptoms
    .slice(0, result.symptoms.indexOf(symptom))
    .some(
      (one) => explains(one, symptom) && (one.index === symptom.index || symptom.action !== symptom.call),
    );
  const draft = withoutEarlierDifferences(lead);
  const sighting = !isEffect && (await lookFor(symptom, play, draft));
  const isApart =
    sighting &&
    sighting.earlier.every((one) => one.call === sighting.symptom.call && !explains(one, sighting.symptom));
  const proof = isApart && (await inquiry.explain(play, draft, symptom));
  if (!proof) return undefined;
  return { ...proof, scenarios: leads.map((one) => one.result.id), violates: brokenBy(leads), hidden: true };
}

/** It has a session of its own: what an edited scenario does to a subject's process is no part of the run's verdict. */
async function openSearchingLane(settings: Settings): Promise<Lane<Task, TaskResult>> {
  const session = new Session(settings);
  const experiments = new Experiments(session);
  await session.open().catch(async (error: unknown) => {
    await session.close();
    throw error;
  });
  return {
    depth: 1,
    async play({ groups, known, tries }) {
      const [inquiry, before] = [new Inquiry(tries, known), experiments.count];
      const findings = [];
      for (const leads of groups)
        findings.push(
          await (isFirst(leads[0]!) ? explainFirst : explainLater)(experiments.play, inquiry, leads),
        );
      return { findings, known: inquiry.known, runs: experiments.count - before };
    },
    close: () => session.close(),
  };
}

export default { module: import.meta.url, open: openSearchingLane };
