// A program that runs by itself: in real time, or in virtual time that it speaks or has preloaded.
import type { ClockName, Declaration } from '../protocol/declaration.js';
import { unexpected } from '../protocol/words.js';
import type { Clock, Timekeeper } from './clock.js';
import { DirectHost } from './direct-host.js';
import { sleeps } from './processes.js';
import { Program, TICK_MS } from './program.js';
import { RealClock } from './real-clock.js';
import { Terminal } from './terminal.js';
import { pastWaits, VirtualClock } from './virtual-clock.js';

/** How long a program that only sleeps has to exit. */
const EXIT_GRACE_MS = 200;

export class Unsupervised implements Timekeeper {
  constructor(
    readonly program: Program<DirectHost>,
    readonly clockName: ClockName,
    private readonly patience: number,
  ) {}

  clockFor(terminal: Terminal, { features }: Declaration): Clock {
    const { program, patience } = this;
    if (features.includes('sync')) {
      terminal.afterSignal = async () => {
        program.host.send('sync');
        const { line } = await program.receive(patience, 'answer to "sync"');
        if (line !== 'synced') throw unexpected('"synced"', line);
      };
    }
    return new (this.clockName === 'virtual' ? VirtualClock : RealClock)(program, terminal, patience);
  }

  nextLine(awaited: string): Promise<string> {
    return pastWaits(() => this.program.receive(this.patience, awaited), awaited);
  }

  async letExit(): Promise<void> {
    const { inbox, pid } = this.program.host;
    const began = performance.now();
    for (let lastBusy = began, now = began; !inbox.exit; now = performance.now()) {
      if (now > lastBusy + EXIT_GRACE_MS || now > began + this.patience) return;
      await inbox.activity(TICK_MS);
      const message = inbox.take();
      if (message?.line.startsWith('wait ')) message.reply(`wake ${parseInt(message.line.slice(5)) || 0}`);
      if (this.program.drain() || (!inbox.exit && !sleeps(pid))) lastBusy = performance.now();
    }
  }
}
