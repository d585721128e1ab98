// Judges whole programs: by their stated values, against a recording, or against themselves over another library.
// Two plays of one scenario never overlap, as a program may take a lock or a fixed port.
import { dirname, resolve } from 'node:path';
import { supervisorPath } from '../engine/binaries/clocks.js';
import { provideLocale } from '../engine/binaries/locales.js';
import { LONGEST_REAL_MS } from '../engine/clocks/clock.js';
import { pathOfProgram } from '../engine/processes/shell.js';
import { Supervisor } from '../engine/processes/supervisor.js';
import type { Description } from '../engine/pty/description.js';
import { supervision } from '../engine/supervision.js';
import { InputError } from '../files/errors.js';
import type { Introduction, RunContext, Runner } from '../run/kind.js';
import { clockAt, type Pace } from '../run/lanes.js';
import { type ClockChoice, ClockLost, unlessClockLost, withRealTimeFallback } from '../run/real-time.js';
import { recordingOf } from '../run/store/format.js';
import { findRecording } from '../run/store/lookup.js';
import { type Loading, Substitute } from '../run/substitute.js';
import { beforeFailure } from '../run/verdict/comparison.js';
import { because } from '../run/verdict/reasons.js';
import { isFailure, type Verdict } from '../run/verdict/result.js';
import { writeFeature } from '../scenario/features/feature-text.js';
import { COMMAND_TAG } from '../scenario/levels.js';
import { type CompiledScenario, idOf } from '../scenario/scenario.js';
import type { Script } from '../scenario/script.js';
import { USUAL_TIME } from './command.js';
import { compareCommand, type PlayedSide, screensOf } from './compare.js';
import { deviationsOf } from './deviations.js';
import { fewestKeys } from './fewest-keys.js';
import { comparable } from './masks.js';
import { DRAWING_MS, playCommand } from './play.js';
import { becauseOfProgram, RECORDING_FOLDER, SHRUNK_DESCRIPTION } from './stored-text.js';
import { adviceOnVarying } from './varying.js';

/** How often a program must go the same way before it is recorded, or a difference from it is believed. */
const AGREEING_PLAYS = 3;

/** One scenario, with its terminal and its clock. */
export interface Case {
  scenario: CompiledScenario;
  description: Description;
  clock: ClockChoice;
  /** The format of the recording that it is compared with. */
  format?: number | undefined;
}

/** The programs that tags such as `@needs-nano` name. */
const programsNeeded = (tags: string[]) => tags.flatMap((tag) => /^@needs-(.+)/.exec(tag)?.[1] ?? []);

function durationOf({ actions }: Script): number {
  return actions.reduce(
    (sum, one) => sum + (one.type === 'pass' ? one.ms : one.type === 'event' ? one.after : 0),
    0,
  );
}

export class ProgramRunner implements Runner {
  private readonly substitute: Substitute | undefined;
  /** Supervisors that are free for reuse. Each runs one program at a time. */
  private readonly idle: Supervisor[] = [];

  constructor(private readonly context: RunContext) {
    this.substitute = Substitute.of(context.settings);
  }

  async pace(): Promise<Pace> {
    return (await this.obstacleToExactTime()) ? 'real' : 'supervised';
  }

  async introduce(): Promise<Introduction> {
    const { substitute, context } = this;
    const { mode, failUnsupported } = context.settings;
    const subject = `whole programs${substitute ? ` over ${substitute.name}` : ''}`;
    const live = substitute ? 'the same programs as they are' : 'what their scenarios state';
    const [reference, clock] = [mode === 'run' ? live : 'their recordings', clockAt(await this.pace())];
    const obstacle = await this.obstacleToExactTime();
    const text =
      mode === 'record'
        ? `Recording ${subject} in ${context.store.root}`
        : `Comparing ${subject} with ${reference} on the ${clock} clock`;
    return {
      subject,
      reference,
      clock,
      uncompared: [],
      terms: { clock, unsupported: failUnsupported ? 'fails' : 'skipped' },
      lines: [{ text }],
      notices: obstacle
        ? [
            `Whole programs are played in real time, with the real date and real random bytes, and a child's crash is not seen: ${obstacle}.`,
          ]
        : [],
    };
  }

