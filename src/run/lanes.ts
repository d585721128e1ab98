// Shares work out among lanes. The player is bound by its one thread, so lanes are spread over a process for each core.
import { type ChildProcess, fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { packagePath } from '../files/package-root.js';
import { exitAtSignals } from '../engine/processes/processes.js';
import { scratchFolder } from '../engine/processes/scratch.js';
import { InputError } from '../files/errors.js';
import type { Failure } from '../scenario/failure.js';

/** Items, outcomes and settings are plain data, as they may pass between processes. */
export interface Lane<Item, Outcome> {
  /** How many items it takes at once. */
  depth: number;
  play(item: Item): Promise<Outcome>;
  /** Returns how a program failed as it went, if one did. */
  close(): Promise<Failure | undefined>;
}

/** It is the default export of `module`, which is how another process finds it. */
export interface LaneMaker<Settings, Item, Outcome> {
  module: string;
  open: (settings: Settings) => Promise<Lane<Item, Outcome>>;
}

export type Request = { id: number; lane: number } & (
  { method: 'open'; module: string; argument: unknown } | { method: 'play' | 'close'; argument?: unknown }
);
export interface Reply {
  id: number;
  value?: unknown;
  error?: { text: string; isOfInput: boolean };
}

class LaneProcess {
  private readonly child: ChildProcess;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private readonly gone: Promise<unknown>;
  private count = 0;

  constructor() {
    exitAtSignals();
    // Its files go with ours, however it ends.
    const env = { ...process.env, CURSES_CONFORMANCE_SCRATCH: scratchFolder() };
    this.child = fork(packagePath('dist/src/run/lane-process.js'), {
      env,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.child.on('message', (reply: Reply) => this.waiting.get(reply.id)?.(reply));
    this.gone = new Promise((resolve) =>
      this.child.on('exit', (status, signal) => resolve(signal ?? `status ${status}`)).on('error', resolve),
    ).then((cause) => {
      for (const [id, settle] of this.waiting)
        settle({ id, error: { text: `a lane's process ended early (${String(cause)})`, isOfInput: true } });
    });
  }

  async open<Settings, Item, Outcome>(
    lane: number,
    { module }: LaneMaker<Settings, Item, Outcome>,
    settings: Settings,
  ): Promise<Lane<Item, Outcome>> {
    return {
      depth: await this.ask<number>({ lane, method: 'open', module, argument: settings }),
      play: (argument) => this.ask({ lane, method: 'play', argument }),
      close: () => this.ask({ lane, method: 'close' }),
    };
  }

  async end(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await this.gone;
  }

  private async ask<Value>(
    request: { lane: number; method: Request['method'] } & Record<string, unknown>,
  ): Promise<Value> {
    const id = ++this.count;
    const { value, error } = await new Promise<Reply>((resolve) => {
      this.waiting.set(id, resolve);
      this.child.send(
        { id, ...request },
        (failure) => failure && resolve({ id, error: { text: failure.message, isOfInput: true } }),
      );
    });
    this.waiting.delete(id);
    if (error) throw new (error.isOfInput ? InputError : Error)(error.text);
    return value as Value;
  }
}

export interface Sharing<Settings, Item, Outcome> {
  maker: LaneMaker<Settings, Item, Outcome>;
  settings: Settings;
  count: number;
  /** A lane that is open already, and that the caller closes. */
  first?: Lane<Item, Outcome>;
}

/**
 * Plays the items until `onOutcome` returns false. A lane joins in once it is open, so a short run never waits for one.
 * Returns how the lanes' programs failed as they went.
 */
export async function playInLanes<Settings, Item, Outcome>(
  { maker, settings, count, first }: Sharing<Settings, Item, Outcome>,
  items: Iterable<Item>,
  onOutcome: (outcome: Outcome, item: Item) => boolean,
): Promise<(Failure | undefined)[]> {
  const others = Array.from({ length: Math.min(count, availableParallelism()) - 1 }, () => new LaneProcess());
  const iterator = items[Symbol.iterator]();
  let going = true;
  let onDone: (nothing: undefined) => void;
  const done = new Promise<undefined>((resolve) => (onDone = resolve));
  const keepPlaying = async (lane: Lane<Item, Outcome>) => {
    try {
      for (let next; going && !(next = iterator.next()).done;)
        if (!onOutcome(await lane.play(next.value), next.value)) break;
    } finally {
      going = false;
    }
  };

  const run = async (index: number) => {
    const home = others[(index % (others.length + 1)) - 1];
    const opening = home?.open(index, maker, settings);
    opening?.catch(() => {});
    const lane = await (opening
      ? Promise.race([opening, done])
      : (index === 0 && first) || maker.open(settings));
    if (!lane) return undefined;
    const loops = Array.from({ length: lane.depth }, () => keepPlaying(lane));
    // Even after an error, no item is still in play when a lane ends.
    await Promise.allSettled(loops);
    onDone(undefined);
    await Promise.all(loops);
    return lane === first ? undefined : lane.close();
  };
  const lanes = Array.from({ length: count }, (_, index) => run(index).finally(() => (going = false)));
  await Promise.allSettled(lanes);
  await Promise.all(others.map((other) => other.end()));
  return Promise.all(lanes);
}
