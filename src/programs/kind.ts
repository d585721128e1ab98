// Whole programs: any terminal program is run as it is, and judged by its screen.
import type { Kind } from '../run/kind.js';
import { COMMAND_TAG } from '../scenario/levels.js';
import type { ProgramRunner } from './runner.js';
import { RECORDING_FOLDER } from './stored-text.js';
import { PROGRAMS_VIEW } from './view.js';

/** Playing a whole program takes as long as this many scenarios of calls. */
const COST = 40;

const programs: Kind<ProgramRunner> = {
  name: 'whole programs',
  module: import.meta.url,
  costOf: () => COST,
  recordingFolder: RECORDING_FOLDER,
  fieldsOf: ({ script, tags, feature, title }) => ({
    command: script.setup.command!.text,
    ...(tags.includes(COMMAND_TAG) && { program: { name: feature, input: title } }),
  }),
  open: async (context) => new (await import('./runner.js')).ProgramRunner(context),
  view: PROGRAMS_VIEW,
};
export default programs;
