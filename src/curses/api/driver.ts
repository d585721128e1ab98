// Runs reads against a clock, one at a time.
import type { Reading, WaitOutcome } from '../ports.js';
import type { TerminalDevice } from '../system/device.js';
import type { Clock } from './types.js';

/** A program that reads a long paste lets the event loop turn after this many keys, or this long. */
const READS_PER_CHECK = 64;
const LONGEST_TURN_MS = 4;

export class Driver {
  private active: { wake: AbortController | undefined; interrupted: boolean; finishNow(): void } | undefined;
  private readCount = 0;
  private lastTurn = performance.now();

  constructor(
    private readonly device: TerminalDevice,
    private readonly clock: Clock,
  ) {}

  /** True if a read may be answered synchronously: no other is under way, and the event loop has had a turn recently. */
  mayAnswerAtOnce(): boolean {
    if (this.active) return false;
    if (++this.readCount < READS_PER_CHECK) return true;
    if (performance.now() - this.lastTurn > LONGEST_TURN_MS) return false;
    this.readCount = 0;
    return true;
  }

  async run<Result>(reading: Reading<Result>, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    if (this.active)
      throw new Error('another read is still waiting; await it first, or end it with an AbortSignal');
    const owesTurn = !this.mayAnswerAtOnce();
    let step = reading.next();
    if (step.done && !owesTurn) return step.value;

    const finishNow = () => {
      while (!step.done) step = reading.next('interrupted');
    };
    const active = (this.active = {
      wake: undefined as AbortController | undefined,
      interrupted: false,
      finishNow,
    });
    const onAbort = () => active.wake?.abort();
    signal?.addEventListener('abort', onAbort);
    try {
      if (step.done) await new Promise(setImmediate);
      while (!step.done) {
        const outcome = await this.wait(step.value, active, signal);
        if (!step.done) step = reading.next(outcome);
      }
      return step.value;
    } catch (error) {
      // Lets the read put back the modes that it changed.
      if (!step.done) reading.throw(error);
      throw error;
    } finally {
      signal?.removeEventListener('abort', onAbort);
      this.active = undefined;
      this.readCount = 0;
      this.lastTurn = performance.now();
    }
  }

  /** Sleeps for the whole time: neither input nor a signal ends it. */
  async sleep(ms: number): Promise<void> {
    const { signal } = new AbortController();
    for (let left = ms; left > 0;) left -= await this.clock.wait(left, -1, signal);
  }

  /** Cuts the current wait short, as a signal does in C. */
  interrupt(): void {
    if (!this.active) return;
    this.active.interrupted = true;
    this.active.wake?.abort();
  }

  /** Ends the current read before returning. */
  stop(): void {
    this.active?.finishNow();
    this.interrupt();
  }

  private async wait(
    ms: number,
    active: NonNullable<Driver['active']>,
    signal?: AbortSignal,
  ): Promise<WaitOutcome> {
    active.interrupted = false;
    for (let left = ms; ;) {
      if (!active.wake || active.wake.signal.aborted) active.wake = new AbortController();
      left -= await this.clock.wait(left, this.device.input, active.wake.signal);
      signal?.throwIfAborted();
      if (this.device.isReadable()) return 'input';
      if (active.interrupted) return 'interrupted';
      if (left <= 0) return 'timeout';
    }
  }
}
