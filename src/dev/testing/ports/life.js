// Reads keys; or leaves curses, and then starts another program or keeps busy.
import { spawnSync } from 'node:child_process';
import * as curses from '../../../../dist/src/curses/index.js';

const way = process.argv[2];
curses.keypad(curses.initscr(), true);
curses.addstr('inside');
curses.refresh();
if (way === 'read')
  for await (const key of curses.keys(curses.stdscr, { paste: true, mouse: true }))
    if (key.name === 'q') break;
curses.endwin();
if (way !== 'read') console.log('away');
while (way === 'busy');
if (way === 'child') spawnSync('cat', { stdio: 'inherit' });
