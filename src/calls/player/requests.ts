// Sends a script's requests: one at a time, or together where the player has nothing to do between them.
import type { Program } from '../../engine/processes/program.js';
import type { Terminal } from '../../engine/pty/terminal.js';
import { showsOutput, signatureOf } from '../../scenario/functions.js';
import type { Action } from '../../scenario/script.js';
import { encodeCall, WindowNumbers } from '../protocol/calls.js';
import type { Numbering } from '../protocol/numbering.js';

/** Well below what the inbox takes for a flood. */
const LONGEST_BATCH = 100;

/** The two features of docs/protocol.md. */
export type Batching = 'batch' | 'long-batch' | undefined;

/** Behind such an action the player looks at the program's output, or time may have passed. */
const needsMark = (action: Action) =>
  action.type === 'screen' ||
  (action.type === 'call' && (showsOutput(action.call.name) || signatureOf(action.call.name).sleeps));

/** The index of the last action that can be asked for at `from`. `eventWaits` is true if one is scheduled for later. */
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
  /** Whether it answers `look`. */
  looks: boolean;
}

export class Requests {
  private readonly windows = new WindowNumbers();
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

  /** Follows the player's look at the output of an action. At a mark, a program that has waited drops the rest of its batch. */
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
