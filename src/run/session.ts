// Judges scenarios, keeping the programs and stores of one run between them.
import { runTool } from '../engine/binaries/compiler.js';
import { provideLocale } from '../engine/binaries/locales.js';
import { oraclePath } from '../calls/build/oracle.js';
import { packagePath } from '../files/package-root.js';
import { readText } from '../files/text.js';
import { shellWord } from '../engine/processes/shell.js';
import type { ClockName, Declaration } from '../calls/protocol/declaration.js';
import { BASELINE } from './store/format.js';
import type { Store } from './store/store.js';
import { printable } from '../scenario/bytes.js';
import { InputError } from '../files/errors.js';
import { describeFailure, type Failure } from '../scenario/failure.js';
import { editionOf, GLIBC_TAG } from '../scenario/levels.js';
import { runsOnMusl } from '../terminal/system/libc.js';
import { type CompiledScenario, idOf } from '../scenario/scenario.js';
import type { Script } from '../scenario/script.js';
import { dialectOf, whyNotApplicable } from '../calls/applicability.js';
import type { Side } from '../calls/compare.js';
import { statusOf, worstOf } from './verdict/gate.js';
import { parseKnownFailures } from './verdict/known-failures-text.js';
import { applyKnownFailures, failuresOf, type KnownFailures } from './verdict/known-failures.js';
import { because } from './verdict/reasons.js';
import { type Result, toResult, type Verdict } from './verdict/result.js';
import { clockOf } from '../calls/timing.js';
import { againstBaseline, recordBaseline } from '../calls/baseline.js';
import { Commands } from '../programs/runner.js';
import { Implementation } from '../calls/implementation.js';
import { type Comparison, judge } from '../calls/judge.js';
import { type Oracle, patchOf, startOracle } from '../calls/oracle.js';
import { bundledStore, chooseVersion, storeFor, usesBaseline } from './store/choose.js';
import { recordScenario } from '../calls/recorder.js';
import { liveReference, modelReference, recordedReference, type Reference } from '../calls/reference.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';
import { Terminals } from './terminals.js';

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

export class Session {
  readonly store: Store;
  readonly terminals: Terminals;
  readonly knownFailures: KnownFailures | undefined;
  readonly commands: Commands;
  private readonly implementations: Implementation[] = [];
  /** Our library, where it stands in for an oracle of another dialect. */
  private model: Implementation | undefined;
  private comparison: Promise<Comparison> | undefined;
  private readonly experimental = new Map<string | undefined, Promise<Comparison>>();
  private readonly libraries = new Map<string | undefined, Implementation>();
  private oracleTakesLibrary: Promise<boolean> | undefined;
  private startedOracle: Promise<Oracle> | undefined;

  constructor(readonly settings: Settings) {
    this.store = storeFor(settings);
    this.terminals = new Terminals(
      settings.mode === 'replay' || settings.mode === 'verify' ? this.store : undefined,
    );
    this.commands = new Commands(settings, this.store, this.terminals);
    this.knownFailures = settings.knownFailures
      ? parseKnownFailures(readText(settings.knownFailures), settings.knownFailures)
      : undefined;
  }

  /** Starts the programs that the mode needs. Throws if the run cannot be made. */
  open(): Promise<Comparison> {
    return (this.comparison ??= this.start());
  }

  oracle(): Promise<Oracle> {
    return (this.startedOracle ??= startOracle(this.settings).then((oracle) => {
      this.implementations.push(oracle.implementation);
      return oracle;
    }));
  }

  /** `refine` may look further into a verdict before the gate takes it. */
  async judge(scenario: CompiledScenario, refine?: (verdict: Verdict) => Promise<Verdict>): Promise<Result> {
    let verdict: Verdict;
    try {
      verdict = await this.verdictOfAll(scenario);
      if (refine) verdict = await refine(verdict);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [reason, ...details] = error.message.split('\n').map(printable);
      verdict = { outcome: 'error', reason, details, notTheSubject: true };
    }
    const dialect = dialectOf(scenario.tags);
    const result = toResult(scenario, verdict, statusOf(verdict, this.settings.failUnsupported));
    const marked = dialect === 'ncurses' ? result : { ...result, manual: dialect };
    if (!this.knownFailures) return marked;
    return applyKnownFailures(
      marked,
      this.knownFailures,
      editionOf(scenario.tags),
      await this.clock(scenario),
    );
  }

