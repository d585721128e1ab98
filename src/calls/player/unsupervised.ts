// A program that runs without the supervisor: in real time, or on its own or a preloaded virtual clock.
import type { ClockName } from '../../engine/clocks/clock.js';
import type { DirectHost } from '../../engine/processes/direct-host.js';
import { sleeps } from '../../engine/processes/processes.js';
import { type Program, TICK_MS } from '../../engine/processes/program.js';
import { unexpected } from '../../engine/protocol-errors.js';
import type { Terminal } from '../../engine/pty/terminal.js';
import type { AwaitedReply } from '../../scenario/failure.js';
import type { Declaration } from '../protocol/declaration.js';
import type { CallClock, ClockedProgram } from './call-clock.js';
import { RealClock } from './real-clock.js';
import { pastWaits, VirtualClock } from './virtual-clock.js';

/** How long a program that only sleeps has to exit. */
const EXIT_GRACE_MS = 200;

export class Unsupervised implements ClockedProgram {
  constructor(
    readonly program: Program<DirectHost>,
    readonly clockName: ClockName,
    private readonly timeout: number,
  ) {}

  clockFor(terminal: Terminal, { features }: Declaration): CallClock {
    const { program, timeout } = this;
    let owed = false;
    terminal.afterSignal = async () => {
      // A job's handler must have run before the next step, to know whether the job has stopped.
      const asks = features.includes('sync') || (terminal.isJob && !terminal.inCall);
      if (!asks || terminal.jobIsStopped) return;
      if (!owed) program.host.send('sync');
      const answer = await program.expect(
        timeout,
        'sync',
        () => program.host.inbox.take() ?? terminal.jobIsStopped,
      );
      owed = answer === true;
      if (answer !== true && answer.line !== 'synced') throw unexpected(answer.line, 'exactly', 'synced');
    };
    terminal.afterResume = async () =>
      void (await program.expect(timeout, 'fg', () => !terminal.jobIsStopped));
    return this.clockName === 'virtual'
      ? new VirtualClock(program, terminal, timeout, features.includes('batch'))
      : new RealClock(program, terminal, timeout);
  }

  nextLine(awaited: AwaitedReply): Promise<string> {
    return pastWaits(() => this.program.receive(this.timeout, awaited), awaited);
  }

  async letExit(): Promise<void> {
    const { inbox, pid } = this.program.host;
    const began = performance.now();
    for (let lastBusy = began, now = began; !inbox.exit; now = performance.now()) {
      if (now > lastBusy + EXIT_GRACE_MS || now > began + this.timeout) return;
      await inbox.activity(TICK_MS);
      const message = inbox.take();
      if (message?.line.startsWith('wait ')) message.reply(`wake ${parseInt(message.line.slice(5)) || 0}`);
      if (this.program.drain() || (!inbox.exit && !sleeps(pid))) lastBusy = performance.now();
    }
  }
}
