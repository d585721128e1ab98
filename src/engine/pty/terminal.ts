// The terminal's half of a scenario: its queue of events, and what it sees of the program.
import { type Bytes, fill } from '../../scenario/bytes.js';
import {
  describeEvent,
  isUserEvent,
  type PlainEvent,
  type TerminalEvent,
  type UserEvent,
} from '../../scenario/events.js';
import type { Observed } from '../../scenario/observations.js';
import type { Setup } from '../../scenario/script.js';
import { applyStty } from '../../scenario/stty.js';
import type { Mark } from '../../scenario/trace.js';
import type { Locale } from '../../terminal/locale.js';
import { getTermios, setSize, setTermios } from '../../terminal/system/termios.js';
import { sameTermios, type Termios } from '../../terminal/termios.js';
import { signalProcess, untilStopIsTaken } from '../processes/processes.js';
import type { Program } from '../processes/program.js';
import { Screen } from '../screen/screen.js';
import { inputOf } from '../screen/user-input.js';
import type { Description } from './description.js';
import { Keyboard } from './keyboard.js';
import { Switches } from './switches.js';

/**
 * What an event delivered to the program; a resize counts as a signal. `several` means two things whose order varies
 * in real time: input and a signal, input and the kernel's echo, or a hang-up's end of input and its SIGHUP.
 */
export type Delivered = 'input' | 'signal' | 'several';

export class Terminal {
  /** Scenario time, in milliseconds. The clock moves it. */
  now = 0;
  /** The timeline marks of the action under way. */
  marks: Mark[] = [];
  /** Called after a signal is sent, to wait until the program has run its handler. */
  afterSignal: (() => Promise<void>) | undefined;
  /** Called after fg, to wait until the shell has resumed the job. */
  afterResume: (() => Promise<void>) | undefined;
  /** Called with each event just before it happens. */
  onEvent: ((event: TerminalEvent) => void) | undefined;
  /** Called with the program's output, after the screen has processed it. */
  onOutput: ((bytes: Bytes) => void) | undefined;
  /** A call that takes time is under way. */
  inCall = false;
  /** An event has happened that can raise a signal. */
  mayHaveSignalled = false;
  readonly isJob: boolean;
  readonly switches: Switches;
  readonly screen: Screen;
  readonly keyboard: Keyboard;

  private readonly queue: { due: number; event: TerminalEvent }[] = [];
  /** Gives the bytes for letting go of the key or button that the user has just pressed. */
  private release: (() => Bytes) | undefined;
  private group = 0;
  private lastModes: Termios | undefined;

  constructor(
    private readonly program: Program,
    readonly description: Description,
    setup: Setup,
    locale: Locale,
  ) {
    this.switches = new Switches(description.terminfo);
    this.screen = new Screen(description.name, setup, locale, !setup.showsEcho);
    this.isJob = setup.starts.includes('job');
    this.keyboard = new Keyboard(program.pty, () => program.drain(), this.isJob, setup.showsEcho);
    program.onOutput = (bytes) => {
      this.switches.write(bytes);
      this.screen.write(bytes);
      this.onOutput?.(bytes);
    };
  }

  /** Records the program's process group for signals, as it cannot be queried once the terminal has hung up. */
  programStarted(): void {
    this.group = this.program.pty.foregroundGroup();
  }

  /** The shell has taken the terminal back. */
  get jobIsStopped(): boolean {
    return this.isJob && this.group > 0 && this.program.pty.foregroundGroup() !== this.group;
  }

  schedule(event: TerminalEvent, after: number): void {
    this.queue.push({ due: this.lastDue + after, event });
  }

  get eventCount(): number {
    return this.queue.length;
  }

  /** When the last queued event is due, or now if there is none. */
  get lastDue(): number {
    return this.queue.at(-1)?.due ?? this.now;
  }

  /** When the next event is due, or Infinity if there is none. */
  get nextDue(): number {
    return this.release ? this.now : (this.queue[0]?.due ?? Infinity);
  }

  /** Whether the next step would start with something still to be delivered. */
  get isBehind(): boolean {
    return this.nextDue <= this.now || this.keyboard.backlogLength > 0;
  }

  /** Delivers all events that are due. The program must be asleep. */
  async catchUp(): Promise<void> {
    await this.type();
    const sendIsDue = (index: number) =>
      this.queue[index]?.event.type === 'send' && this.queue[index].due <= this.now;
    while (this.nextDue <= this.now) {
      // Each write has to be confirmed, so consecutive sends are joined into one.
      while (sendIsDue(0) && sendIsDue(1)) this.startNext();
      await this.deliverNext();
    }
  }

