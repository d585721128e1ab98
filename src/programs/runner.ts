// Judges whole programs: by their stated values, against a recording, or against themselves over another library.
import { dirname, resolve } from 'node:path';
import { supervisorPath } from '../engine/binaries/clocks.js';
import { provideLocale } from '../engine/binaries/locales.js';
import { DRAWING_MS, playCommand } from './play.js';
import { pathOfProgram } from '../engine/processes/shell.js';
import { Supervisor } from '../engine/processes/supervisor.js';
import { Description } from '../engine/pty/description.js';
import { COMMANDS } from '../run/store/format.js';
import { Store } from '../run/store/store.js';
import { USUAL_TIME } from './command.js';
import { InputError } from '../files/errors.js';
import { COMMAND_TAG } from '../scenario/levels.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { emptyScript, type Script } from '../scenario/script.js';
import { fewestKeys } from './fewest-keys.js';
import { writeFeature } from '../scenario/features/feature-text.js';
import { compareCommand } from './compare.js';
import type { Side } from '../calls/compare.js';
import { because } from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import { LONGEST_REAL_MS } from '../calls/timing.js';
import { adviceOnVarying } from './varying.js';
import { recordingOf } from '../calls/recorder.js';
import { findRecording } from '../calls/reference.js';
import type { Settings } from '../run/settings.js';
import { Substitute } from '../run/substitute.js';
import { supervision } from '../engine/supervision.js';
import { Terminals } from '../run/terminals.js';

/** How often a program must go the same way before it is recorded, or a difference from it is believed. */
const AGREEING_PLAYS = 3;

/** One scenario, with its terminal. */
interface Case {
  scenario: CompiledScenario;
  description: Description;
  /** Why it has had to be played in real time. */
  inRealTime?: string;
}

/** From tags such as `@needs-nano`. */
function missingProgram(tags: string[]): string | undefined {
  return tags.flatMap((tag) => /^@needs-(.+)/.exec(tag)?.[1] ?? []).find((name) => !pathOfProgram(name));
}

function unfitForRealTime({ setup, actions }: Script): Verdict | undefined {
  const ms = actions.reduce(
    (sum, one) => sum + (one.type === 'pass' ? one.ms : one.type === 'event' ? one.after : 0),
    0,
  );
  if (setup.command!.time !== USUAL_TIME) return because('needsVirtualClock');
  return ms > LONGEST_REAL_MS ? because('tooLong', LONGEST_REAL_MS, 'the real clock') : undefined;
}

export class Commands {
  readonly substitute: Substitute | undefined;
  /** Each holds one program at a time. */
  private readonly idle: Supervisor[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly store: Store,
    private readonly terminals: Terminals,
  ) {
    this.substitute = Substitute.of(settings);
  }

  /** Why whole programs are played in real time, if they are. */
  async obstacleToExactTime(): Promise<string | undefined> {
    if (this.settings.clock === 'real') return '--clock real was given';
    const found = await supervision();
    return 'cause' in found ? found.cause : undefined;
  }

  /** With `shrinks`, a difference from a live reference comes with the fewest keys that show it. */
  async judge(scenario: CompiledScenario, shrinks: boolean): Promise<Verdict> {
    const missing = missingProgram(scenario.tags);
    if (missing) return because('notInstalled', missing);
    const unfit = (await this.obstacleToExactTime()) && unfitForRealTime(scenario.script);
    if (unfit) return unfit;
    const one: Case = {
      scenario,
      description: await this.terminals.describe(scenario.script.setup.terminal),
    };
    const { mode } = this.settings;
    const verdict = await (mode === 'record'
      ? this.record(one)
      : mode === 'run'
        ? this.run(one, shrinks)
        : this.replay(one));
    return one.inRealTime
      ? { ...(unfitForRealTime(scenario.script) ?? verdict), inRealTime: one.inRealTime }
      : verdict;
  }

