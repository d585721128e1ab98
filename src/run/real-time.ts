// The one fall back to real time, for a program that waits in a way that its virtual clock cannot see.
import type { Failure } from '../scenario/failure.js';
import { isFailure, type Verdict, wasJudged } from './verdict/result.js';

/** `best` is the run's own clock, which is virtual wherever it can be. */
export type ClockChoice = 'best' | 'real';

/** Thrown by a play on the best clock. Its message is a clause that says what the program did. */
export class ClockLost extends Error {
  constructor(
    who: string,
    readonly failure: Failure,
    /** The verdict on what the program did before its clock was lost. */
    readonly soFar?: Verdict,
  ) {
    super(`the ${who} ${failure.cause}`);
  }
}

/** An error handler that ignores ClockLost, for a play whose result would be useless in real time. */
export function unlessClockLost(error: unknown): undefined {
  if (!(error instanceof ClockLost)) throw error;
}

export async function withRealTimeFallback<Value>(
  play: (clock: ClockChoice) => Promise<Value>,
): Promise<{ value: Value; lost?: ClockLost }> {
  try {
    return { value: await play('best') };
  } catch (error) {
    if (!(error instanceof ClockLost)) throw error;
    return { value: await play('real'), lost: error };
  }
}

/** A failure that was seen on the exact clock stands, even if real time cannot judge the scenario. */
export async function judgeOnBestClock(judge: (clock: ClockChoice) => Promise<Verdict>): Promise<Verdict> {
  const { value: verdict, lost } = await withRealTimeFallback(judge);
  if (!lost) return verdict;
  const inRealTime = lost.message;
  if (lost.soFar && isFailure(lost.soFar) && !wasJudged(verdict)) return { ...lost.soFar, inRealTime };
  return verdict.outcome === 'skipped'
    ? { ...verdict, inRealTime, needsEntry: true }
    : { ...verdict, inRealTime };
}