  /** That of the scenario, or else of the run. */
  async clock(scenario?: CompiledScenario): Promise<ClockName> {
    if (scenario?.script.setup.command ?? this.settings.onlyCommands)
      return (await this.commands.obstacleToExactTime()) ? 'real' : 'virtual';
    return clockOf(await (await this.open()).tested.timing());
  }

  /** The comparison for scenarios that nobody has recorded. In a replay our library stands in for ncurses, and always for a dialect. */
  forExperiments(dialect?: string): Promise<Comparison> {
    const make = (comparison: Comparison) =>
      dialect || this.settings.mode === 'replay'
        ? { ...comparison, reference: this.library(comparison.reference.patch, dialect) }
        : comparison;
    if (!this.experimental.has(dialect)) this.experimental.set(dialect, this.open().then(make));
    return this.experimental.get(dialect)!;
  }

  /** Our library in the place of the ncurses with this patch date, or of a dialect. Dialects do not go into what is drawn. */
  library(patch: number, dialect?: string): Reference {
    if (!this.libraries.has(dialect)) {
      const settings = { ...DEFAULT_SETTINGS, timeout: this.settings.timeout };
      const assumed = dialect ? { observes: [] } : undefined;
      this.libraries.set(dialect, new Implementation('library', builtInSubject(), settings, assumed));
      this.implementations.push(this.libraries.get(dialect)!);
    }
    return modelReference(this.libraries.get(dialect)!, dialect ?? 'ncurses', patch, this.terminals);
  }

  /** What the reference does with a script. */
  async askOracle(script: Script): Promise<Side> {
    const { implementation, version } = await this.oracle();
    const { dialect = 'ncurses' } = this.settings;
    const description = await this.terminals.describe(script.setup.terminal);
    const side = await (this.model ?? implementation).play(script, {
      description,
      patch: patchOf(version),
      dialect,
    });
    const { failure } = side.trace;
    if (failure) throw new InputError(`the oracle ${describeFailure(failure)}`);
    return side;
  }

  /** Returns how the subject failed as it went, if it did. */
  async close(): Promise<Failure | undefined> {
    await this.commands.close();
    const comparison = await this.comparison?.catch(() => undefined);
    const failures = await Promise.all(this.implementations.map((implementation) => implementation.close()));
    return comparison && failures[this.implementations.indexOf(comparison.tested)];
  }

  /** The subject of calls is the oracle over --library. */
  private get isOverLibrary(): boolean {
    const { library, subject, fault, mode } = this.settings;
    return library !== undefined && (subject ?? fault) === undefined && (mode === 'run' || mode === 'replay');
  }

  private async oracleWith(env: Record<string, string>): Promise<string[]> {
    const oracle = this.settings.oracle ? ['/bin/sh', '-c', this.settings.oracle] : [await oraclePath()];
    return ['env', ...Object.entries(env).map((pair) => pair.join('=')), ...oracle];
  }

  /** With no player to talk to, the oracle ends as soon as it has been loaded. One that cannot be loaded is played, and fails. */
  private async takesLibrary(): Promise<boolean> {
    const { tested } = await this.open();
    if ('cause' in (await tested.declaration())) return true;
    return this.commands.substitute!.isLoadedBy(async (env) => runTool(await this.oracleWith(env)));
  }

  private async verdictOfAll(scenario: CompiledScenario): Promise<Verdict> {
    const verdicts = [await this.verdictOn(scenario)];
    while (verdicts.length < (this.settings.repeat ?? 1)) verdicts.push(await this.verdictOn(scenario));
    if (verdicts.length === 1) return verdicts[0]!;
    const clock = await this.clock(scenario);
    return worstOf(verdicts, (verdict) => failuresOf(verdict, clock));
  }