  /** Plays the command as the flags ask. */
  async subject(one: Case, script = one.scenario.script): Promise<Side> {
    return this.play(one, script, 'command', this.substitute?.environment(script.setup.environment));
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((supervisor) => supervisor.stop()));
  }

  private async run(one: Case, shrinks: boolean): Promise<Verdict> {
    const { script, tags } = one.scenario;
    const { lookUp } = one.description;
    if (!this.substitute) return compareCommand(script, [await this.subject(one)], lookUp);
    const sides = await this.bothSides(one, script);
    const verdict = compareCommand(script, sides, lookUp);
    if (verdict.outcome === 'match') return (await this.untaken(one)) ?? verdict;
    // A bundled scenario is to hold on any version of its program, so one that does not is no news of the subject.
    if (verdict.notTheSubject && tags.includes(COMMAND_TAG)) return because('otherProgram', verdict.reason!);
    if (verdict.notTheSubject) return verdict;

    const disagreement = await this.disagreement(one, script, sides[0]!, () => this.reference(one, script));
    if (disagreement) return { ...because('referenceVaries'), details: disagreement };
    const shortest =
      shrinks && verdict.outcome !== 'hang' && !one.inRealTime && (await this.shortest(one, verdict));
    return { ...verdict, ...(!verdict.isCosmetic && { isBroken: true }), ...(shortest && { shortest }) };
  }

  private async record(one: Case): Promise<Verdict> {
    const { scenario, description } = one;
    const { script } = scenario;
    if (this.store.has(COMMANDS, scenario) && this.settings.missing) return because('recordedAlready');
    const side = await this.subject(one);
    const verdict = compareCommand(script, [side], description.lookUp);
    if (verdict.outcome !== 'match') return verdict;
    const disagreement = await this.disagreement(one, script, side, () => this.subject(one));
    if (disagreement) return { ...because('commandVaries'), details: disagreement };
    const untaken = await this.untaken(one);
    if (!untaken) this.store.write(scenario, recordingOf(scenario, COMMANDS, description, side), description);
    return untaken ?? verdict;
  }

  private async replay(one: Case): Promise<Verdict> {
    const recording = findRecording(this.store, COMMANDS, one.scenario);
    if ('outcome' in recording) return recording;
    one.description = this.store.description(recording.terminal, recording.terminfo);
    const side = await this.subject(one);
    const recorded = { ...side, name: 'recording', trace: recording.trace, isReference: true };
    const verdict = compareCommand(one.scenario.script, [recorded, side], one.description.lookUp);
    return (verdict.outcome === 'match' && (await this.untaken(one))) || verdict;
  }

  /** Plays a side again until it has gone the same way often enough. Returns how it differed from itself, if it did. */
  private async disagreement(one: Case, script: Script, first: Side, again: () => Promise<Side>) {
    const sides = [first, ...(await Promise.all(Array.from({ length: AGREEING_PLAYS - 1 }, again)))];
    const named = sides.map((side, i) => ({
      ...side,
      name: i === 0 ? 'first playing' : 'next playing',
      isReference: false,
    }));
    const verdicts = named
      .slice(1)
      .map((side) => compareCommand(script, [named[0]!, side], one.description.lookUp));
    const { reason, details = [] } = verdicts.find(({ outcome }) => outcome !== 'match') ?? {};
    return reason ? [reason, ...details, ...adviceOnVarying(sides.map(({ trace }) => trace))] : undefined;
  }

  /** The steps, as a feature file. */
  private async shortest(one: Case, { step = 0, kind, isCosmetic }: Verdict): Promise<string | undefined> {
    const { lookUp } = one.description;
    const differs = async (script: Script) => {
      const verdict = compareCommand(script, await this.bothSides(one, script), lookUp);
      const isAlike = verdict.kind === kind && verdict.isCosmetic === isCosmetic;
      return verdict.outcome !== 'match' && !verdict.notTheSubject && isAlike;
    };
    const script = await fewestKeys(one.scenario.script, step, DRAWING_MS, differs);
    if (!script) return undefined;
    const reference = () => this.reference(one, script);
    if (await this.disagreement(one, script, await reference(), reference)) return undefined;
    const scenario = { title: one.scenario.title, script, trace: (await reference()).trace };
    return writeFeature(one.scenario.feature, 'The fewest keys that show the difference.', [scenario]);
  }

  /** A verdict if no process takes anything from --library or --path. Most do as they start, so that is tried first. */
  private async untaken(one: Case): Promise<Verdict | undefined> {
    const { script } = one.scenario;
    for (const tried of this.substitute ? [emptyScript(script.setup), script] : []) {
      const run = (env: Record<string, string>) => this.play({ ...one }, tried, 'command', env);
      if (await this.substitute!.isLoadedBy(run, script.setup.environment)) return undefined;
    }
    return this.substitute && because('untaken', this.substitute.name);
  }

  private async reference(one: Case, script: Script): Promise<Side> {
    return { ...(await this.play(one, script, 'reference')), isReference: true };
  }

  private async bothSides(one: Case, script: Script): Promise<Side[]> {
    const [reference, subject] = await Promise.all([this.reference(one, script), this.subject(one, script)]);
    return [reference, { ...subject, name: 'subject' }];
  }

  private async play(
    one: Case,
    script: Script,
    name: string,
    variables?: Record<string, string>,
  ): Promise<Side> {
    const locale = await provideLocale(script.setup.environment);
    if (typeof locale === 'string') throw new InputError(locale);
    const isExact = !one.inRealTime && !(await this.obstacleToExactTime());
    const supervisor = isExact ? (this.idle.pop() ?? new Supervisor(await supervisorPath())) : undefined;
    const conditions = {
      description: one.description,
      env: { ...locale, ...variables },
      timeout: this.settings.timeout,
      supervisor,
    };
    const trace = await playCommand(script, dirname(resolve(one.scenario.uri)), conditions).finally(
      () => supervisor && this.idle.push(supervisor),
    );
    if (trace.failure?.kind === 'unseen' && isExact) {
      one.inRealTime = `the command ${trace.failure.cause}`;
      if (!unfitForRealTime(script)) return this.play(one, script, name, variables);
    }
    return { name, trace, observes: [], tolerance: 0, isReference: false };
  }
}
