// Restores the terminal at exits and signals, and reports the signals that interrupt a read.
import { constants } from 'node:os';
import { declare } from '../../terminal/system/libc.js';

export interface SignalTargets {
  resized(): void;
  /** A signal came that the program has its own listener for. */
  handled(): void;
  /** The process is about to end. */
  leaving(): void;
  /** The process is about to stop. Returns what to do once it is in the foreground again. */
  stopping(): () => void;
  isForeground(): boolean;
  /** ncurses' way is to stop whatever has happened since, and to exit with 1 at SIGINT and SIGTERM. */
  asNcurses: boolean;
}

/** By default each of these signals would end or stop the process with the terminal still in curses' modes. */
const GUARDED: readonly string[] = ['SIGINT', 'SIGTERM', 'SIGQUIT', 'SIGHUP', 'SIGTSTP', 'SIGWINCH'];
/** Node and its libraries routinely listen for these signals, so they do not interrupt a read. */
const ROUTINE: readonly string[] = ['SIGCHLD', 'SIGCONT', 'SIGPIPE'];

/** A job whose shell has gone cannot be stopped, and must not spin. */
const MOST_STOPS = 1000;

const isSignal = (name: string | symbol): name is NodeJS.Signals =>
  typeof name === 'string' && Object.hasOwn(constants.signals, name) && !ROUTINE.includes(name);

const maskSignals = declare<[number, Uint32Array, Uint32Array | null]>(
  'int pthread_sigmask(int, void *, void *)',
);
const [SIG_BLOCK, SIG_SETMASK] = [0, 2];

/** With SIGTTOU blocked, the terminal can be put back even if the shell has it by now. */
function fromBackground<Result>(work: () => Result): Result {
  const [set, before] = [new Uint32Array(32), new Uint32Array(32)];
  set[0] = 1 << (constants.signals.SIGTTOU - 1);
  maskSignals(SIG_BLOCK, set, before);
  try {
    return work();
  } finally {
    maskSignals(SIG_SETMASK, before, null);
  }
}

export class SignalGuards {
  private readonly watched = new Set<NodeJS.Signals>();
  private readonly emitter: NodeJS.EventEmitter = process;
  private on = false;
  private isContinued = false;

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
    this.emitter[on ? 'on' : 'off']('SIGCONT', this.onContinue);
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
    if (name === 'SIGTSTP') return this.onStop();
    if (targets.asNcurses && (name === 'SIGINT' || name === 'SIGTERM')) process.exit(1);
    targets.leaving();
    this.watch(false);
    process.kill(process.pid, name);
    this.watch(true);
  };

  /**
   * A parent such as npm stops at once, so the shell may have the terminal, and the user may have typed fg, before
   * this listener runs. That SIGCONT arrives in the same turn of the event loop, so the stop is delayed until the turn
   * ends.
   */
  private onStop() {
    const { targets } = this;
    if (targets.asNcurses) return this.stop(true);
    this.isContinued = false;
    setImmediate(() => this.on && this.stop(!this.isContinued || !targets.isForeground()));
  }

  private readonly onContinue = () => void (this.isContinued = true);

  private stop(stops: boolean) {
    const { targets } = this;
    const resume = fromBackground(() => targets.stopping());
    // Our listeners are removed while the process is stopped, so that `kill` ends it as usual.
    this.watch(false);
    if (stops) process.kill(process.pid, 'SIGTSTP');
    // After `bg` it stops again, as a program does that reaches for the terminal from the background.
    for (let tries = 0; !targets.isForeground() && tries < MOST_STOPS; tries++)
      process.kill(process.pid, 'SIGTTOU');
    this.watch(true);
    resume();
  }

  private readonly add = (name: string | symbol) => {
    if (!isSignal(name) || this.watched.has(name)) return;
    this.watched.add(name);
    // Prepended, so that a listener added with once() is still registered when ours counts the listeners.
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
