// Key decoders: a program prints the keys that it reads, and is judged by their names.
import { InputError } from '../files/errors.js';
import type { Kind } from '../run/kind.js';
import { placeOf } from '../scenario/scenario.js';
import { FOR_DECODERS } from './results.js';
import { DECODERS_VIEW } from './view.js';

/** The cost of a job, counted in scenarios of calls. Each job starts the decoder anew, so it is worth a lane of its own. */
const COST = 300;

const decoders: Kind = {
  name: 'key decoders',
  module: import.meta.url,
  costOf: () => COST,
  check(scenario, { decoder }) {
    const { actions, steps } = scenario.script;
    const step = steps[actions.findIndex(({ type }) => type === 'reports')];
    if (decoder === undefined) throw new InputError(`${placeOf(scenario, step)}: ${FOR_DECODERS}`);
  },
  open: async (context) => new (await import('./runner.js')).DecoderRunner(context),
  view: DECODERS_VIEW,
};
export default decoders;