  async judge(scenario: CompiledScenario, clock: ClockChoice): Promise<Verdict> {
    const { script, tags } = scenario;
    const { settings, terminals } = this.context;
    const searched = this.substitute?.environment().PATH;
    const missing = programsNeeded(tags).find((name) => !pathOfProgram(name, searched));
    if (missing) return becauseOfProgram('notInstalled', missing);
    const one = { scenario, description: await terminals.describe(script.setup.terminal), clock };
    const own = this.substitute?.descriptionFor(one.description);
    if (own && 'outcome' in own) return own;
    if (!(await this.isExact(one))) {
      if (durationOf(script) > LONGEST_REAL_MS) return because('tooLong', LONGEST_REAL_MS, true);
      const statesChild = script.expectations.some(({ facet }) => facet === 'children');
      if (statesChild) return because('needsVirtualClock');
      if (script.setup.command!.time !== USUAL_TIME) return this.crashOnly(one);
    }
    const { obstacle, libraries = [], warning } = (await this.loading(one)) ?? {};
    const judging = () =>
      settings.mode === 'record'
        ? this.record(one)
        : settings.mode === 'run'
          ? this.run(one)
          : this.replay(one);
    // A program that loads nothing of the substitute can still fail by itself.
    const verdict =
      obstacle && (obstacle.why !== 'notLoaded' || settings.mode === 'record') ? obstacle : await judging();
    return {
      ...(obstacle && !isFailure(verdict) ? obstacle : verdict),
      ...(libraries.length > 0 && { libraries, warning }),
    };
  }

  /** Plays the command as the flags ask. */
  subject(one: Case, script = one.scenario.script): Promise<PlayedSide> {
    const { substitute, context } = this;
    const own = context.settings.terminfo && (substitute!.descriptionFor(one.description) as Description);
    const variables = {
      ...substitute?.environment(script.setup.environment),
      ...(own && own.environment('compiled')),
    };
    return this.play(one, script, 'command', variables);
  }

  async close(): Promise<undefined> {
    await Promise.all(this.idle.splice(0).map((supervisor) => supervisor.stop()));
  }

  /** Why every scenario is played in real time, if it is. */
  private async obstacleToExactTime(): Promise<string | undefined> {
    if (this.context.settings.clock === 'real') return '--clock real was given';
    const found = await supervision();
    return 'cause' in found ? found.cause : undefined;
  }

  private async isExact({ clock }: Case): Promise<boolean> {
    return clock === 'best' && !(await this.obstacleToExactTime());
  }

  /**
   * Judges only whether the program crashes. In real time it sees another date than the scenario's, so its screen
   * cannot be compared.
   */
  private async crashOnly(one: Case): Promise<Verdict> {
    const { script } = one.scenario;
    const side = await this.subject(one);
    const { type } = side.trace.failure ?? {};
    return type === 'exit' || type === 'sanitizer' || type === 'neverRan'
      ? compareCommand({ ...script, expectations: [] }, [side], one.description.lookUp)
      : because('needsVirtualClock');
  }

