// Our library as an old ncurses: that of 2020, with no extended capabilities, and with a resize_term that takes any size.
import { OK, use_extended_names } from '../../../../dist/src/curses/index.js';
import { serve } from '../../../../dist/src/calls/subject/index.js';
import { libraryPort } from '../../../../dist/src/calls/subject/library-port.js';

const takingAnySize = (resize) => (rows, columns) => (rows < 1 || columns < 1 ? OK : resize(rows, columns));

await serve({
  ...libraryPort,
  start(options) {
    use_extended_names(false);
    return libraryPort.start({ ...options, ncursesPatch: 20201114 });
  },
  calls: {
    ...libraryPort.calls,
    resize_term: takingAnySize(libraryPort.calls.resize_term),
    resizeterm: takingAnySize(libraryPort.calls.resizeterm),
  },
});
