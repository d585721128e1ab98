// Plays edited scenarios to the reference and to the subject, and says how the two differ.
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import type { Description } from '../../engine/pty/description.js';
import { InputError } from '../../files/errors.js';
import { judgeOnBestClock, unlessClockLost } from '../../run/real-time.js';
import type { Settings } from '../../run/settings.js';
import type { Verdict } from '../../run/verdict/result.js';
import { BLOCKS, type Facets } from '../../scenario/observations.js';
import { type CompiledScenario, madeScenario } from '../../scenario/scenario.js';
import type { Script } from '../../scenario/script.js';
import { type Draft, scriptOf, textOf } from '../../scenario/shrink/drafts.js';
import type { Trace } from '../../scenario/trace.js';
import { compare } from '../compare.js';
import { attempt, judge } from '../judge.js';
import type { Symptom } from '../results.js';
import { type CallsRunner, runnerFor } from '../runner.js';
import type { Change } from './changes.js';
import { imitate } from './imitation.js';

export interface Experiment {
  draft: Draft;
  script: Script;
  /** Of the reference, and then of the subject. */
  sides: Trace[];
  /** The effects that the subject reports. */
  observes: readonly string[];
  symptoms: Symptom[];
  description: Description;
}

export const blocks = ({ observations }: Trace) =>
  observations.some(({ facets }) => facets.returns === BLOCKS);

function ignoreInputError(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

function once<Value>(done: Map<string, Promise<Value | undefined>>, key: string, make: () => Promise<Value>) {
  if (!done.has(key)) done.set(key, make().catch(ignoreInputError));
  return done.get(key)!;
}

/** Runners that take turns: each piece of work goes to the one that has the least. */
export class RunnerPool {
  private readonly loads: Map<CallsRunner, number>;
  /** How many scripts have been played, to either side. */
  plays = 0;

  constructor(settings: Settings, count: number) {
    this.loads = new Map(Array.from({ length: count }, () => [runnerFor(settings), 0]));
  }

  async use<Value>(work: (runner: CallsRunner) => Promise<Value>): Promise<Value> {
    const [runner, load] = [...this.loads].reduce((a, b) => (b[1] < a[1] ? b : a));
    this.loads.set(runner, load + 1);
    this.plays++;
    try {
      return await work(runner);
    } finally {
      this.loads.set(runner, this.loads.get(runner)! - 1);
    }
  }

  /** One reference serves all lanes: it is much faster than most subjects, and costly to start. */
  get first(): CallsRunner {
    return this.loads.keys().next().value!;
  }

  /** A script that needs a new process goes to another runner's reference, so that the quick ones do not wait behind it. */
  referenceFor({ setup }: Script): CallsRunner {
    return needsOwnProcess(setup) ? [...this.loads.keys()].at(-1)! : this.first;
  }

  /** What an edited scenario does to a subject's process is no part of the run's verdict, so failures are dropped. */
  async close(): Promise<void> {
    await Promise.all([...this.loads.keys()].map((runner) => runner.close()));
  }
}

/** No script is played twice to the same side. With a `dialect`, our library in that dialect is the reference. */
export class Experiments {
  private readonly asked = new Map<string, ReturnType<Experiments['playToReference']>>();
  private readonly played = new Map<string, Promise<Experiment | undefined>>();

  constructor(
    private readonly pool: RunnerPool,
    readonly dialect?: string,
  ) {}

  /** What the reference alone does. Undefined if the draft cannot be played. */
  async ask(draft: Draft): Promise<Trace | undefined> {
    const script = scriptOf(draft);
    return script && (await this.reference(script))?.side.trace;
  }

  /** What the reference does at each action of a script, under some changes. */
  imitate(script: Script, changes: Change[]): Promise<Facets[] | undefined> {
    return imitate(script, changes, async (changed) => (await this.reference(changed))?.side.trace);
  }

  /** The patch date of the reference. */
  patch(): Promise<number> {
    return this.pool.use(async (runner) => (await runner.open()).reference.patch);
  }

  /** What our library does as the ncurses with another patch date. */
  async askVersion(script: Script, patch: number): Promise<Trace | undefined> {
    return (await this.reference(script, patch))?.side.trace;
  }

  /** Undefined if the draft cannot be played, or says nothing of the subject. */
  async play(draft: Draft, mayBlock = false): Promise<Experiment | undefined> {
    const script = scriptOf(draft);
    const reference = script && (await this.reference(script));
    // An edit that takes away a read's input makes the reference block too. That is slow to play, so the subject is spared it.
    if (!reference || (!mayBlock && blocks(reference.side.trace))) return undefined;
    const { description, side } = reference;
    return once(this.played, textOf(draft), () =>
      this.pool.use(async (runner) => {
        const { reference: model } = await this.pool.first.forExperiments(this.dialect);
        const comparison = { ...(await runner.open()), reference: model };
        const expected = { description, side: async () => side };
        const timing = await comparison.tested.timing();
        const played = await attempt(
          comparison,
          this.scenarioOf(script, runner),
          description,
          timing,
          expected,
        ).catch(unlessClockLost);
        if (!played || 'outcome' in played) return undefined;
        const { symptoms = [] } = compare(script, played, description.lookUp);
        const sides = played.map(({ trace }) => trace);
        return { draft, script, sides, observes: played.at(-1)!.observes, symptoms, description };
      }),
    );
  }

  /** Plays a scenario as a run would, with the values that it states. */
  judge(scenario: CompiledScenario, isRecorded: boolean): Promise<Verdict> {
    return this.pool.use(async (runner) => {
      const own = await runner.open();
      const { reference } = isRecorded ? own : await this.pool.referenceFor(scenario.script).forExperiments();
      const played = isRecorded ? undefined : await this.reference(scenario.script);
      const find = async () =>
        played ? { ...played, side: async () => played.side } : reference.find(scenario);
      return judgeOnBestClock((clock) =>
        judge({ ...own, reference: { ...reference, find } }, scenario, clock),
      );
    });
  }

  private scenarioOf(script: Script, { settings }: CallsRunner) {
    return madeScenario('experiment', '', 0, script, this.dialect ?? settings.dialect);
  }

  private reference(script: Script, patch?: number) {
    return once(this.asked, `${patch} ${textOf(script)}`, () => this.playToReference(script, patch));
  }

  private async playToReference(script: Script, patch?: number) {
    const runner = this.pool.referenceFor(script);
    this.pool.plays++;
    const reference = patch ? runner.library(patch) : (await runner.forExperiments(this.dialect)).reference;
    const expected = await reference.find(this.scenarioOf(script, runner));
    if ('outcome' in expected || !expected.description.canFill(script)) return undefined;
    const side = await expected.side();
    return side.trace.failure ? undefined : { description: expected.description, side };
  }
}