  private async run(one: Case): Promise<Verdict> {
    const { script, tags } = one.scenario;
    const { lookUp } = one.description;
    const unreferenced = programsNeeded(tags).find((name) => !pathOfProgram(name));
    if (!this.substitute || unreferenced) {
      const side = await this.subject(one);
      const verdict = this.shown(one, side, compareCommand(script, [side], lookUp));
      const caveat = `${unreferenced} is only in the folder of --path, so only stated values were checked`;
      return unreferenced && verdict.outcome === 'match' ? { ...verdict, caveat } : verdict;
    }

    const [reference, subject] = await this.bothSides(one, script);
    const verdict = compareCommand(script, [reference, subject], lookUp, 'library');
    if (!isFailure(verdict)) return this.shown(one, subject, verdict);
    if (verdict.notTheSubject) {
      // A bundled scenario should pass on any version of its program, so a failure without the subject is not the
      // subject's fault.
      if (!tags.includes(COMMAND_TAG)) return verdict;
      const crashesAlone =
        subject.trace.failure && subject.trace.failure.cause !== reference.trace.failure?.cause;
      return crashesAlone && subject.trace.failure!.type !== 'eventAfterEnd'
        ? broken(compareCommand({ ...script, expectations: [] }, [subject], lookUp))
        : { ...becauseOfProgram('otherProgram'), details: [verdict.reason] };
    }
    const disagreement = await this.disagreement(one, script, reference, () => this.reference(one, script));
    if (disagreement) {
      // The reference is unusable, but a crash or a broken stated value fails without one.
      const alone = compareCommand(script, [subject], lookUp);
      return isFailure(alone)
        ? broken(alone)
        : { ...becauseOfProgram('referenceVaries'), details: disagreement };
    }
    const { settings, known } = this.context;
    const shrinks =
      settings.shrink !== false &&
      !known?.entries.has(idOf(one.scenario)) &&
      one.clock === 'best' &&
      !verdict.atStart;
    const shortest =
      shrinks && verdict.outcome !== 'hang' && (await this.shortest(one, verdict).catch(unlessClockLost));
    return broken({ ...verdict, ...(shortest && { shortest }) });
  }

  private async record(one: Case): Promise<Verdict> {
    const { scenario, description } = one;
    const { script } = scenario;
    const { store, settings } = this.context;
    if (store.has(RECORDING_FOLDER, scenario) && settings.missing) return because('recordedAlready');
    const side = await this.subject(one);
    const verdict = compareCommand(script, [side], description.lookUp);
    if (verdict.outcome !== 'match') return verdict;
    const disagreement = await this.disagreement(one, script, side, () => this.subject(one));
    if (disagreement) return { ...becauseOfProgram('commandVaries'), details: disagreement };
    const isInRealTime = !(await this.isExact(one));
    const recording = { ...recordingOf(scenario, undefined, description, side), isInRealTime };
    store.write(RECORDING_FOLDER, scenario, recording, description);
    const caveat =
      "A recording was made in real time. If it shows today's date or random bytes, it will not replay";
    return this.shown(one, side, isInRealTime ? { ...verdict, caveat } : verdict);
  }

  private async replay({ scenario, clock }: Case): Promise<Verdict> {
    const { store } = this.context;
    const recording = findRecording(store, RECORDING_FOLDER, scenario);
    if ('outcome' in recording) return recording;
    const { format, isInRealTime, trace } = recording;
    const description = store.description(recording.terminal, recording.terminfo);
    const one: Case = { scenario, clock: isInRealTime ? 'real' : clock, description, format };
    const side = await this.subject(one);
    const recorded = { name: 'recording', trace, observes: [], tolerance: 0, isReference: true };
    const verdict = compareCommand(
      scenario.script,
      [recorded, side],
      description.lookUp,
      this.substitute ? 'library' : 'itself',
    );
    if (verdict.outcome !== 'match') return verdict;
    const caveat =
      format === 2
        ? 'A recording of format 2 is compared only in what it holds. Recording it again would see more: lines that scrolled off, the title, the clipboard, links and modes'
        : isInRealTime && 'A recording that was made in real time was replayed in real time';
    return this.shown(one, side, caveat ? { ...verdict, caveat } : verdict);
  }

  /** Adds to a match what the reader should know of its play, and its screens if a page will show them. */
  private shown({ scenario }: Case, side: PlayedSide, verdict: Verdict): Verdict {
    if (verdict.outcome !== 'match') return verdict;
    const caveat = [verdict.caveat ?? [], deviationsOf(side.trace)].flat().join('. ');
    return {
      ...verdict,
      ...(caveat && { caveat }),
      ...(this.context.settings.writesPage && { screens: screensOf(scenario.script, side) }),
    };
  }

