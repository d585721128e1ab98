// Our library as a subject, changed by each of its arguments.
import { libraryPort } from '../../../../dist/src/calls/subject/library-port.js';
import { serve } from '../../../../dist/src/calls/subject/index.js';

const port = { ...libraryPort, name: 'weakened', calls: { ...libraryPort.calls } };
const CHANGES = {
  'nonl-ignored': () => (port.calls.nonl = () => 0),
  'nonl-fails': () => (port.calls.nonl = () => -1),
  'nonl-crashes': () => (port.calls.nonl = () => process.exit(3)),
  'nonl-varies': () => {
    const { nonl } = port.calls;
    let count = 0;
    port.calls.nonl = () => (count++ % 2 ? 0 : nonl());
  },
  'no-call': () => delete port.calls.halfdelay,
  'no-observation': () => delete port.cursor,
  'no-clock': () => (port.virtualClock = false),
  'no-dialect': () => (port.dialects = []),
  'no-terminfo': () => (port.terminfo = 'none'),
  'no-linux': () =>
    (port.start = (start) => (start.env.TERM === 'linux' ? process.exit(1) : libraryPort.start(start))),
  'no-reuse': () => delete port.end,
  'error-at-end': () => (port.end = () => process.exit(23)),
  'signal-at-end': () => (port.end = () => process.kill(process.pid, 'SIGKILL')),
  'error-at-exit': () => process.on('exit', () => (process.exitCode = 23)),
};
for (const change of process.argv.slice(2)) CHANGES[change]();
await serve(port);
