// Simulated time for an unmodified program: it moves when the supervisor finds every thread asleep.
import { TimeLimit } from '../../engine/clocks/time-limit.js';
import { type Program, TICK_MS } from '../../engine/processes/program.js';
import type { RunResult, SupervisedHost, Until } from '../../engine/processes/supervisor.js';
import { unexpected } from '../../engine/protocol-errors.js';
import type { Terminal } from '../../engine/pty/terminal.js';
import { LIMITS } from '../../files/limits.js';
import { type AwaitedReply, causeOf, ProgramError } from '../../scenario/failure.js';
import type { CallClock, ClockedProgram, Guide } from './call-clock.js';

/** Each run lets twice as many timers expire as the last. Between two runs, the player reads the program's output. */
const MOST_TIMERS = 1024;
const moreTimers = (timers: number) => Math.min(MOST_TIMERS, 2 * timers || 1);

export class Supervised implements ClockedProgram {
  readonly clockName = 'real';

  constructor(
    readonly program: Program<SupervisedHost>,
    private readonly timeout: number,
  ) {}

  clockFor(terminal: Terminal): CallClock {
    return new SupervisedClock(this, terminal);
  }

  /** Lets the program run, up to a moment of its own time or until so many timers have expired. */
  async run(limit: number, timers: number, until: Until, awaited: AwaitedReply): Promise<RunResult> {
    const { host } = this.program;
    host.run(limit, timers, until);
    // If the program ends, the supervisor reports that before it ends the run.
    return this.program.expect(this.timeout, awaited, () => host.result);
  }

  async take(awaited: AwaitedReply): Promise<string> {
    return (await this.program.receive(this.timeout, awaited)).line;
  }

  /** `respond` is called when the program has written something and sleeps. */
  async nextLine(awaited: AwaitedReply, respond?: () => Promise<boolean>): Promise<string> {
    if (this.program.host.inbox.isEmpty && !(await this.runFreely('line', awaited, respond)))
      throw new ProgramError(causeOf('endlessWait', awaited));
    return this.take(awaited);
  }

  async letExit(): Promise<void> {
    const { host } = this.program;
    const limit = new TimeLimit(host.now);
    for (let timers = 1; !host.inbox.exit; timers = moreTimers(timers)) {
      host.run(Infinity, timers, 'nothing');
      const deadline = performance.now() + this.timeout;
      while (!host.result && !host.inbox.error && performance.now() < deadline) {
        await host.inbox.activity(TICK_MS);
        this.program.drain();
      }
      const { result } = host;
      if (host.inbox.error instanceof ProgramError) throw host.inbox.error;
      if (!result || result.next === Infinity || (await limit.isExceeded(result.fired, host.now, Infinity)))
        return;
    }
  }

  private async runFreely(until: Until, awaited: AwaitedReply, respond?: () => Promise<boolean>) {
    const { host } = this.program;
    const limit = new TimeLimit(host.now);
    for (let timers = 0; ;) {
      const { outcome, fired, next } = await this.run(Infinity, timers, until, awaited);
      if (outcome === 'answered') return true;
      const wrote = this.program.drain() !== '';
      const responded = await respond?.();
      if (await limit.isExceeded(fired, host.now, Infinity)) return false;
      if (next === Infinity && !wrote && !responded) return false;
      timers = responded ? 0 : wrote ? 1 : moreTimers(timers);
    }
  }
}

class SupervisedClock implements CallClock {
  readonly margin = Infinity;
  private readonly host: SupervisedHost;

  constructor(
    private readonly clocked: Supervised,
    private readonly terminal: Terminal,
  ) {
    this.host = clocked.program.host;
    // A job's handler must have run before the next step, to know whether the job has stopped.
    terminal.afterSignal = async () => void (terminal.isJob && !terminal.inCall && (await this.hold()));
  }

  async pass(ms: number): Promise<void> {
    const { terminal } = this;
    const end = terminal.now + ms;
    const limit = new TimeLimit(terminal.now);
    while (terminal.now < end) {
      const next = Math.min(end, terminal.nextDue);
      const { outcome, fired } = await this.runTo(next, MOST_TIMERS, 'close');
      if (outcome === 'answered') await this.gone();
      if (outcome === 'held') await terminal.catchUp();
      else await limit.isExceeded(fired, terminal.now, next);
    }
  }

  async catchUp(): Promise<void> {
    await this.hold();
    await this.terminal.catchUp();
  }

  async answer(guide: Guide, mayPad: boolean): Promise<string | undefined> {
    const { terminal, clocked } = this;
    const limit = new TimeLimit(terminal.now, guide);
    let hasRoom = true;
    for (let timers = 0; ;) {
      const refills: boolean = hasRoom && terminal.keyboard.backlogLength > 0;
      const due = refills ? terminal.now : terminal.nextDue;
      const { outcome, fired, next, nap } = await this.runTo(due, timers, 'line');
      if (outcome === 'answered') return clocked.take('answer');
      const output = clocked.program.freshOutput();
      hasRoom = !refills || outcome !== 'held';
      if (outcome === 'held') {
        if (refills) hasRoom = await terminal.refill();
        else await terminal.deliverNext();
        if (hasRoom) limit.noteEvent(terminal.now);
      } else if (mayPad && nap !== undefined && terminal.description.isPadding(nap, output)) {
        if ((await clocked.run(Infinity, 1, 'line', 'answer')).outcome === 'answered')
          return clocked.take('answer');
      } else if (due === Infinity && next - this.host.now > LIMITS.milliseconds + 1 && !output)
        return undefined;
      else if (await limit.isExceeded(fired, terminal.now, due)) return undefined;
      // Input that cannot be typed yet, such as a lone LNEXT, must not keep time from moving.
      timers = outcome === 'held' ? Number(!hasRoom) : output ? 1 : moreTimers(timers);
    }
  }

  nextAnswer(awaited: AwaitedReply): Promise<string> {
    return this.clocked.nextLine(awaited, async () => {
      if (!this.terminal.queueReplies()) return false;
      await this.hold();
      await this.terminal.type();
      return true;
    });
  }

  end(blocked: boolean): boolean {
    if (!blocked) this.host.send('end');
    return !blocked;
  }

  /** Waits until the program sleeps, and stops it from reading its terminal. */
  private async hold() {
    const limit = new TimeLimit(0);
    for (;;) {
      const { outcome, fired } = await this.runTo(this.terminal.now, MOST_TIMERS, 'close');
      if (outcome === 'held') return;
      if (outcome === 'answered') await this.gone();
      await limit.isExceeded(fired, 0, 0);
    }
  }

  private async gone(): Promise<never> {
    throw unexpected(await this.clocked.take('anything'), 'silence');
  }

  /** Runs the program until `moment`, in the scenario's time. */
  private async runTo(moment: number, timers: number, until: Until): Promise<RunResult> {
    const { host, terminal } = this;
    const before = host.now;
    const result = await this.clocked.run(
      before + Math.max(0, moment - terminal.now),
      timers,
      until,
      'answerOrSleep',
    );
    terminal.now += host.now - before;
    return result;
  }
}
