// The log that the tracer and the terminal both append to, so that it holds calls and events in their true order.
import { appendFileSync, createReadStream, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { scratchFolder } from '../../engine/processes/scratch.js';
import type { TerminalEvent } from '../../scenario/events.js';
import { tracerPath } from './traced.js';

export interface Entry {
  /** The tracer's are `loaded`, `reading`, `call`, `bypass` and `untraced`. */
  kind: string;
  pid: number;
  /** In milliseconds. */
  at: number;
  words: string[];
  /** The event, if `kind` is `event`. */
  event?: TerminalEvent;
}

let count = 0;

export class CallLog {
  private readonly path = join(scratchFolder(), `calls-${++count}.log`);

  /** Virtual time counts from the program's start, and real time is the monotonic clock's. */
  constructor(readonly isRealTime: boolean) {
    writeFileSync(this.path, '');
  }

  /** The variables that make a program write to this log. LD_PRELOAD can hold no path with a space. */
  async environment(): Promise<Record<string, string>> {
    symlinkSync(await tracerPath(), `${this.path}.so`);
    return {
      CURSES_CONFORMANCE_CALLS: this.path,
      // AddressSanitizer refuses to start behind a preloaded library.
      ASAN_OPTIONS: ['verify_asan_link_order=0', process.env.ASAN_OPTIONS].filter(Boolean).join(':'),
      LD_PRELOAD: [`${this.path}.so`, process.env.LD_PRELOAD].filter(Boolean).join(':'),
    };
  }

  note(event: TerminalEvent, virtualTime = 0): void {
    const microseconds = this.isRealTime ? process.hrtime.bigint() / 1000n : virtualTime * 1000;
    appendFileSync(this.path, `event 0 ${microseconds} ${JSON.stringify(event)}\n`);
  }

  /** A program that polls writes millions of lines, so they are never all in memory. */
  async *entries(): AsyncGenerator<Entry> {
    const input = createReadStream(this.path);
    let origin: number | undefined;
    try {
      for await (const line of createInterface({ input })) {
        const [kind = '', pid, time, ...words] = line.split(' ');
        const at = Number(time) / 1000;
        if (kind === 'event')
          yield { kind, pid: 0, at, words: [], event: JSON.parse(words.join(' ')) as TerminalEvent };
        else yield { kind, pid: Number(pid), at: at - (origin ??= this.isRealTime ? 0 : at), words };
      }
    } finally {
      input.destroy();
    }
  }
}