  /** Plays a side again until it has gone the same way often enough. Returns how it differed from itself, if it did. */
  private async disagreement(one: Case, script: Script, first: PlayedSide, again: () => Promise<PlayedSide>) {
    const sides = [{ ...first, name: 'first playing', isReference: false }];
    while (sides.length < AGREEING_PLAYS)
      sides.push({ ...(await again()), name: 'next playing', isReference: false });
    const verdicts = sides
      .slice(1)
      .map((side) => compareCommand(script, [sides[0]!, side], one.description.lookUp));
    const { reason, details = [] } = verdicts.find(({ outcome }) => outcome !== 'match') ?? {};
    return reason
      ? [reason, ...details, ...adviceOnVarying(script, sides, one.description.lookUp)]
      : undefined;
  }

  /** The fewest keys that show the same difference, as a feature file. */
  private async shortest(one: Case, { step = 0, kind, isCosmetic }: Verdict): Promise<string | undefined> {
    const { lookUp } = one.description;
    const differs = async (script: Script) => {
      const verdict = compareCommand(script, await this.bothSides(one, script), lookUp, 'library');
      const isAlike = verdict.kind === kind && verdict.isCosmetic === isCosmetic;
      return verdict.outcome !== 'match' && !verdict.notTheSubject && isAlike;
    };
    const script = await fewestKeys(one.scenario.script, step, DRAWING_MS, differs);
    if (!script) return undefined;
    const reference = () => this.reference(one, script);
    const first = await reference();
    if (await this.disagreement(one, script, first, reference)) return undefined;
    return writeFeature(one.scenario.feature, SHRUNK_DESCRIPTION, [
      { title: one.scenario.title, script, trace: first.trace },
    ]);
  }

  private async loading(one: Case): Promise<Loading | undefined> {
    const { script } = one.scenario;
    const run = (env: Record<string, string>) =>
      withRealTimeFallback((clock) =>
        this.play({ ...one, clock: clock === 'real' ? clock : one.clock }, script, 'command', env),
      );
    return this.substitute?.loadingIn(run, script.setup.environment);
  }

  private async reference(one: Case, script: Script): Promise<PlayedSide> {
    return { ...(await this.play(one, script, 'reference')), isReference: true };
  }

  private async bothSides(one: Case, script: Script): Promise<[reference: PlayedSide, subject: PlayedSide]> {
    return [await this.reference(one, script), { ...(await this.subject(one, script)), name: 'subject' }];
  }

  private async play(
    one: Case,
    script: Script,
    name: string,
    variables?: Record<string, string>,
  ): Promise<PlayedSide> {
    const locale = await provideLocale(script.setup.environment);
    if (typeof locale === 'string') throw new InputError(locale);
    const supervisor = (await this.isExact(one))
      ? (this.idle.pop() ?? new Supervisor(await supervisorPath()))
      : undefined;
    const conditions = {
      description: one.description,
      env: { ...locale, ...variables },
      timeout: this.context.settings.timeout,
      supervisor,
      format: one.format,
    };
    const real = await playCommand(script, dirname(resolve(one.scenario.uri)), conditions).finally(
      () => supervisor && this.idle.push(supervisor),
    );
    const trace = comparable(real, script.setup.command!, one.format);
    const side = { name, trace, real, observes: [], tolerance: 0, isReference: false };
    if (trace.failure?.kind !== 'unseen' || !supervisor) return side;
    const soFar =
      name === 'reference'
        ? undefined
        : compareCommand(script, [{ ...beforeFailure(side), real }], one.description.lookUp);
    throw new ClockLost('command', trace.failure, soFar);
  }
}

/** Marks a failure that the program shows only over the subject. */
const broken = (verdict: Verdict): Verdict =>
  isFailure(verdict) && !verdict.isCosmetic ? { ...verdict, isBroken: true } : verdict;
