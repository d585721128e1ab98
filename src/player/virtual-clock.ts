// Simulated time: it moves only when the program says that it waits.
import type { Socket } from 'node:net';
import { decodeInteger, unexpected } from '../protocol/words.js';
import { LIMITS } from '../script/limits.js';
import type { Clock } from './clock.js';
import { type Program, ProgramError } from './program.js';
import type { Delivered, Terminal } from './terminal.js';

export class VirtualClock implements Clock {
  margin = Infinity;
  blockedOn: Socket | undefined;
  private lastDelivery: { at: number; what: Delivered } | undefined;

  constructor(
    private readonly program: Program,
    private readonly terminal: Terminal,
    private readonly patience: number,
  ) {}

  async pass(ms: number): Promise<void> {
    const { link } = this.program;
    this.terminal.now += ms;
    await this.terminal.catchUp();
    for (const socket of link.clocks.size > 0 ? link.clocks : [link.calls]) socket?.write(`pass ${ms}\n`);
  }

  async answer(reads: boolean): Promise<string | undefined> {
    const { terminal } = this;
    // On the real clock, an event close to either end of a read could fall on its other side.
    if (reads) this.race(terminal.now);
    this.lastDelivery = undefined;
    for (let idleWaits = 0; ;) {
      const { line, from } = await this.program.receive(this.patience, 'answer and no "wait"');
      if (!line.startsWith('wait ')) {
        if (reads) this.race(terminal.now);
        return line;
      }
      const ms = line === 'wait forever' ? Infinity : decodeInteger(line.slice(5));
      if (ms < 0) throw unexpected('a wait of 0 ms or more', line);

      const before = terminal.now;
      const outcome = await this.wait(ms);
      if (outcome === 'blocked') {
        this.blockedOn = from;
        return undefined;
      }
      if (outcome === 'expired' && ++idleWaits > LIMITS.idleWaits) {
        throw new ProgramError(
          'hang',
          `hangs: it waited ${LIMITS.idleWaits} times in one call and never returned`,
        );
      }
      from.write(`wake ${terminal.now - before}\n`);
    }
  }

  private async wait(ms: number): Promise<'event' | 'expired' | 'blocked'> {
    const { terminal } = this;
    const backlog = terminal.keyboard.backlogLength;
    if (backlog > 0) {
      await terminal.type();
      if (terminal.keyboard.backlogLength < backlog) return 'event';
    }

    const deadline = terminal.now + ms;
    if (ms < Infinity) {
      this.race(deadline);
      terminal.marks.push({ at: terminal.now, kind: 'timer', text: `a timer is set for ${ms}ms` });
    }
    if (terminal.nextDue < deadline) {
      terminal.now = terminal.nextDue;
      this.noteDelivery(await terminal.deliverNext());
      return 'event';
    }
    if (ms === Infinity) return 'blocked';
    terminal.now = deadline;
    terminal.marks.push({ at: deadline, kind: 'timer', text: 'the timer expires' });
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

  private race(moment: number) {
    this.margin = Math.min(this.margin, Math.abs(this.terminal.nextDue - moment));
  }
}
