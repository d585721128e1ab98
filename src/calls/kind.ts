// Scenarios of calls: a subject that speaks the protocol makes them, and is compared with ncurses.
import { InputError } from '../files/errors.js';
import { isScenario, type Kind } from '../run/kind.js';
import { PROGRAM_TAG } from '../scenario/levels.js';
import { USUAL_KIND } from '../scenario/scenario.js';
import { dialectOf } from './applicability.js';
import type { CallsRunner } from './runner.js';
import { CALLS_VIEW } from './view.js';

/** Sweeping a terminal's keys takes as long as this many scenarios. */
const COST_OF_A_TERMINAL = 15;

const calls: Kind<CallsRunner> = {
  name: USUAL_KIND,
  module: import.meta.url,
  costOf: (job) => (isScenario(job) ? 1 : COST_OF_A_TERMINAL),
  fieldsOf: ({ tags, feature, title }) => ({
    ...(dialectOf(tags) !== 'ncurses' && { manual: dialectOf(tags) }),
    ...(tags.includes(PROGRAM_TAG) && { program: { name: feature, input: title } }),
  }),
  check(_, { mode, clock }) {
    if (mode === 'record' && clock === 'real')
      throw new InputError(
        'recordings of calls are made on the virtual clock, whose times never vary; leave out --clock real',
      );
  },
  open: async (context) => new (await import('./runner.js')).CallsRunner(context),
  view: CALLS_VIEW,
};
export default calls;
