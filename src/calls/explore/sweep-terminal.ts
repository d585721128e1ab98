// Judges every key of one terminal, whole and split.
import { isDeepStrictEqual } from 'node:util';
import { type Description, keysOf } from '../../engine/pty/description.js';
import type { TerminalJob, TerminalOutput } from '../../run/kind.js';
import { judgeOnBestClock, unlessClockLost } from '../../run/real-time.js';
import { verdictOnError } from '../../run/session.js';
import { because } from '../../run/verdict/reasons.js';
import { resultOf, type Verdict, wasJudged } from '../../run/verdict/result.js';
import { type CompiledScenario, madeScenario } from '../../scenario/scenario.js';
import { emptyScript } from '../../scenario/script.js';
import { isRead } from '../../scenario/shrink/drafts.js';
import { attempt } from '../judge.js';
import { SWEEP } from '../results.js';
import type { CallsRunner } from '../runner.js';
import { becauseOfCalls, keysDiffer } from '../stored-text.js';
import { isolatedScript, sweepScript } from './sweep.js';

declare module '../../run/kind.js' {
  interface TerminalOutput {
    keysPressed?: number;
  }
}

/** The keys that differ when each is pressed by itself. A subject that fails on the way gives those before that. */
async function differingKeys(runner: CallsRunner, description: Description) {
  const comparison = await runner.open();
  const { script, trials } = isolatedScript(description);
  const scenario = madeScenario(SWEEP, description.name, 0, script);
  const reference = await comparison.reference.find(scenario);
  const timing = { ...(await comparison.tested.timing()), leastMargin: 0, longest: Infinity };
  if ('outcome' in reference || timing.source === 'real') return [];
  const played = await attempt(comparison, scenario, description, timing, reference).catch(unlessClockLost);
  if (!played || 'outcome' in played) return [];
  const keys = trials.map(({ name, from, to }) => {
    const [expected = [], got = []] = played.map(({ trace }) =>
      trace.observations
        .slice(from, to)
        .flatMap(({ facets: { returns } }, i) =>
          isRead(script.actions[from + i]!) && returns && returns !== 'ERR' ? returns : [],
        ),
    );
    const wasReached = played[1]!.trace.observations.length >= to;
    return wasReached && !isDeepStrictEqual(expected, got) ? { name, expected, got } : undefined;
  });
  // A key that already differs when sent whole is not reported again when split.
  return keys.flatMap((key, i) => (key && !(trials[i]!.isSplit && keys[i - 1]) ? key : []));
}

async function verdictOn(
  runner: CallsRunner,
  scenario: CompiledScenario,
  description: Description,
): Promise<Verdict> {
  const verdict = await judgeOnBestClock((clock) => runner.judge(scenario, clock));
  const isRefused =
    verdict.outcome === 'error' && verdict.atStart && verdict.differences?.[0]?.facet === 'crash';
  if (isRefused) return { ...becauseOfCalls('badTerminal'), details: verdict.details };
  const keys =
    verdict.outcome === 'mismatch' && !verdict.notTheSubject ? await differingKeys(runner, description) : [];
  return keys.length > 0 ? keysDiffer(description.name, keys) : verdict;
}

export async function sweepTerminal(
  runner: CallsRunner,
  { terminal, place }: TerminalJob,
): Promise<TerminalOutput> {
  const scenarioOf = (script = emptyScript()) => madeScenario(SWEEP, terminal, place + 1, script);
  const outputOf = (verdict: Verdict, scenario = scenarioOf(), keysPressed = 0) => ({
    cases: [{ result: resultOf(scenario, verdict), edition: 1 }],
    keysPressed: wasJudged(verdict) ? keysPressed : 0,
  });
  const description = await runner.terminals.describe(terminal).catch(verdictOnError);
  if ('outcome' in description)
    return outputOf({ ...becauseOfCalls('badTerminal'), details: [description.reason!] });
  const { length } = keysOf(description);
  if (length === 0) return outputOf(because('noKeys'));
  const scenario = scenarioOf(sweepScript(description));
  return outputOf(await verdictOn(runner, scenario, description).catch(verdictOnError), scenario, length);
}
