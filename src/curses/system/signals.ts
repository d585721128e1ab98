// Keeps the terminal safe through exits and signals, and tells of the signals that interrupt a read.
import { constants } from 'node:os';

export interface SignalTargets {
  resized(): void;
  /** A signal came that the program has its own listener for. */
  handled(): void;
  /** The process is about to end. */
  leaving(): void;
  /** Must call `stop`, which returns when the process is continued. */
  suspending(stop: () => void): void;
}

/** Left to itself, each of these would end or stop the process with the terminal in curses' modes. */
const GUARDED: readonly string[] = ['SIGINT', 'SIGTERM', 'SIGQUIT', 'SIGHUP', 'SIGTSTP', 'SIGWINCH'];
/** Node and its libraries listen for these in the normal course of things. */
const ROUTINE: readonly string[] = ['SIGCHLD', 'SIGCONT', 'SIGPIPE'];

const isSignal = (name: string | symbol): name is NodeJS.Signals =>
  typeof name === 'string' && Object.hasOwn(constants.signals, name) && !ROUTINE.includes(name);

/** Returns the function that stops watching. */
export function watchSignals(targets: SignalTargets): () => void {
  const watched = new Set<NodeJS.Signals>();
  const programListens = (name: NodeJS.Signals) =>
    process.listeners(name).some((listener) => listener !== onSignal);

  function onSignal(name: NodeJS.Signals) {
    if (name === 'SIGWINCH') return targets.resized();
    if (programListens(name)) return targets.handled();
    const takeDefaultAction = () => {
      unwatch(name);
      process.kill(process.pid, name);
      watch(name);
    };
    if (name === 'SIGTSTP') return targets.suspending(takeDefaultAction);
    targets.leaving();
    takeDefaultAction();
  }

  function watch(name: string | symbol) {
    if (!isSignal(name) || watched.has(name)) return;
    watched.add(name);
    // First in line, so that a listener added with once() is still there to be counted.
    process.prependListener(name, onSignal);
  }

  function unwatch(name: NodeJS.Signals) {
    if (watched.delete(name)) process.off(name, onSignal);
  }

  // Any other signal is watched only while the program listens for it, which leaves its default action alone.
  function onRemoveListener(name: string | symbol) {
    if (isSignal(name) && !GUARDED.includes(name) && !programListens(name)) unwatch(name);
  }

  [...GUARDED, ...process.eventNames()].forEach(watch);
  const emitter: NodeJS.EventEmitter = process;
  emitter.on('newListener', watch).on('removeListener', onRemoveListener).on('exit', targets.leaving);
  return () => {
    emitter.off('newListener', watch).off('removeListener', onRemoveListener).off('exit', targets.leaving);
    [...watched].forEach(unwatch);
  };
}
