// Shows the name of each key that you press. q quits.
import * as curses from 'curses-conformance/curses';

function describe({ code, isFunctionKey }) {
  if (!isFunctionKey) return `${curses.key_name(code)} (character ${code})`;
  if (code === curses.KEY_RESIZE) return `KEY_RESIZE to ${curses.LINES} rows and ${curses.COLS} columns`;
  const event = code === curses.KEY_MOUSE && curses.getmouse();
  if (event) return `KEY_MOUSE at row ${event.y}, column ${event.x}, state 0x${event.bstate.toString(16)}`;
  return `${curses.keyname(code)} (key ${code})`;
}

const stdscr = curses.initscr();
curses.cbreak();
curses.noecho();
curses.keypad(stdscr, true);
curses.scrollok(stdscr, true);
curses.set_escdelay(100);
curses.mousemask(curses.ALL_MOUSE_EVENTS);
curses.addstr('Press keys to see their names. q quits.\n');

for await (const key of curses.keys()) {
  if (key.text === 'q') break;
  curses.addstr(`${describe(key)}\n`);
}
curses.endwin();
