// Logs each key's name to the file `log`. At ? it reads a line, and at q it ends.
import { appendFileSync } from 'node:fs';
import * as curses from '../../../../dist/src/curses/index.js';

const log = (line) => appendFileSync('log', `${line}\n`);
const window = curses.initscr();
curses.addstr('inside');
curses.refresh();
for await (const { type, name, text, mouse } of curses.keys(window, {
  paste: true,
  mouse: true,
  resume: true,
})) {
  if (type === 'mouse') log(`mouse ${mouse.y} ${mouse.x} ${mouse.bstate}`);
  else log(type === 'paste' ? `paste ${JSON.stringify(text)}` : name);
  if (name === '?') log(`line ${(await curses.getn_wstr(40)).text}`);
  if (name === 'q') break;
}
curses.endwin();
