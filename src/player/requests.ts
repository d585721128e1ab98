// Sends a script's requests: one at a time, or together where the player has nothing to do between them.
import { encodeCall, WindowNumbers } from '../protocol/calls.js';
import type { Numbering } from '../protocol/numbering.js';
import { showsOutput, signatureOf } from '../script/functions.js';
import type { Action } from '../script/script.js';
import type { Host } from './processes/host.js';
import type { Terminal } from './pty/terminal.js';

/** Well below what the inbox takes for a flood. */
const LONGEST_BATCH = 100;

/** The index of the last action that can be asked for at `from`. `eventWaits` is true if one is scheduled for later. */
export function endOfBatch(actions: readonly Action[], from: number, eventWaits: boolean): number {
  let last = from - 1;
  for (let index = from; index < Math.min(actions.length, from + LONGEST_BATCH); index++) {
    const action = actions[index]!;
    if (action.type === 'event' && (eventWaits ||= action.after > 0)) continue;
    if (action.type !== 'call' && action.type !== 'look') break;
    last = index;
    if (action.type === 'call' && (showsOutput(action.call.name) || signatureOf(action.call.name).sleeps))
      break;
  }
  return last;
}

export interface RequestOptions {
  numbering: Numbering;
  batches: boolean;
  /** Whether it answers `look`. */
  looks: boolean;
}

export class Requests {
  private readonly windows = new WindowNumbers();
  private lastSent = -1;

  constructor(
    private readonly host: Host,
    private readonly terminal: Terminal,
    private readonly actions: readonly Action[],
    private readonly options: RequestOptions,
  ) {}

  /** `preamble` is lines that have no answer. */
  start(preamble: string[], request: string): void {
    this.sendUpTo(this.batchEnd(0), preamble, [request]);
  }

  /** Asks for an action, unless it has gone with an earlier one. */
  send(index: number): void {
    if (index > this.lastSent) this.sendUpTo(Math.max(index, this.batchEnd(index)), [], [], index);
  }

  /** Whether the program has gone on past this action without the player. */
  isPast(index: number): boolean {
    return index < this.lastSent;
  }

  private batchEnd(from: number): number {
    const { terminal, actions, options } = this;
    return options.batches && !terminal.isBehind
      ? endOfBatch(actions, from, terminal.nextDue < Infinity)
      : -1;
  }

  private sendUpTo(last: number, preamble: string[], requests: string[], first = 0) {
    for (let index = first; index <= last; index++) {
      const request = this.encode(this.actions[index]!);
      if (!request) continue;
      requests.push(request);
      this.lastSent = index;
    }
    if (requests.length > 1) requests.unshift(`batch ${requests.length}`);
    this.host.send([...preamble, ...requests].join('\n'));
  }

  private encode(action: Action): string | undefined {
    const { windows, options, terminal } = this;
    if (action.type === 'look' && options.looks) return `look ${windows.of(action.window)}`;
    if (action.type !== 'call') return undefined;
    const signature = signatureOf(action.call.name);
    return encodeCall(action.call, signature, windows, options.numbering, terminal.description.stored);
  }
}
