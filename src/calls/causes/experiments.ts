// Plays edited scenarios to the reference and to the subject, and says how the two differ.
import type { Description } from '../../engine/pty/description.js';
import { InputError } from '../../files/errors.js';
import { judgeOnBestClock, unlessClockLost } from '../../run/real-time.js';
import type { Verdict } from '../../run/verdict/result.js';
import { BLOCKS } from '../../scenario/observations.js';
import { type CompiledScenario, madeScenario } from '../../scenario/scenario.js';
import type { Script } from '../../scenario/script.js';
import { type Draft, scriptOf, textOf } from '../../scenario/shrink/drafts.js';
import type { Trace } from '../../scenario/trace.js';
import { compare } from '../compare.js';
import { attempt, judge } from '../judge.js';
import type { Reference } from '../reference.js';
import type { Symptom } from '../results.js';
import type { CallsRunner } from '../runner.js';

export interface Experiment {
  draft: Draft;
  script: Script;
  /** Of the reference, and then of the subject. */
  sides: Trace[];
  symptoms: Symptom[];
  description: Description;
}

export const blocks = ({ observations }: Trace) =>
  observations.some(({ facets }) => facets.returns === BLOCKS);

function ignoreInputError(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

function once<Value>(
  done: Map<string, Promise<Value | undefined>>,
  draft: Draft,
  make: () => Promise<Value>,
) {
  const key = textOf(draft);
  if (!done.has(key)) done.set(key, make().catch(ignoreInputError));
  return done.get(key)!;
}

/** No draft is played twice to the same side. With a `dialect`, our library in that dialect is the reference. */
export class Experiments {
  private readonly asked = new Map<string, ReturnType<Experiments['playToReference']>>();
  private readonly played = new Map<string, Promise<Experiment | undefined>>();
  /** How many scenarios the subject has been put to. */
  count = 0;

  constructor(
    private readonly runner: CallsRunner,
    readonly dialect?: string,
  ) {}

  /** What the reference alone does. Undefined if the draft cannot be played. */
  async ask(draft: Draft): Promise<Trace | undefined> {
    return (await this.reference(draft))?.side.trace;
  }

  /** The patch date of the reference. */
  async patch(): Promise<number> {
    return (await this.runner.open()).reference.patch;
  }

  /** What our library does as the ncurses with another patch date. */
  async askVersion(draft: Draft, patch: number): Promise<Trace | undefined> {
    return (await this.playToReference(draft, this.runner.library(patch)))?.side.trace;
  }

  /** Undefined if the draft cannot be played, or says nothing of the subject. */
  async play(draft: Draft, mayBlock = false): Promise<Experiment | undefined> {
    const reference = await this.reference(draft);
    // An edit that takes away a read's input makes the reference block too. That is slow to play, so the subject is spared it.
    if (!reference || (!mayBlock && blocks(reference.side.trace))) return undefined;
    return once(this.played, draft, async () => {
      this.count++;
      const { scenario, description, side } = reference;
      const comparison = await this.runner.forExperiments(this.dialect);
      const expected = { description, side: async () => side };
      const played = await attempt(
        comparison,
        scenario,
        description,
        await comparison.tested.timing(),
        expected,
      ).catch(unlessClockLost);
      if (!played || 'outcome' in played) return undefined;
      const { script } = scenario;
      const { symptoms = [] } = compare(script, played, description.lookUp);
      return { draft, script, sides: played.map(({ trace }) => trace), symptoms, description };
    });
  }

  /** A scenario of the run, as the run played it. */
  async playAgain(scenario: CompiledScenario): Promise<Verdict> {
    const comparison = await this.runner.open();
    return judgeOnBestClock((clock) => judge(comparison, scenario, clock));
  }

  private reference(draft: Draft) {
    return once(this.asked, draft, () => this.playToReference(draft));
  }

  private async playToReference(draft: Draft, other?: Reference) {
    const script = scriptOf(draft);
    if (!script) return undefined;
    const reference = other ?? (await this.runner.forExperiments(this.dialect)).reference;
    const scenario = madeScenario('experiment', '', 0, script, this.dialect ?? this.runner.settings.dialect);
    const expected = await reference.find(scenario);
    if ('outcome' in expected || !expected.description.canFill(script)) return undefined;
    const side = await expected.side();
    return side.trace.failure ? undefined : { scenario, description: expected.description, side };
  }
}