  /** Delivers the next event to a sleeping program, and returns once it has had its effect. */
  async deliverNext(): Promise<Delivered> {
    const wasStopped = this.jobIsStopped;
    const type = this.startNext();
    if (type === 'resume' && wasStopped) await this.afterResume?.();
    if (type === 'stty') return 'input';
    if (type !== 'send') {
      await this.afterSignal?.();
      return type === 'hangup' ? 'several' : 'signal';
    }
    const { backlogLength, echoCount } = this.keyboard;
    const signalled = await this.type();
    if (wasStopped) return 'input';
    if (this.keyboard.echoCount > echoCount || (signalled && backlogLength > 1)) return 'several';
    return signalled ? 'signal' : 'input';
  }

  /** Delivers the next event to a running program. */
  deliverNextUnconfirmed(): void {
    if (this.startNext() !== 'send') return;
    // A stopped job cannot race with the input, so the input can be confirmed, and the kernel's echo discarded.
    if (this.jobIsStopped) while (this.keyboard.deliver());
    else this.keyboard.deliverUnconfirmed();
  }

  /** Types the keyboard's pending input. Returns true if a byte of it may have raised a signal. */
  async type(): Promise<boolean> {
    if (this.keyboard.backlogLength === 0) return false;
    let signalled = false;
    for (; this.keyboard.deliver(); signalled = true) await this.afterSignal?.();
    return signalled;
  }

  /** Types as much pending input as the terminal has room for. Returns true if there was any room. */
  async refill(): Promise<boolean> {
    const before = this.keyboard.backlogLength;
    await this.type();
    return this.keyboard.backlogLength < before;
  }

  /** Queues the terminal's replies to the program's queries. Returns true if there were any. */
  queueReplies(): boolean {
    this.program.drain();
    const { replies } = this.screen;
    this.screen.replies = '';
    this.keyboard.queue(replies);
    return replies !== '';
  }

  /** Answers the questions of a program that is running. */
  replyUnconfirmed(): void {
    if (this.queueReplies()) this.keyboard.deliverUnconfirmed();
  }

  /** Unchanged modes are the same object as before, which makes them quick to compare. */
  termios(): Observed['termios'] {
    const { pty } = this.program;
    const modes = pty.hungUp ? undefined : getTermios(pty.master);
    if (!modes) return 'hungUp';
    return this.lastModes && sameTermios(modes, this.lastModes) ? this.lastModes : (this.lastModes = modes);
  }

  /** Makes the next event happen. Bytes only go into the keyboard's backlog. */
  startNext(): PlainEvent['type'] {
    if (this.release) {
      this.keyboard.queue(this.release());
      this.release = undefined;
      return 'send';
    }
    const { due, event: queued } = this.queue[0]!;
    const event = isUserEvent(queued) ? this.sendingOf(queued) : queued;
    this.queue.shift();
    this.onEvent?.(event);
    const { pty } = this.program;
    const bytes = event.type === 'send' ? fill(event.bytes, this.description.lookUp) : '';
    this.marks.push({
      at: Math.round(due),
      type: 'event',
      text: describeEvent(event.type === 'send' ? { ...event, bytes: [bytes] } : event),
    });
    this.mayHaveSignalled ||= event.type === 'send' || event.type === 'signal';
    if (event.type === 'send') this.keyboard.queue(bytes);
    else if (event.type === 'stty') {
      if (this.jobIsStopped) setTermios(pty.master, applyStty(event.settings, getTermios(pty.master)));
    } else if (event.type === 'resume') {
      if (this.jobIsStopped) this.program.startupMode.resumeJob();
    } else if (event.type === 'signal') {
      if (this.group > 1) signalProcess(-this.group, event.signal);
    } else if (!pty.hungUp) {
      this.program.drain();
      if (event.type === 'hangup') {
        untilStopIsTaken(this.group);
        pty.hangUp();
      } else {
        this.screen.resize(event);
        setSize(pty.master, event);
      }
    }
    return event.type;
  }

  private sendingOf(event: UserEvent): PlainEvent {
    this.program.drain();
    const { bytes, release } = inputOf(event, this.screen, this.description);
    // Most modes report no release, and waiting to find that out would cost a round trip for each key.
    if (release?.()) this.release = release;
    return { type: 'send', bytes: [bytes] };
  }
}
