// How a program's time is kept and judged.
import { type ClockName, LONGEST_REAL_MS, USUAL_TOLERANCE_MS } from '../engine/clocks/clock.js';
import type { ClockChoice } from '../run/real-time.js';
import { because } from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import { durationOf, type Trace } from '../scenario/trace.js';
import { becauseOfCalls } from './stored-text.js';

/** `own` and `preloaded` are virtual clocks in the program; `supervised` is one below it. */
export type ClockSource = 'own' | 'supervised' | 'preloaded' | 'real';

export interface Timing {
  source: ClockSource;
  /** How far a time may be from the reference's, in milliseconds. */
  tolerance: number;
  /** A scenario is skipped if its Trace.margin is less than this many milliseconds. */
  leastMargin: number;
  /** A scenario is skipped if it lasts longer than this many milliseconds. */
  longest: number;
}

export const EXACT: Timing = { source: 'own', tolerance: 0, leastMargin: 0, longest: Infinity };

export const LEAST_MARGIN_MS = 20;

export const clockOf = ({ source }: Timing): ClockName => (source === 'real' ? 'real' : 'virtual');

/** `expectsExact` is true of a program that has or asks for a virtual clock. */
export function timingOf(source: ClockSource, tolerance: number | undefined, expectsExact = false): Timing {
  if (tolerance !== undefined)
    return {
      source,
      tolerance,
      leastMargin: tolerance,
      longest: source === 'real' ? LONGEST_REAL_MS : Infinity,
    };
  return expectsExact && source !== 'real'
    ? { ...EXACT, source }
    : { source, tolerance: USUAL_TOLERANCE_MS, leastMargin: LEAST_MARGIN_MS, longest: LONGEST_REAL_MS };
}

/** The timing for a fall back to real time. It keeps the user's tolerance only if that is wider than the usual one. */
export const fallbackTiming = (tolerance = 0): Timing =>
  timingOf('real', tolerance > USUAL_TOLERANCE_MS ? tolerance : undefined);

export const timingOn = (clock: ClockChoice, best: Timing): Timing =>
  clock === 'real' ? fallbackTiming(best.tolerance) : best;

/** Why this timing cannot judge a scenario that went so for the reference. */
export function unfitFor({ source, leastMargin, longest }: Timing, guide: Trace): Verdict | undefined {
  const isReal = source === 'real';
  const verdict =
    guide.margin < leastMargin
      ? becauseOfCalls('tooClose', leastMargin, isReal)
      : durationOf(guide) > longest && because('tooLong', longest, isReal);
  return verdict ? { ...verdict, ...(!isReal && { needsExactTime: true }) } : undefined;
}
