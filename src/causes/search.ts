// Finds the bugs behind a run's failures by experiment: first those that show first, then those hidden behind them.
import { shareOut } from '../run/lanes.js';
import type { Session } from '../run/session.js';
import type { CompiledScenario } from '../script/scenario.js';
import { describeAction } from '../script/script.js';
import { type Draft, draftOf, isRead } from '../shrink/drafts.js';
import { withoutReads } from '../shrink/typed-units.js';
import { type Finding, findingOf } from '../verdict/causes.js';
import { groupBy } from '../verdict/groups.js';
import type { Result, Symptom } from '../verdict/result.js';
import { explains, signatureOfSymptom } from '../verdict/symptom-kinds.js';
import { cutShort } from '../verdict/symptoms.js';
import { Laboratory, type Play } from './experiments.js';
import { Inquiry, lookFor } from './inquiry.js';

export interface Failure {
  scenario: CompiledScenario;
  result: Result & { symptoms: Symptom[] };
}

interface Lead extends Failure {
  symptom: Symptom;
}

/** The scenario up to a symptom, less the other calls that differed before it. */
function peeled({ scenario, result, symptom }: Lead): Draft {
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

class Search {
  private readonly laboratory = new Laboratory();
  private readonly inquiries = new Map<string, Inquiry>();
  /** By the id of the scenario whose first difference it explains. */
  private readonly firsts = new Map<string, Finding>();
  private readonly hidden: Finding[] = [];
  private done = 0;

  constructor(
    private readonly sessions: Session[],
    private readonly onProgress: (text: string) => void,
  ) {}

  async run(failures: Failure[]): Promise<Finding[]> {
    const shortestFirst = failures.toSorted((a, b) => a.scenario.script.stated - b.scenario.script.stated);
    const leads = shortestFirst.flatMap((failure) =>
      failure.result.symptoms.map((symptom) => ({ ...failure, symptom })),
    );
    const isFirst = ({ result, symptom }: Lead) => symptom === result.symptoms[0];
    await this.follow(leads.filter(isFirst), async (play, alike) => {
      for (const lead of alike) await this.explainFirst(play, lead, failures.length);
    });
    await this.follow(
      leads.filter((lead) => !isFirst(lead)),
      async (play, alike) => {
        for (const behindOne of groupBy(alike, ({ result }) => [this.firsts.get(result.id)!.key]).values())
          await this.explainLater(play, behindOne);
      },
    );
    return [...this.firsts.values(), ...this.hidden];
  }

  /** Leads with one signature are followed in order and apart from all others, so lanes do not change the outcome. */
  private follow(leads: Lead[], work: (play: Play, alike: Lead[]) => Promise<void>) {
    const groups = [...groupBy(leads, ({ symptom }) => [signatureOfSymptom(symptom)]).values()].sort(
      (a, b) => b.length - a.length,
    );
    return shareOut(this.sessions, groups, async (session, alike) => {
      await work(this.laboratory.playIn(session), alike);
      return true;
    });
  }

  private inquiryInto(symptom: Symptom): Inquiry {
    const signature = signatureOfSymptom(symptom);
    if (!this.inquiries.has(signature)) this.inquiries.set(signature, new Inquiry());
    return this.inquiries.get(signature)!;
  }

  private async explainFirst(play: Play, { scenario, result, symptom }: Lead, total: number) {
    const proof = await this.inquiryInto(symptom).explain(
      play,
      draftOf(scenario.script, symptom.index),
      symptom,
    );
    const breaks = symptom.stated ? [result.id] : [];
    this.firsts.set(result.id, { ...(proof ?? findingOf(result)), scenarios: [result.id], breaks });
    this.onProgress(`Finding causes: ${++this.done} of ${total} failures, in ${this.laboratory.count} runs`);
  }

  /** `leads` are one symptom behind one bug. It is a bug of its own if it stays when the calls that differed first are gone. */
  private async explainLater(play: Play, leads: Lead[]) {
    const [lead] = leads as [Lead];
    const { result, symptom } = lead;
    const stated = leads.filter((one) => one.symptom.stated).map((one) => one.result.id);
    const isEffect = result.symptoms
      .slice(0, result.symptoms.indexOf(symptom))
      .some(
        (one) => explains(one, symptom) && (one.index === symptom.index || symptom.action !== symptom.call),
      );
    const draft = peeled(lead);
    const sighting = !isEffect && (await lookFor(symptom, play, draft));
    const isApart =
      sighting &&
      sighting.earlier.every((one) => one.call === sighting.symptom.call && !explains(one, sighting.symptom));
    const proof = isApart && (await this.inquiryInto(symptom).explain(play, draft, symptom));
    if (proof)
      this.hidden.push({
        ...proof,
        scenarios: leads.map((one) => one.result.id),
        breaks: stated,
        hidden: true,
      });
    else for (const id of stated) this.firsts.get(id)!.breaks = [id];
  }
}

export const searchForCauses = (
  sessions: Session[],
  failures: Failure[],
  onProgress: (text: string) => void,
): Promise<Finding[]> => new Search(sessions, onProgress).run(failures);