  private async verdictOn(scenario: CompiledScenario): Promise<Verdict> {
    const { mode, missing, shrink } = this.settings;
    if (scenario.script.setup.command)
      return this.commands.judge(
        scenario,
        shrink !== false && !this.knownFailures?.entries.has(idOf(scenario)),
      );
    if (this.isOverLibrary && !(await (this.oracleTakesLibrary ??= this.takesLibrary())))
      return because('untaken', this.commands.substitute!.name);
    const comparison = await this.open();
    const dialect = dialectOf(scenario.tags);
    const inapplicable = whyNotApplicable(scenario.tags, comparison.reference.patch, process.arch);
    if (inapplicable) return inapplicable;
    if (scenario.tags.includes(GLIBC_TAG) && (await hasOtherLibc(comparison))) return because('otherLibc');
    const locale = await provideLocale(scenario.script.setup.environment);
    if (typeof locale === 'string') return because('noLocale', locale);
    if (comparison.reference.version === BASELINE) {
      if (mode === 'replay') return againstBaseline(comparison, this.store, scenario);
      const isThere = this.store.has(BASELINE, scenario) && missing;
      return isThere ? because('recordedAlready') : recordBaseline(comparison, this.store, scenario);
    }
    if (dialect !== 'ncurses' && (mode === 'record' || mode === 'verify'))
      return because('noOracle', dialect);
    if (mode !== 'record') return judge(comparison, scenario);

    const oracle = await this.oracle();
    if (this.store.has(oracle.version, scenario) && missing) return because('recordedAlready');
    const description = await this.terminals.describe(scenario.script.setup.terminal);
    return recordScenario(oracle, this.store, scenario, description);
  }

  private async start(): Promise<Comparison> {
    const { settings, store, terminals } = this;
    const recorded = (preferred?: string) =>
      recordedReference(store, chooseVersion(store, settings.ncurses, preferred));
    if (usesBaseline(settings, store)) {
      // Any change counts, so times are exact unless told otherwise.
      const tested = subjectFor({ ...settings, tolerance: settings.tolerance ?? 0 });
      this.implementations.push(tested);
      const timing = await tested.timing();
      if (timing.source === 'real')
        throw new InputError(
          `a baseline needs the virtual clock, whose times never vary. ${timing.notice ?? 'Leave out --clock real.'}`,
        );
      return {
        tested,
        reference: { ...recordedReference(store, undefined), title: 'its baseline', version: BASELINE },
        terminals,
      };
    }
    if (settings.mode === 'record' || settings.mode === 'verify') {
      const oracle = await this.oracle();
      const reference =
        settings.mode === 'record' ? liveReference(oracle, terminals, settings) : recorded(oracle.version);
      return { tested: oracle.implementation, reference, terminals };
    }
    const overLibrary =
      this.isOverLibrary && (await this.oracleWith(this.commands.substitute!.environment()));
    const tested = subjectFor(
      overLibrary ? { ...settings, subject: overLibrary.map(shellWord).join(' ') } : settings,
    );
    this.implementations.push(tested);
    if (settings.mode === 'replay') return { tested, reference: recorded(), terminals };
    if (settings.ncurses) {
      const version = chooseVersion(bundledStore(), settings.ncurses)!;
      return {
        tested,
        reference: { ...this.library(patchOf(version)), title: `our library as ncurses ${version}` },
        terminals,
      };
    }
    // The subject starts while the oracle is built and checked.
    await Promise.allSettled([tested.declaration(), this.oracle()]);
    const reference = liveReference(await this.oracle(), terminals, settings);
    if (!settings.dialect) return { tested, reference, terminals };
    // Only results are compared: the dialects do not go into what is drawn.
    this.implementations.push(
      (this.model = new Implementation('library', builtInSubject(), settings, { observes: [] })),
    );
    return {
      tested,
      reference: modelReference(this.model, settings.dialect, reference.patch, terminals),
      terminals,
    };
  }
}

const sessions = new Map<string, Session>();

/** The same settings give the same session, so that a project's scenarios share its programs. */
export function sessionFor(given: Partial<Settings> = {}): Session {
  const settings = { ...DEFAULT_SETTINGS, ...given };
  const key = JSON.stringify(settings);
  if (!sessions.has(key)) sessions.set(key, new Session(settings));
  return sessions.get(key)!;
}

export async function closeSessions(): Promise<void> {
  const open = [...sessions.values()];
  sessions.clear();
  const failure = (await Promise.all(open.map((session) => session.close()))).find(
    (one) => one?.kind === 'crash',
  );
  if (failure)
    throw new Error(
      `the subject ${failure.cause}, at the end of the run; its last output: ${failure.output}`,
    );
}
