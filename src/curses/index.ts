// curses input for Node, under the C names. docs/library.md is its manual.
export type { Dialect } from '../terminal/dialects.js';
export * from '../terminal/key-codes.js';
export { ERR, FALSE, KEY_CODE_YES, KEY_F, KEY_MAX, KEY_MIN, OK, TRUE } from '../terminal/keys.js';
export * from '../terminal/mouse-masks.js';
export { filter, nofilter, ripoffline, use_env, use_extended_names, use_tioctl } from './api/before-start.js';
export * from './api/key-functions.js';
export * from './api/keys.js';
export * from './api/mouse.js';
export * from './api/options.js';
export * from './api/reading.js';
export * from './api/refreshing.js';
export * from './api/resizing.js';
export * from './api/saved-modes.js';
export {
  COLS,
  delscreen,
  endwin,
  ESCDELAY,
  initscr,
  isendwin,
  LINES,
  napms,
  newterm,
  type Options,
  stdscr,
} from './api/session.js';
export type * from './api/types.js';
export * from './api/windows.js';
