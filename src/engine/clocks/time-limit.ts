// Distinguishes a program that polls for ever from one that waits a long time, both in simulated time.
import { LIMITS } from '../../files/limits.js';
import { causeOf, ProgramError } from '../../scenario/failure.js';
import type { Facets } from '../../scenario/observations.js';

/** A call that is silent for this long is taken to block. It is longer than the longest timeout that a terminal can keep, which is 25.5 s. */
const SILENCE_MS = 30_000;
/** A call counts as blocking only after this many timers too, as following a program that seldom wakes is cheap. */
const LEAST_TIMERS = 1000;

/** The time limit of one call. */
export class TimeLimit {
  private timers = 0;
  private sinceEvent = 0;
  private idle = { at: -1, timers: 0 };
  private lastEvent: number;

  constructor(
    private readonly began: number,
    private readonly guide?: () => Promise<Facets | undefined>,
    /** How many timers it takes to tell how often the program will go on waking. */
    private readonly sample = 2 * LEAST_TIMERS,
  ) {
    this.lastEvent = began;
  }

  noteEvent(now: number): void {
    this.lastEvent = now;
    this.sinceEvent = 0;
  }

  /** Counts timers that have expired. True once the call is taken never to return. */
  async isExceeded(fired: number, now: number, nextDue: number): Promise<boolean> {
    this.timers += fired;
    this.sinceEvent += fired;
    this.idle = { at: now, timers: now === this.idle.at ? this.idle.timers + fired : 0 };
    if (this.idle.timers > LIMITS.idleWaits) throw new ProgramError(causeOf('idleWaits'));
    if (this.sinceEvent < LEAST_TIMERS) return false;

    const expectedEnd = this.began + ((await this.guide?.())?.after ?? 0);
    const end = nextDue < Infinity ? nextDue : Math.max(this.lastEvent, expectedEnd) + SILENCE_MS;
    if (now >= end) return nextDue === Infinity;
    const period = (now - this.lastEvent) / this.sinceEvent;
    const toCome = period > 0 && this.sinceEvent > this.sample ? (end - now) / period : 0;
    if (this.timers + toCome <= LIMITS.wakeUps) return false;
    throw new ProgramError(causeOf('polling', Math.round((end - this.began) / 1000)));
  }
}
