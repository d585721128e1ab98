// Judges scenarios of calls, keeping the subject, the oracle and our library running between them.
import { runTool } from '../engine/binaries/compiler.js';
import { provideLocale } from '../engine/binaries/locales.js';
import { shellWord } from '../engine/processes/shell.js';
import { InputError } from '../files/errors.js';
import { packagePath } from '../files/package-root.js';
import {
  contextFor,
  type Introduction,
  type RunContext,
  type Runner,
  type TerminalJob,
  type TerminalOutput,
} from '../run/kind.js';
import type { Pace } from '../run/lanes.js';
import type { ClockChoice } from '../run/real-time.js';
import { DEFAULT_SETTINGS, type Settings } from '../run/settings.js';
import { bundledStore, chooseVersion, storeForSuite } from '../run/store/choose.js';
import { BASELINE } from '../run/store/format.js';
import type { Store } from '../run/store/store.js';
import { type Loading, Substitute } from '../run/substitute.js';
import type { Terminals } from '../run/terminals.js';
import type { Side } from '../run/verdict/comparison.js';
import { because } from '../run/verdict/reasons.js';
import type { FailedVerdict, Verdict } from '../run/verdict/result.js';
import { describeFailure, type Failure } from '../scenario/failure.js';
import { GLIBC_TAG } from '../scenario/levels.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { defaultSetup, emptyScript, type Script } from '../scenario/script.js';
import { DEFAULT_PATCH } from '../terminal/dialects.js';
import { runsOnMusl } from '../terminal/system/libc.js';
import { localeNameIn } from '../terminal/system/locale.js';
import { dialectOf, whyNotApplicable, whyUndefined } from './applicability.js';
import { againstBaseline, baselineReference, recordBaseline } from './baseline.js';
import { oraclePath } from './build/oracle.js';
import { compare } from './compare.js';
import { Implementation } from './implementation.js';
import { introduceCalls } from './introduction.js';
import { type Comparison, judge } from './judge.js';
import { type Oracle, patchOf, startOracle } from './oracle.js';
import { type Pairing, pairingFor } from './pairing.js';
import type { Declaration } from './protocol/declaration.js';
import { recordScenario } from './recorder.js';
import { liveReference, modelReference, recordedReference, type Reference } from './reference.js';
import { becauseOfCalls } from './stored-text.js';

/** How many processes of one subject --repeat uses. */
const MOST_PROCESSES = 8;

function builtInSubject(fault?: string): string {
  const words = [process.execPath, packagePath('dist/src/calls/subject/main.js'), ...(fault ? [fault] : [])];
  return words.map(shellWord).join(' ');
}

export function subjectFor(settings: Settings, assumed?: Partial<Declaration>): Implementation {
  return new Implementation('subject', settings.subject ?? builtInSubject(settings.fault), settings, assumed);
}

async function hasOtherLibc({ tested, reference }: Comparison): Promise<boolean> {
  if (reference.hasOtherLibc || runsOnMusl()) return true;
  const declaration = await tested.declaration();
  return 'features' in declaration && declaration.features.includes('other-libc');
}

export class CallsRunner implements Runner {
  readonly settings: Settings;
  readonly terminals: Terminals;
  private readonly store: Store;
  private readonly pairing: Pairing;
  private readonly substitute: Substitute | undefined;
  private readonly implementations: Implementation[] = [];
  /** Our library in the place of an oracle, by dialect. */
  private readonly libraries = new Map<string | undefined, Implementation>();
  private comparison: Promise<Comparison> | undefined;
  private startedOracle: Promise<Oracle> | undefined;
  private bareStart: Promise<Side> | undefined;
  private loading: Promise<Loading> | undefined;
  /** Further processes of a subject that reuses its own, for --repeat. */
  private readonly twins: Implementation[] = [];

  constructor(readonly context: RunContext) {
    const { settings, store } = context;
    const readsSuite = settings.onlyBundled && settings.mode !== 'record' && !settings.baseline;
    [this.settings, this.terminals] = [settings, context.terminals];
    this.store = readsSuite ? storeForSuite(store, settings) : store;
    this.pairing = pairingFor(settings, this.store);
    this.substitute = Substitute.of(settings);
  }

  /** Starts the programs that the pairing needs. Throws if the run cannot be made. */
  open(): Promise<Comparison> {
    return (this.comparison ??= this.startSubject().then(async (tested) => ({
      tested,
      reference: await this.startReference(tested),
      terminals: this.terminals,
    })));
  }

  oracle(): Promise<Oracle> {
    return (this.startedOracle ??= startOracle(this.settings).then((oracle) => {
      this.implementations.push(oracle.implementation);
      return oracle;
    }));
  }

  async pace(): Promise<Pace> {
    const { source } = await (await this.open()).tested.timing();
    return source === 'preloaded' ? 'supervised' : source;
  }

