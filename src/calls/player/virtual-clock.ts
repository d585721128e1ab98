// Simulated time: it moves only when the program says that it waits.
import { TimeLimit } from '../../engine/clocks/time-limit.js';
import type { DirectHost } from '../../engine/processes/direct-host.js';
import type { Message } from '../../engine/processes/inbox.js';
import { sleeps } from '../../engine/processes/processes.js';
import type { Program } from '../../engine/processes/program.js';
import { unexpected } from '../../engine/protocol-errors.js';
import type { Delivered, Terminal } from '../../engine/pty/terminal.js';
import { decodeInteger, wordsOf } from '../../engine/wire.js';
import { printable } from '../../scenario/bytes.js';
import { type AwaitedReply, causeOf, ProgramError } from '../../scenario/failure.js';
import type { Mark } from '../../scenario/trace.js';
import type { CallClock, Guide } from './call-clock.js';

/** A program that sleeps for this many checks in a row without sending `wait` is bypassing its virtual clock. */
const UNSEEN_TICKS = 3;
/** The most timer marks in a timeline. A polling program's timers would otherwise hide everything else. */
const MOST_MARKS = 400;

/**
 * Parses a `wait` line. The preloaded clock also marks a plain `sleep`, the first `look` after one, and a wait that it
 * cannot simulate.
 */
function waitIn(line: string): { ms: number; kind: string | undefined } | undefined {
  if (line.startsWith('unseen ')) throw new ProgramError(causeOf('unseenCall', printable(line.slice(7, 50))));
  if (!line.startsWith('wait ')) return undefined;
  const [, length = '', kind] = wordsOf(line);
  const ms = length === 'forever' ? Infinity : decodeInteger(length);
  if (ms < 0) throw unexpected(line, 'wait');
  return { ms, kind };
}

/** The next line that is not a `wait`. Each wait is ended at once, after `respond` has been called. */
export async function pastWaits(
  receive: () => Message | Promise<Message>,
  awaited: AwaitedReply,
  respond?: () => Promise<boolean>,
): Promise<string> {
  const limit = new TimeLimit(0);
  for (let elapsed = 0; ;) {
    const { line, reply } = await receive();
    const wait = waitIn(line);
    if (!wait) return line;
    const ms = (await respond?.()) ? 0 : wait.ms;
    if (ms === Infinity || (await limit.isExceeded(1, (elapsed += ms), Infinity)))
      throw new ProgramError(causeOf('endlessWait', awaited));
    reply(`wake ${ms}`);
  }
}

export class VirtualClock implements CallClock {
  margin = Infinity;
  private blockedOn: Message | undefined;
  private lastDelivery: { at: number; what: Delivered } | undefined;

  constructor(
    private readonly program: Program<DirectHost>,
    private readonly terminal: Terminal,
    private readonly timeout: number,
    /** A program that takes batches is idle between requests, so it can be told later that time has passed. */
    private readonly batches: boolean,
  ) {}

  async pass(ms: number): Promise<void> {
    const { host } = this.program;
    this.terminal.now += ms;
    await this.terminal.catchUp();
    if (host.clocks.size === 0) host[this.batches ? 'sendWithNext' : 'send'](`pass ${ms}`);
    for (const socket of host.clocks) socket.write(`pass ${ms}\n`);
  }

  catchUp(): Promise<void> {
    return this.terminal.catchUp();
  }

  async answer(guide: Guide, mayPad: boolean): Promise<string | undefined> {
    const { terminal } = this;
    // On the real clock, an event close to either end of a read could fall on its other side.
    this.race(terminal.now);
    this.lastDelivery = undefined;
    const limit = new TimeLimit(terminal.now, guide);
    for (;;) {
      const message = await this.receiveInRead();
      if (message === true) {
        if (await this.whileStopped(true)) continue;
        return undefined;
      }
      const wait = waitIn(message.line);
      if (!wait) {
        this.race(terminal.now);
        return message.line;
      }
      this.program.waits++;
      if (wait.kind === 'look') await terminal.catchUp();
      if (
        wait.kind === 'look' ||
        (mayPad &&
          wait.kind === 'sleep' &&
          terminal.description.isPadding(wait.ms, this.program.freshOutput()))
      ) {
        message.reply(`wake ${wait.ms}`);
        continue;
      }
      const before = terminal.now;
      const outcome = await this.wait(wait.ms);
      if (!(await this.whileStopped(false))) return undefined;
      if (outcome === 'event') limit.noteEvent(terminal.now);
      else if (outcome === 'blocked' || (await limit.isExceeded(1, terminal.now, terminal.nextDue))) {
        this.blockedOn = message;
        return undefined;
      }
      message.reply(`wake ${terminal.now - before}`);
    }
  }

