// The interface between the one run loop and a kind of scenario. Shared code knows the kinds only through it.
import type { ClockName } from '../engine/clocks/clock.js';
import { readText } from '../files/text.js';
import type { Failure } from '../scenario/failure.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import type { Pace } from './lanes.js';
import type { ClockChoice } from './real-time.js';
import type { Settings } from './settings.js';
import { storeFor, storeForSuite } from './store/choose.js';
import type { Store } from './store/store.js';
import { Terminals } from './terminals.js';
import type { KnownFailures } from './verdict/known-failures.js';
import { parseKnownFailures } from './verdict/known-failures-text.js';
import type { ScenarioFields, Ungated, Verdict } from './verdict/result.js';
import type { Terms } from './verdict/terms.js';

/** A job for the cases that a kind generates for one terminal. `place` is the terminal's index in the whole run. */
export interface TerminalJob {
  kind: string;
  terminal: string;
  place: number;
}

/** What a lane plays at a time. Jobs and their outputs are plain data, as they pass between processes. */
export type Job = CompiledScenario | TerminalJob;

export const isScenario = (job: Job): job is CompiledScenario => 'script' in job;

/** The result of a terminal's job. A kind may add fields. */
export interface TerminalOutput {
  cases: { result: Ungated; edition: number }[];
  /** Why the whole job was played in real time, if it had to be. */
  inRealTime?: string;
}

/** What the runners of one process share. */
export interface RunContext {
  settings: Settings;
  store: Store;
  terminals: Terminals;
  known: KnownFailures | undefined;
}

export function contextFor(settings: Settings): RunContext {
  const { mode, onlyBundled, knownFailures: path } = settings;
  const store = storeFor(settings);
  const reads = mode === 'replay' || mode === 'verify';
  const terminals = new Terminals(reads ? (onlyBundled ? storeForSuite(store, settings) : store) : undefined);
  return { settings, store, terminals, known: path ? parseKnownFailures(readText(path), path) : undefined };
}

/** What a run compares with what, for its first lines and its report. */
export interface Introduction {
  subject: string;
  reference: string;
  clock: ClockName;
  /** Observations that the subject does not offer, and which are therefore not compared. */
  uncompared: string[];
  /** Undefined if the subject never said what it can do. */
  terms: Terms | undefined;
  /** Printed before the run. */
  lines: { text: string; isWarning?: boolean }[];
  /** Repeated after the run, and kept in its report. */
  notices: string[];
}

/** Judges the scenarios of one kind, and keeps its programs between them. */
export interface Runner {
  /** Starts the programs if necessary, and returns how they keep time. Throws if the run cannot be made. */
  pace(): Promise<Pace>;
  introduce(jobs: Job[]): Promise<Introduction>;
  /** Judges a scenario. On the best clock it may throw ClockLost, and is then called again for the real clock. `repeat` counts the plays of --repeat from 0. */
  judge(scenario: CompiledScenario, clock: ClockChoice, repeat: number): Promise<Verdict>;
  judgeTerminal?(job: TerminalJob, clock: ClockChoice): Promise<TerminalOutput>;
  /** The folder of the store that `record` writes to, where that depends on the run. */
  recordingFolder?(): Promise<string | undefined>;
  /** Ends the programs. Returns the subject's failure if it crashed while exiting. */
  close(): Promise<Failure | undefined>;
}

/** A kind of scenario, as the run loop sees it. src/report/view.ts adds how its results are shown. */
export interface NamedKind {
  /** The value of `kind` in its jobs. */
  name: string;
}

export interface Kind<Own extends Runner = Runner> extends NamedKind {
  /** The module that exports this kind by default, so that another process can load it. */
  module: string;
  /** How long a job takes, in scenarios of calls. */
  costOf(job: Job): number;
  /** The folder of the store that holds this kind's recordings, if that is always the same. */
  recordingFolder?: string;
  /** Throws if a scenario cannot be played with these settings. It is called before anything is played. */
  check?(scenario: CompiledScenario, settings: Settings): void;
  /** The fields that this kind adds to a scenario's result. */
  fieldsOf?(scenario: CompiledScenario): Partial<ScenarioFields>;
  open(context: RunContext): Promise<Own>;
}

/** The kinds of scenario; steps/ adds them. In a run of several kinds, the first introduces the run and sets its pace. */
export const KINDS: Kind[] = [];

export function addKind(kind: Kind): void {
  if (!KINDS.includes(kind)) KINDS.push(kind);
}

export const kindOf = (job: Pick<Job, 'kind'>): Kind => KINDS.find(({ name }) => name === job.kind)!;

export const kindsOf = (jobs: Job[]): Kind[] =>
  KINDS.filter(({ name }) => jobs.some(({ kind }) => kind === name));