  async introduce(): Promise<Introduction> {
    if (this.settings.fault !== undefined)
      (await import('./subject/faults.js')).faultsNamed(this.settings.fault);
    return introduceCalls(await this.open(), this.context);
  }

  async recordingFolder(): Promise<string | undefined> {
    return (await this.open()).reference.version;
  }

  async judge(scenario: CompiledScenario, clock: ClockChoice, repeat = 0): Promise<Verdict> {
    const comparison = { ...(await this.open()), tested: await this.subjectOfRepeat(repeat) };
    if (this.pairing.subject !== 'overLibrary') return this.judgeWith(comparison, scenario, clock);
    const { obstacle, libraries, warning } = await (this.loading ??= this.loadingOfOracle(comparison));
    const verdict =
      obstacle ??
      (await this.ifNeverStarts(comparison, scenario)) ??
      (await this.judgeWith(comparison, scenario, clock));
    // The oracle's program has the calls of the headers that it was built with, whatever the library has.
    const told = verdict.lacks ? becauseOfCalls('notInHeaders', verdict.lacks.join(', ')) : verdict;
    return libraries.length > 0 ? { ...told, libraries, warning } : told;
  }

  /** A library over which the oracle's program cannot even start is tried once, and fails every scenario alike. */
  private async ifNeverStarts(
    { tested }: Comparison,
    { script }: CompiledScenario,
  ): Promise<Verdict | undefined> {
    const description = await this.terminals.describe(defaultSetup().terminal);
    const side = await (this.bareStart ??= tested.play(emptyScript(), {
      description,
      patch: DEFAULT_PATCH,
      dialect: 'ncurses',
    }));
    const { failure } = side.trace;
    if (!failure || failure.atEnd) return undefined;
    return { ...(compare(script, [side], description.lookUp) as FailedVerdict), neverStarted: true };
  }

  private async judgeWith(
    comparison: Comparison,
    scenario: CompiledScenario,
    clock: ClockChoice,
  ): Promise<Verdict> {
    const obstacle = await this.obstacleTo(scenario, comparison);
    if (obstacle) return obstacle;
    const isBaseline = this.pairing.reference === 'baseline';
    if (this.settings.mode !== 'record')
      return isBaseline
        ? againstBaseline(comparison, this.store, scenario, clock)
        : judge(comparison, scenario, clock);

    if (this.store.has(comparison.reference.version!, scenario) && this.settings.missing)
      return because('recordedAlready');
    if (isBaseline) return recordBaseline(comparison, this.store, scenario, clock);
    const description = await this.terminals.describe(scenario.script.setup.terminal);
    return recordScenario(await this.oracle(), this.store, scenario, description);
  }

  async judgeTerminal(job: TerminalJob): Promise<TerminalOutput> {
    return (await import('./explore/sweep-terminal.js')).sweepTerminal(this, job);
  }

  /** The comparison for scenarios that nobody has recorded. In a replay our library stands in for ncurses, and always for a dialect. */
  async forExperiments(dialect?: string): Promise<Comparison> {
    const comparison = await this.open();
    return dialect || this.pairing.reference === 'recordings'
      ? { ...comparison, reference: this.library(comparison.reference.patch, dialect) }
      : comparison;
  }

  /** A reference in which our library imitates the ncurses with this patch date, or a dialect. Dialects define no effects. */
  library(patch: number, dialect?: string): Reference {
    if (!this.libraries.has(dialect)) {
      const settings = { ...DEFAULT_SETTINGS, timeout: this.settings.timeout };
      const assumed = dialect ? { observes: [] } : undefined;
      this.libraries.set(
        dialect,
        this.kept(new Implementation('library', builtInSubject(), settings, assumed)),
      );
    }
    return modelReference(this.libraries.get(dialect)!, dialect ?? 'ncurses', patch, this.terminals);
  }

  /** What the oracle does with a script, or with --dialect our library. */
  async askOracle(script: Script): Promise<Side> {
    const { implementation, version } = await this.oracle();
    const { dialect } = this.settings;
    const description = await this.terminals.describe(script.setup.terminal);
    const conditions = { description, patch: patchOf(version), dialect: dialect ?? 'ncurses' };
    const side = await ((dialect && this.libraries.get(dialect)) || implementation).play(script, conditions);
    const { failure } = side.trace;
    if (failure) throw new InputError(`the oracle ${describeFailure(failure)}`);
    return side;
  }

  async close(): Promise<Failure | undefined> {
    const comparison = await this.comparison?.catch(() => undefined);
    const failures = await Promise.all(this.implementations.map((implementation) => implementation.close()));
    const subjects = comparison ? [comparison.tested, ...this.twins] : [];
    return subjects.map((one) => failures[this.implementations.indexOf(one)]).find(Boolean);
  }

