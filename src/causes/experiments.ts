// Plays edited scenarios to the reference and to the subject, and says how the two differ.
import type { Description } from '../player/pty/description.js';
import { attempt } from '../run/judge.js';
import type { Session } from '../run/session.js';
import { InputError } from '../script/errors.js';
import { madeScenario } from '../script/scenario.js';
import { BLOCKS, type Script } from '../script/script.js';
import type { Trace } from '../script/trace.js';
import { type Draft, scriptOf, textOf } from '../shrink/drafts.js';
import { compare } from '../verdict/compare.js';
import type { Symptom } from '../verdict/result.js';

export interface Experiment {
  draft: Draft;
  script: Script;
  /** Of the reference, and then of the subject. */
  sides: Trace[];
  symptoms: Symptom[];
  description: Description;
}

/** Undefined if the draft cannot be played, or says nothing of the subject. */
export type Play = (draft: Draft, mayBlock: boolean) => Promise<Experiment | undefined>;

const blocks = ({ observations }: Trace) => observations.some(({ facets }) => facets.returns === BLOCKS);

export class Experiments {
  private readonly done = new Map<string, Promise<Experiment | undefined>>();
  /** How many scenarios the subject has been put to. */
  count = 0;

  constructor(private readonly session: Session) {}

  readonly play: Play = (draft, mayBlock) => {
    const key = `${mayBlock} ${textOf(draft)}`;
    if (!this.done.has(key)) this.done.set(key, this.playDraft(draft, mayBlock).catch(ignoreInputError));
    return this.done.get(key)!;
  };

  private async playDraft(draft: Draft, mayBlock: boolean): Promise<Experiment | undefined> {
    const script = scriptOf(draft);
    if (!script) return undefined;
    const comparison = await this.session.forExperiments();
    const scenario = madeScenario('experiment', '', 0, script, this.session.settings.dialect);
    const expected = await comparison.reference.find(scenario);
    if ('outcome' in expected || !expected.description.canFill(script)) return undefined;
    // An edit that takes away a read's input makes the reference block too. That is slow to play, so the subject is spared it.
    const reference = await expected.side();
    if (reference.trace.failure || (!mayBlock && blocks(reference.trace))) return undefined;

    this.count++;
    const { description } = expected;
    const timing = await comparison.tested.timing();
    const played = await attempt(comparison, scenario, description, timing, {
      description,
      side: async () => reference,
    });
    if ('outcome' in played || played.notes?.inRealTime) return undefined;
    const { symptoms = [] } = compare(script, played.sides, description.lookUp);
    return { draft, script, sides: played.sides.map(({ trace }) => trace), symptoms, description };
  }
}

function ignoreInputError(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}
