// The child process of lanes.ts. It runs lanes for the command's process, and ends when that does.
import { createBirpc } from 'birpc';
import { InputError } from '../files/errors.js';
import { limitV8Optimisation } from '../terminal/system/v8.js';
import type { Lane, LaneMaker, RemoteError, RemoteLanes } from './lanes.js';

const lanes = new Map<number, Lane<unknown, unknown>>();

function rethrow(error: Error): never {
  const isOfInput = error instanceof InputError;
  throw { text: isOfInput ? error.message : String(error.stack), isOfInput } satisfies RemoteError;
}

async function open(number: number, module: string, settings: unknown) {
  const maker = (await import(module)) as { default: LaneMaker<unknown, unknown, unknown> };
  limitV8Optimisation();
  const lane = await maker.default.open(settings);
  lanes.set(number, lane);
  return lane.depth;
}

process.on('disconnect', () => process.exit());
createBirpc<object, RemoteLanes>(
  {
    open: (...args) => open(...args).catch(rethrow),
    play: (lane, item) => lanes.get(lane)!.play(item).catch(rethrow),
    close: (lane) => lanes.get(lane)!.close().catch(rethrow),
  },
  {
    post: (data) => process.send!(data, undefined, undefined, () => {}),
    on: (take) => process.on('message', take),
  },
);