  private kept(implementation: Implementation): Implementation {
    this.implementations.push(implementation);
    return implementation;
  }

  /** A subject may vary within one process, or only from one to the next. So each process gets two repeats in turn. */
  private async subjectOfRepeat(repeat: number): Promise<Implementation> {
    const { tested } = await this.open();
    const index = Math.floor(repeat / 2) % MOST_PROCESSES;
    const declaration = index > 0 && (await tested.declaration());
    if (!declaration || !('features' in declaration) || !declaration.features.includes('reuse'))
      return tested;
    return (this.twins[index - 1] ??= this.kept(tested.twin()));
  }

  private async startSubject(): Promise<Implementation> {
    const { settings, pairing } = this;
    switch (pairing.subject) {
      case 'oracle':
        return (await this.oracle()).implementation;
      case 'overLibrary': {
        const words = await this.oracleWith(this.substitute!.environment());
        return this.kept(subjectFor({ ...settings, subject: words.map(shellWord).join(' ') }));
      }
      case 'given':
        // Against a baseline any change counts, so times are exact unless the user says otherwise.
        return this.kept(
          subjectFor(
            pairing.reference === 'baseline' ? { ...settings, tolerance: settings.tolerance ?? 0 } : settings,
          ),
        );
    }
  }

  private async startReference(tested: Implementation): Promise<Reference> {
    const { settings, store, terminals, pairing } = this;
    switch (pairing.reference) {
      case 'baseline':
        return baselineReference(await tested.timing());
      case 'recordings': {
        const preferred = pairing.subject === 'oracle' ? (await this.oracle()).version : undefined;
        return recordedReference(store, settings, preferred);
      }
      case 'libraryAsVersion': {
        const version = chooseVersion(bundledStore(), settings.ncurses)!;
        return { ...this.library(patchOf(version)), title: `our library as ncurses ${version}` };
      }
      case 'libraryInDialect':
        return this.library(patchOf((await this.oracle()).version), settings.dialect);
      case 'oracle':
        // The subject starts while the oracle is built and checked.
        await Promise.allSettled([tested.declaration(), this.oracle()]);
        return liveReference(await this.oracle(), terminals, settings);
    }
  }

  /** Why a scenario cannot be played in this run, whatever the subject does. */
  private async obstacleTo(scenario: CompiledScenario, comparison: Comparison): Promise<Verdict | undefined> {
    const [{ tags, script }, { subject, reference }] = [scenario, this.pairing];
    const inapplicable =
      whyNotApplicable(tags, comparison.reference.patch, process.arch) ??
      whyUndefined(tags, await comparison.tested.declaration());
    // A baseline belongs to no ncurses version, so whatever it has recorded is still compared.
    if (inapplicable && !(reference === 'baseline' && this.store.hasTitle(BASELINE, scenario)))
      return inapplicable;
    const own =
      this.settings.terminfo &&
      this.substitute!.descriptionFor(await this.terminals.describe(script.setup.terminal));
    if (own && 'outcome' in own) return own;
    if (tags.includes(GLIBC_TAG) && (await hasOtherLibc(comparison))) return becauseOfCalls('otherLibc');
    const { environment } = script.setup;
    const locale = await provideLocale(environment);
    if (typeof locale === 'string')
      return { ...becauseOfCalls('noLocale', localeNameIn(environment)), details: [locale] };
    return subject === 'oracle' && dialectOf(tags) !== 'ncurses'
      ? because('noOracle', dialectOf(tags))
      : undefined;
  }

  private async oracleWith(env: Record<string, string>): Promise<string[]> {
    const oracle = this.settings.oracle ? ['/bin/sh', '-c', this.settings.oracle] : [await oraclePath()];
    return ['env', ...Object.entries(env).map((pair) => pair.join('=')), ...oracle];
  }

  /**
   * Checks which library the oracle's program loads. Without a player it exits at once; if it cannot load, its
   * scenarios fail later.
   */
  private async loadingOfOracle({ tested }: Comparison): Promise<Loading> {
    const loading = await this.substitute!.loadingIn(async (env) => runTool(await this.oracleWith(env)));
    const cannotLoad = loading.obstacle?.why === 'notLoaded' && 'cause' in (await tested.declaration());
    return cannotLoad ? { ...loading, obstacle: undefined } : loading;
  }
}

export const runnerFor = (settings: Settings): CallsRunner => new CallsRunner(contextFor(settings));

/** Opens a runner for the length of `work`. */
export async function withRunner<Value>(
  settings: Settings,
  work: (runner: CallsRunner) => Promise<Value>,
): Promise<Value> {
  const runner = runnerFor(settings);
  try {
    await runner.open();
    return await work(runner);
  } finally {
    await runner.close();
  }
}
