// What has come from one program: its lines, and how it has ended.
import { constants } from 'node:os';
import { LIMITS } from '../../files/limits.js';
import type { Exit } from '../../scenario/failure.js';
import type { Deviation, SupervisorNotes } from '../../scenario/trace.js';
import { protocolError } from '../protocol-errors.js';
import { LineSplitter } from '../wire.js';

export interface Message {
  line: string;
  /** Answers on the connection that the line came from. */
  reply(line: string): void;
}

/** The player asks one thing at a time, so only a handshake puts several lines in the queue. */
const MOST_QUEUED = 1000;

/** Converts a wait status. `signal` is 0 for a process that was not killed. */
export function exitFrom(status: number, signal: number): Exit {
  const name = Object.entries(constants.signals).find(([, number]) => number === signal)?.[0];
  return signal ? { status, signal: name ?? `signal ${signal}` } : { status };
}

export class Inbox {
  connected = false;
  /** The program has closed its end. */
  closed = false;
  exit: Exit | undefined;
  /** The death of a child, where the program is a shell that has exited with 128 and that signal. */
  relayedExit: Exit | undefined;
  /** The processes other than the first that have crashed. Only the supervisor sees them. */
  readonly crashes: { signal: string; name: string }[] = [];
  readonly notes: SupervisorNotes = {};
  /** How many lines have come. */
  count = 0;
  error: Error | undefined;

  private readonly queue: Message[] = [];
  /** One timer that is reused for every wait, which costs less than a new timer for each. */
  private timer: { ms: number; handle: NodeJS.Timeout } | undefined;
  private wake: (() => void) | undefined;

  /** Returns the function that takes one connection's text. */
  connection(reply: Message['reply']): (text: string) => void {
    const splitter = new LineSplitter(LIMITS.protocolLine);
    return (text) => {
      try {
        for (const line of this.error ? [] : splitter.push(text)) {
          this.count++;
          if (this.queue.push({ line, reply }) > MOST_QUEUED) throw protocolError('flood');
        }
      } catch (error) {
        this.error = error as Error;
      }
      this.notify();
    };
  }

  noteExit(status: number, signal: number): void {
    this.exit = exitFrom(status, signal);
    this.notify();
  }

  /** `line` is the supervisor's word for it, and then the program's name if it has one. */
  noteDeviation(line: string): void {
    const [, how, program = ''] = /^(\w+) ?(.*)/.exec(line)!;
    const all = (this.notes.deviations ??= []);
    if (!all.some((one) => one.how === how && one.program === program))
      all.push({ how: how as Deviation['how'], program });
  }

  get isEmpty(): boolean {
    return this.queue.length === 0;
  }

  take(): Message | undefined {
    return this.queue.shift();
  }

  /** Resolves when there may be something new, or after `ms`. */
  activity(ms: number): Promise<void> {
    if (this.timer?.ms === ms) this.timer.handle.refresh().ref();
    else {
      clearTimeout(this.timer?.handle);
      // Node runs overdue timers back to back, so on a slow machine ticks would pass with no look at the sockets.
      this.timer = { ms, handle: setTimeout(() => setImmediate(() => this.notify()), ms) };
    }
    return new Promise((resolve) => (this.wake = resolve));
  }

  notify(): void {
    this.timer?.handle.unref();
    this.wake?.();
    this.wake = undefined;
  }
}
