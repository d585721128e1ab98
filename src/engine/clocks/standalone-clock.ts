// Time for a standalone program: one that speaks no protocol, such as a key decoder or an editor.
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../../files/limits.js';
import { type AwaitedReply, causeOf, ProgramError } from '../../scenario/failure.js';
import type { DirectHost } from '../processes/direct-host.js';
import { sleeps } from '../processes/processes.js';
import { type Program, TICK_MS } from '../processes/program.js';
import { SupervisedHost } from '../processes/supervisor.js';
import type { Terminal } from '../pty/terminal.js';
import type { Clock } from './clock.js';
import { TimeLimit } from './time-limit.js';

/** Timers that may expire in one run of the supervisor. A write ends the run sooner. */
const MOST_TIMERS = 4096;
/** How long the terminal's buffer may stay full before the program counts as no longer reading. */
const FULL_BUFFER_MS = 5000;

export class StandaloneClock implements Clock {
  /** Called while the program works. Returns true if it has made progress, and so has not hung. */
  progresses = (): boolean => false;
  /** The reply that a hang's message says was awaited. */
  awaited: AwaitedReply = 'sleep';
  private limit = new TimeLimit(0);
  /** The program sleeps, and nothing has been done to it since. */
  private isHeld = false;
  /** Since when, in real time, it has done nothing but write. */
  private writingSince: number | undefined;

  constructor(
    private readonly program: Program<SupervisedHost | DirectHost>,
    private readonly terminal: Terminal,
    /** How long the program may work without a sign of life, in real milliseconds. */
    public timeout: number,
  ) {
    terminal.afterSignal = () => this.letRun();
  }

  get isExact(): boolean {
    return this.program.host instanceof SupervisedHost;
  }

  /** Answers the program's questions on the way. It ends early if the program exits, or once `until` is true. */
  async pass(ms: number, until?: () => boolean): Promise<void> {
    const { terminal, program } = this;
    const end = terminal.now + ms;
    // A program may wake often for a while, and then end or rest.
    this.limit = new TimeLimit(terminal.now, undefined, LIMITS.wakeUps / 2);
    let questions = { at: -1, count: 0 };
    while (!program.exit) {
      const hasReply = terminal.screen.replies !== '';
      const moment = hasReply ? terminal.now : Math.min(end, terminal.nextDue);
      const isHeld = (this.isHeld = (this.isHeld && moment <= terminal.now) || (await this.advance(moment)));
      if (program.exit) break;
      if (isHeld && terminal.queueReplies()) {
        questions = { at: terminal.now, count: questions.at === terminal.now ? questions.count + 1 : 0 };
        if (questions.count > LIMITS.questions) terminal.keyboard.discard();
      }
      const hasInput = terminal.keyboard.backlogLength > Number(terminal.keyboard.holdsQuote);
      if (isHeld && (hasInput || terminal.nextDue <= terminal.now)) await this.deliver();
      else if (until?.() || (isHeld && terminal.now >= end)) break;
    }
    program.checkSanitizers();
  }

  /** Delivers each due event separately, once the program has handled the one before. */
  async catchUp(): Promise<void> {
    const { terminal } = this;
    const isOneLeft = terminal.eventCount === 1 && terminal.screen.replies === '' && !this.program.exit;
    await (this.isHeld && isOneLeft ? this.deliver() : this.pass(0));
  }

  /** Lets time pass until the last event in the queue has been dealt with. */
  deliverAll(): Promise<void> {
    return this.pass(this.terminal.lastDue - this.terminal.now);
  }

  /** Input that has no room in the terminal yet is typed as the program reads, and takes the time that this needs. */
  private async deliver() {
    const { terminal, program } = this;
    this.isHeld = false;
    if (
      terminal.nextDue <= terminal.now &&
      terminal.keyboard.backlogLength <= Number(terminal.keyboard.holdsQuote)
    )
      terminal.startNext();
    for (let waited = 0; terminal.keyboard.backlogLength > 0 && !program.exit;) {
      const before = terminal.keyboard.backlogLength;
      if (this.isExact) await terminal.type();
      else terminal.keyboard.deliverUnconfirmed();
      if (terminal.keyboard.backlogLength === 0 || terminal.keyboard.holdsQuote) return;
      waited = terminal.keyboard.backlogLength < before ? 0 : 2 * waited + 1;
      if (waited > FULL_BUFFER_MS) throw new ProgramError(causeOf('notReading'));
      await this.letRun(terminal.now + waited);
    }
  }

  private async letRun(moment = this.terminal.now) {
    while (!this.program.exit && !(await this.advance(moment)));
  }

  /**
   * Runs the program until `moment`. Returns true if it sleeps there, and false if it paused earlier to have its
   * output read.
   */
  private async advance(moment: number): Promise<boolean> {
    const { program, terminal } = this;
    const { host } = program;
    if (!(host instanceof SupervisedHost)) return this.advanceInRealTime(moment, host.pid);
    host.run(moment, MOST_TIMERS, 'nothing');
    const look = () => host.result ?? this.progresses();
    let result;
    while ((result = await program.expect(this.timeout, this.awaited, look)) === true) {
      program.drain();
      await host.inbox.activity(TICK_MS);
    }
    program.drain();
    this.checkWriting(result.outcome !== 'held' && host.now === terminal.now);
    terminal.now = host.now;
    await this.limit.isExceeded(result.fired, host.now, Math.max(moment, host.now + 1));
    return result.outcome === 'held';
  }

  /** Each write ends a run of the supervisor, so a program that never stops writing is noticed only over many runs. */
  private checkWriting(goesOn: boolean) {
    if (goesOn && performance.now() - (this.writingSince ??= performance.now()) <= this.timeout) return;
    if (goesOn && !this.progresses()) throw new ProgramError(causeOf('silence', this.awaited, this.timeout));
    this.writingSince = undefined;
    this.program.forgetOutput();
  }

  /** Time stands still while the program works, so a slow machine does not make it miss a step. */
  private async advanceInRealTime(moment: number, pid: number): Promise<boolean> {
    const { program, terminal } = this;
    const step = Math.max(0, Math.min(TICK_MS, moment - terminal.now));
    let deadline = performance.now() + step + this.timeout;
    await sleep(step);
    const isBusy = () => program.drain() !== '' || !sleeps(pid);
    while (!program.exit) {
      if (this.progresses()) deadline = performance.now() + this.timeout;
      else if (!isBusy()) break;
      else if (performance.now() > deadline)
        throw new ProgramError(causeOf('silence', this.awaited, this.timeout));
      await sleep(1);
    }
    program.drain();
    program.forgetOutput();
    return (terminal.now += step) >= moment;
  }
}
