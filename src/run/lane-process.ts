// The far side of lanes.ts: a process that holds lanes for the command's own. It ends when that does.
import { InputError } from '../files/errors.js';
import { limitV8Optimisation } from '../terminal/system/v8.js';
import type { Lane, LaneMaker, Reply, Request } from './lanes.js';

const lanes = new Map<number, Lane<unknown, unknown>>();

async function answer(request: Request): Promise<unknown> {
  if (request.method !== 'open') return lanes.get(request.lane)![request.method](request.argument);
  const maker = (await import(request.module)) as { default: LaneMaker<unknown, unknown, unknown> };
  limitV8Optimisation();
  const lane = await maker.default.open(request.argument);
  lanes.set(request.lane, lane);
  return lane.depth;
}

const send = (reply: Reply) => process.send!(reply, undefined, undefined, () => {});

process.on('disconnect', () => process.exit());
process.on('message', (request: Request) => {
  answer(request).then(
    (value) => send({ id: request.id, value }),
    (error: Error) => {
      const isOfInput = error instanceof InputError;
      send({ id: request.id, error: { text: isOfInput ? error.message : String(error.stack), isOfInput } });
    },
  );
});
