// Real time. It runs while the program is in a call or while time is let pass, and stands still between steps.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Program } from '../../engine/processes/program.js';
import type { Terminal } from '../../engine/pty/terminal.js';
import type { AwaitedReply } from '../../scenario/failure.js';
import { BLOCKS } from '../../scenario/observations.js';
import type { CallClock, Guide } from './call-clock.js';

/** A read that is silent this long past its last event and its expected end is taken to block. */
const QUIET_MS = 1200;

export class RealClock implements CallClock {
  readonly margin = Infinity;

  constructor(
    private readonly program: Program,
    private readonly terminal: Terminal,
    private readonly timeout: number,
  ) {}

  async pass(ms: number): Promise<void> {
    const { terminal } = this;
    const end = terminal.now + ms;
    while (terminal.now < end) {
      const next = Math.min(end, terminal.nextDue);
      await sleep(next - terminal.now);
      terminal.now = next;
      await terminal.catchUp();
    }
  }

  catchUp(): Promise<void> {
    return this.terminal.catchUp();
  }

  async nextAnswer(awaited: AwaitedReply): Promise<string> {
    const { program, terminal } = this;
    const receive = () => program.receive(this.timeout, awaited);
    return (await program.ticking(() => terminal.replyUnconfirmed(), receive)).line;
  }

  end(blocked: boolean): boolean {
    if (!blocked) this.program.host.send('end');
    return !blocked;
  }

  async answer(guide: Guide): Promise<string | undefined> {
    const { program, terminal } = this;
    const expected = await guide();
    const origin = performance.now() - terminal.now;
    const expectedEnd = terminal.now + (expected?.after ?? 0);
    const quiet = expected?.returns === BLOCKS ? QUIET_MS : Math.max(QUIET_MS, this.timeout);
    let lastEvent = terminal.now;
    const refill = () => terminal.keyboard.deliverUnconfirmed();
    const take = () => program.host.inbox.take();
    for (;;) {
      const until = terminal.nextDue < Infinity ? terminal.nextDue : Math.max(expectedEnd, lastEvent) + quiet;
      const message = await program.ticking(refill, () =>
        program.within(origin + until - performance.now(), take),
      );
      if (message) {
        terminal.now = Math.round(performance.now() - origin);
        return message.line;
      }
      if (terminal.nextDue === Infinity) break;
      lastEvent = terminal.nextDue;
      terminal.deliverNextUnconfirmed();
    }
    terminal.now = lastEvent;
    return undefined;
  }
}
