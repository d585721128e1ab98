// Keeps the terminal safe through exits and signals, and tells of the signals that interrupt a read.
import { constants } from 'node:os';

export interface SignalTargets {
  resized(): void;
  /** A signal came that the program has its own listener for. */
  handled(): void;
  /** The process is about to end. */
  leaving(): void;
  /** The process is about to stop. Returns what to do once it is in the foreground again. */
  stopping(): () => void;
  isForeground(): boolean;
}

/** Left to itself, each of these would end or stop the process with the terminal in curses' modes. */
const GUARDED: readonly string[] = ['SIGINT', 'SIGTERM', 'SIGQUIT', 'SIGHUP', 'SIGTSTP', 'SIGWINCH'];
/** Node and its libraries listen for these in the normal course of things. */
const ROUTINE: readonly string[] = ['SIGCHLD', 'SIGCONT', 'SIGPIPE'];

/** A job whose shell has gone cannot be stopped, and must not spin. */
const MOST_STOPS = 1000;

const isSignal = (name: string | symbol): name is NodeJS.Signals =>
  typeof name === 'string' && Object.hasOwn(constants.signals, name) && !ROUTINE.includes(name);

export class SignalGuards {
  private readonly watched = new Set<NodeJS.Signals>();
  private readonly emitter: NodeJS.EventEmitter = process;
  private on = false;

  constructor(private readonly targets: SignalTargets) {
    this.watch(true);
    process.on('exit', targets.leaving);
  }

  /** With no listener, a signal has its default action at once, even while the event loop stands still. */
  watch(on: boolean): void {
    if (on === this.on) return;
    this.on = on;
    if (on) [...GUARDED, ...process.eventNames()].forEach(this.add);
    this.emitter[on ? 'on' : 'off']('newListener', this.add);
    this.emitter[on ? 'on' : 'off']('removeListener', this.onRemoveListener);
    if (!on) [...this.watched].forEach(this.remove);
  }

  close(): void {
    this.watch(false);
    process.off('exit', this.targets.leaving);
  }

  private programListens(name: NodeJS.Signals): boolean {
    return process.listeners(name).some((listener) => listener !== this.onSignal);
  }

  private readonly onSignal = (name: NodeJS.Signals) => {
    const { targets } = this;
    if (name === 'SIGWINCH') return targets.resized();
    if (this.programListens(name)) return targets.handled();
    const resume = name === 'SIGTSTP' ? targets.stopping() : void targets.leaving();
    // No guard is up while the process is stopped, so `kill` ends it as the shell means it to.
    this.watch(false);
    process.kill(process.pid, name);
    // After `bg` it stops again, as a program does that reaches for the terminal from the background.
    for (let tries = 0; !targets.isForeground() && tries < MOST_STOPS; tries++)
      process.kill(process.pid, 'SIGTTOU');
    this.watch(true);
    resume?.();
  };

  private readonly add = (name: string | symbol) => {
    if (!isSignal(name) || this.watched.has(name)) return;
    this.watched.add(name);
    // First in line, so that a listener added with once() is still there to be counted.
    process.prependListener(name, this.onSignal);
  };

  private readonly remove = (name: NodeJS.Signals) => {
    if (this.watched.delete(name)) process.off(name, this.onSignal);
  };

  /** Any other signal is watched only while the program listens for it, which leaves its default action alone. */
  private readonly onRemoveListener = (name: string | symbol) => {
    if (isSignal(name) && !GUARDED.includes(name) && !this.programListens(name)) this.remove(name);
  };
}
