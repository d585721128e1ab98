// Judges jobs of any kind and passes their results through the gate. It keeps each kind's runner between jobs.
import type { ClockName } from '../engine/clocks/clock.js';
import { InputError } from '../files/errors.js';
import { printable } from '../scenario/bytes.js';
import type { Failure } from '../scenario/failure.js';
import { editionOf } from '../scenario/levels.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import {
  contextFor,
  isScenario,
  type Job,
  type Kind,
  kindOf,
  type RunContext,
  type Runner,
  type TerminalOutput,
} from './kind.js';
import { clockAt } from './lanes.js';
import { judgeOnBestClock, withRealTimeFallback } from './real-time.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';
import { worstOf } from './verdict/comparison.js';
import { decide, type Gate } from './verdict/gate.js';
import { type Result, resultOf, type Verdict } from './verdict/result.js';
import { failuresAtExit } from './verdict/run-failures.js';

/** What a job gave. For a terminal it also has whatever the kind adds to TerminalOutput. */
export type JobOutput = Omit<TerminalOutput, 'cases'> & { results: Result[] };

export class Session {
  readonly context: RunContext;
  readonly gate: Gate;
  private readonly runners = new Map<Kind, Promise<Runner>>();

  constructor(readonly settings: Settings) {
    this.context = contextFor(settings);
    this.gate = {
      known: this.context.known,
      failUnsupported: settings.failUnsupported,
      tolerance: settings.tolerance,
    };
  }

  runner<Own extends Runner>(kind: Kind<Own>): Promise<Own> {
    if (!this.runners.has(kind)) this.runners.set(kind, kind.open(this.context));
    return this.runners.get(kind) as Promise<Own>;
  }

  async play(job: Job): Promise<JobOutput> {
    if (isScenario(job)) return { results: [await this.judge(job)] };
    const runner = await this.runner(kindOf(job));
    const { value, lost } = await withRealTimeFallback((clock) => runner.judgeTerminal!(job, clock));
    const { cases, ...output } = value;
    const clock = clockAt(await runner.pace());
    const results = cases.map(({ result, edition }) => decide(result, { edition, clock }, this.gate));
    return { ...output, results, ...(lost && { inRealTime: lost.message }) };
  }

  async judge(scenario: CompiledScenario): Promise<Result> {
    const runner = await this.runner(kindOf(scenario));
    const clock = clockAt(await runner.pace());
    const verdicts: Verdict[] = [];
    while (verdicts.length < (this.settings.repeat ?? 1))
      verdicts.push(
        await judgeOnBestClock((choice) => runner.judge(scenario, choice, verdicts.length)).catch(
          verdictOnError,
        ),
      );
    return this.gated(scenario, verdicts.length > 1 ? worstOf(verdicts, clock) : verdicts[0]!, clock);
  }

  gated(scenario: CompiledScenario, verdict: Verdict, clock: ClockName): Result {
    const result = { ...kindOf(scenario).fieldsOf?.(scenario), ...resultOf(scenario, verdict) };
    return decide(result, { edition: editionOf(scenario.tags), clock }, this.gate);
  }

  /** Ends all programs. Returns a subject's failure if it crashed while exiting. */
  async close(): Promise<Failure | undefined> {
    const opened = await Promise.allSettled(this.runners.values());
    const failures = await Promise.all(
      opened.map((one) => (one.status === 'fulfilled' ? one.value.close() : undefined)),
    );
    return failures.find(Boolean);
  }
}

/** Bad input spoils one scenario. Any other error is a bug of ours, and ends the run. */
export function verdictOnError(error: unknown): Verdict {
  if (!(error instanceof InputError)) throw error;
  const [reason = '', ...details] = error.message.split('\n').map(printable);
  return { outcome: 'error', reason, details, notTheSubject: true };
}

/** Opens a session for the length of `work`. */
export async function withSession<Value>(
  settings: Settings,
  work: (session: Session) => Promise<Value>,
): Promise<Value> {
  const session = new Session(settings);
  try {
    return await work(session);
  } finally {
    await session.close();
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
  const [failure] = failuresAtExit(await Promise.all(open.map((session) => session.close())));
  if (failure) throw new Error([failure.reason, ...failure.details!].join('; '));
}
