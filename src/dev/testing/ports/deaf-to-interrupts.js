// Our library, with a cbreak that switches the terminal's signals off.
import { serve } from '../../../../dist/src/calls/subject/index.js';
import { libraryPort } from '../../../../dist/src/calls/subject/library-port.js';

await serve({
  ...libraryPort,
  observes: ['signals'],
  calls: { ...libraryPort.calls, cbreak: libraryPort.calls.raw },
});