  async nextAnswer(awaited: AwaitedReply): Promise<string> {
    const { program, terminal } = this;
    const { isPreloaded, clocks } = program.host;
    if (isPreloaded && clocks.size === 0) throw new ProgramError(causeOf('noClock'));
    const receive = () => program.receive(this.timeout, awaited);
    const respond = async () => (program.waits++, terminal.queueReplies() && terminal.refill());
    const answer = () => pastWaits(receive, awaited, respond);
    // The program may query the terminal, and wait for the reply in real time.
    return isPreloaded ? program.ticking(() => terminal.replyUnconfirmed(), answer) : answer();
  }

  end(): boolean {
    if (this.blockedOn) this.blockedOn.reply('end');
    else this.program.host.send('end');
    return true;
  }

  /** Moves time on for as long as the job is stopped. False if nothing resumes it. With `tells`, its clock is told of that time. */
  private async whileStopped(tells: boolean): Promise<boolean> {
    const { terminal } = this;
    while (terminal.jobIsStopped) {
      if (terminal.nextDue === Infinity) return false;
      if (tells)
        for (const socket of this.program.host.clocks)
          socket.write(`pass ${terminal.nextDue - terminal.now}\n`);
      terminal.now = terminal.nextDue;
      this.noteDelivery(await terminal.deliverNext());
    }
    return true;
  }

  /**
   * The next message during a read, or true if the job stops first. Also detects a program that sleeps without sending
   * `wait`.
   */
  private receiveInRead(): Promise<Message | true> {
    const { program } = this;
    const { inbox, clocks, pid } = program.host;
    let asleep = 0;
    const watchSleep = () => {
      // A program that has ended seems asleep until its exit is reported.
      asleep = !inbox.closed && sleeps(pid) ? asleep + 1 : 0;
      if (asleep >= UNSEEN_TICKS && inbox.isEmpty) throw new ProgramError(causeOf('unseenSleep'));
    };
    const take = () => inbox.take() ?? this.terminal.jobIsStopped;
    const receive = () => program.expect(this.timeout, 'answerOrWait', take);
    return clocks.size > 0 ? program.ticking(watchSleep, receive) : receive();
  }

  private async wait(ms: number): Promise<'event' | 'expired' | 'blocked'> {
    const { terminal } = this;
    if (terminal.keyboard.backlogLength > 0 && (await terminal.refill())) return 'event';
    const mark = (one: Mark) => terminal.marks.length < MOST_MARKS && terminal.marks.push(one);

    const deadline = terminal.now + ms;
    if (ms < Infinity) {
      this.race(deadline);
      mark({ at: terminal.now, type: 'timer', ms });
    }
    if (terminal.nextDue < deadline) {
      terminal.now = terminal.nextDue;
      this.noteDelivery(await terminal.deliverNext());
      return 'event';
    }
    if (ms === Infinity) return 'blocked';
    terminal.now = deadline;
    mark({ at: deadline, type: 'expiry' });
    return 'expired';
  }

  /** Bytes keep their order on any clock, but a signal can overtake them, or another signal. */
  private noteDelivery(what: Delivered) {
    const [at, last] = [this.terminal.now, this.lastDelivery];
    if (what === 'several') this.margin = 0;
    else if (last && (what !== 'input' || last.what !== 'input'))
      this.margin = Math.min(this.margin, at - last.at);
    this.lastDelivery = { at, what };
  }

  /** Notes how close the next event is to a moment. In real time it could fall on either side of one that is close. */
  private race(moment: number) {
    this.margin = Math.min(this.margin, Math.abs(this.terminal.nextDue - moment));
  }
}
