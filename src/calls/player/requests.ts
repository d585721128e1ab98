// Sends a script's requests: one at a time, or together where the player has nothing to do between them.
import type { Program } from '../../engine/processes/program.js';
import type { Terminal } from '../../engine/pty/terminal.js';
import { showsOutput, signatureOf } from '../../scenario/functions.js';
import type { Action } from '../../scenario/script.js';
import { encodeCall, WindowNumbers } from '../protocol/calls.js';
import type { Numbering } from '../protocol/numbering.js';

/** The most requests in a batch. It is well below the inbox's limit on unread lines. */
const LONGEST_BATCH = 100;

/** The kind of batches that the program accepts; see docs/protocol.md. */
export type Batching = 'batch' | 'long-batch' | undefined;

/** Whether an action needs a `mark` after it: the player then reads the output, or time may have passed. */
const needsMark = (action: Action) =>
  action.type === 'screen' ||
  (action.type === 'call' && (showsOutput(action.call.name) || signatureOf(action.call.name).sleeps));

/** The index of the last action in a batch that starts at `from`. `eventWaits` is true if an event is scheduled for later. */
export function endOfBatch(
  actions: readonly Action[],
  from: number,
  eventWaits: boolean,
  isLong = false,
): number {
  let last = from - 1;
  for (let index = from; index < Math.min(actions.length, from + LONGEST_BATCH); index++) {
    const action = actions[index]!;
    if (action.type === 'event' && (eventWaits ||= action.after > 0)) continue;
    if (action.type !== 'call' && action.type !== 'look' && !(isLong && action.type === 'screen')) break;
    last = index;
    if (!isLong && needsMark(action)) break;
  }
  return last;
}

export interface RequestOptions {
  numbering: Numbering;
  batching: Batching;
  /** Whether the program answers the `look` request. */
  looks: boolean;
}

export class Requests {
  readonly windows = new WindowNumbers();
  /** The index of the last action that has been asked for. `end` has the index behind the last action's. */
  private lastSent = -1;
  /** The program's count of waits at the last mark, or as the batch began. */
  private waits = 0;

  constructor(
    private readonly program: Program,
    private readonly terminal: Terminal,
    private readonly actions: readonly Action[],
    private readonly options: RequestOptions,
  ) {}

  /** Sends the `start` request, after `preamble`: lines that get no reply. */
  start(preamble: string[], request: string): void {
    this.sendUpTo(this.batchEnd(0), preamble, [request]);
  }

  /** Sends an action's request, unless it was part of an earlier batch. */
  send(index: number): void {
    if (index > this.lastSent) this.sendUpTo(Math.max(index, this.batchEnd(index)), [], [], index);
  }

  /** Whether the program has gone on past this action without the player. */
  isPast(index: number): boolean {
    return index < this.lastSent;
  }

  /** Called once the player has read an action's output. At a mark, a program that has waited drops the rest of its batch. */
  finish(index: number): void {
    if (!this.isPast(index) || !needsMark(this.actions[index]!)) return;
    if (this.program.waits > this.waits) this.lastSent = index;
    else this.program.passMark();
  }

  private batchEnd(from: number): number {
    const { terminal, actions, options, program } = this;
    const isLong = options.batching === 'long-batch' && !program.pty.hungUp;
    return options.batching && !terminal.isBehind
      ? endOfBatch(actions, from, terminal.nextDue < Infinity, isLong)
      : -1;
  }

  private sendUpTo(last: number, preamble: string[], requests: string[], first = 0) {
    const { actions, options, program } = this;
    const ends = options.batching === 'long-batch' && !program.pty.hungUp && last === actions.length - 1;
    let marks = 0;
    for (let index = first; index <= last + Number(ends); index++) {
      const request = index === actions.length ? 'end' : this.encode(actions[index]!);
      if (request) {
        for (; marks > 0; marks--) requests.push('mark');
        requests.push(request);
        this.lastSent = index;
      }
      if (actions[index] && needsMark(actions[index]!)) marks++;
    }
    if (requests.length > 1) requests.unshift(`batch ${requests.length}`);
    this.waits = program.waits;
    program.host.send([...preamble, ...requests].join('\n'));
  }

  private encode(action: Action): string | undefined {
    const { windows, options, terminal } = this;
    if (action.type === 'look' && options.looks) return `look ${windows.of(action.window)}`;
    if (action.type !== 'call') return undefined;
    const signature = signatureOf(action.call.name);
    return encodeCall(action.call, signature, windows, options.numbering, terminal.description.stored);
  }
}
