// Shares work out among lanes, each of which plays one item after another. The player is single-threaded, so lanes are
// spread over a process for each core.
import { type ChildProcess, fork } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { type BirpcReturn, createBirpc } from 'birpc';
import type { ClockName } from '../engine/clocks/clock.js';
import { exitAtSignals } from '../engine/processes/processes.js';
import { scratchFolder } from '../engine/processes/scratch.js';
import { InputError } from '../files/errors.js';
import { packagePath } from '../files/package-root.js';
import type { Failure } from '../scenario/failure.js';

/**
 * A worker that plays items one after another. Items, outcomes and settings are plain data, as they may pass between
 * processes.
 */
export interface Lane<Item, Outcome> {
  /** How many items the lane takes at once. */
  depth: number;
  play(item: Item): Promise<Outcome>;
  /** Ends the lane's programs. Returns a program's failure if it crashed while exiting. */
  close(): Promise<Failure | undefined>;
}

/** Opens lanes. It must be the default export of `module`, so that another process can load it. */
export interface LaneMaker<Settings, Item, Outcome> {
  module: string;
  open: (settings: Settings) => Promise<Lane<Item, Outcome>>;
}

/** `own`: the program keeps virtual time itself. `supervised`: it and the player take turns. */
export type Pace = 'own' | 'supervised' | 'real';

export const clockAt = (pace: Pace): ClockName => (pace === 'real' ? 'real' : 'virtual');

/** Starting a lane's programs costs about as much as playing this many scenarios of calls. */
const COST_OF_A_LANE = 300;

/**
 * How many lanes are worth starting for this much work. Under the supervisor, one more lane than cores keeps all cores
 * busy.
 */
export const laneCountFor = (cost: number, pace: Pace): number =>
  pace === 'real'
    ? 1
    : Math.min(availableParallelism() + Number(pace === 'supervised'), Math.ceil(cost / COST_OF_A_LANE));

/** What lane-process.ts offers. Lanes are numbered, as one process may hold several. */
export interface RemoteLanes {
  /** Returns the lane's depth. */
  open(lane: number, module: string, settings: unknown): Promise<number>;
  play(lane: number, item: unknown): Promise<unknown>;
  close(lane: number): Promise<Failure | undefined>;
}

/** An error as it crosses between processes, which would lose its class. */
export interface RemoteError {
  text: string;
  isOfInput: boolean;
}

function rethrow(error: RemoteError | Error): never {
  throw error instanceof Error ? error : new (error.isOfInput ? InputError : Error)(error.text);
}

class LaneProcess {
  private readonly child: ChildProcess;
  private readonly remote: BirpcReturn<RemoteLanes>;
  private readonly gone: Promise<unknown>;

  constructor() {
    exitAtSignals();
    // The child's scratch folder is inside ours, so it is removed however the child ends.
    const env = { ...process.env, CURSES_CONFORMANCE_SCRATCH: scratchFolder() };
    const child = (this.child = fork(packagePath('dist/src/run/lane-process.js'), {
      env,
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    }));
    this.remote = createBirpc<RemoteLanes>(
      {},
      { post: (data) => child.send(data, () => {}), on: (take) => child.on('message', take), timeout: -1 },
    );
    this.gone = new Promise((resolve) =>
      child.on('exit', (status, signal) => resolve(signal ?? `status ${status}`)).on('error', resolve),
    ).then((cause) => this.remote.$close(new InputError(`a lane's process ended early (${String(cause)})`)));
  }

  async open<Settings, Item, Outcome>(
    lane: number,
    { module }: LaneMaker<Settings, Item, Outcome>,
    settings: Settings,
  ): Promise<Lane<Item, Outcome>> {
    const { remote } = this;
    return {
      depth: await remote.open(lane, module, settings).catch(rethrow),
      play: (item) => remote.play(lane, item).catch(rethrow) as Promise<Outcome>,
      close: () => remote.close(lane).catch(rethrow),
    };
  }

  async end(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await this.gone;
  }
}

export interface Lanes<Settings, Item, Outcome> {
  maker: LaneMaker<Settings, Item, Outcome>;
  settings: Settings;
  count: number;
  /** A lane that is open already, and that the caller closes. */
  first?: Lane<Item, Outcome>;
}

/**
 * Plays the items until `onOutcome` returns false. A lane joins in once it is open, so a short run never waits for one.
 * Returns how the lanes' programs failed as they ended.
 */
export async function playInLanes<Settings, Item, Outcome>(
  { maker, settings, count, first }: Lanes<Settings, Item, Outcome>,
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
