// The Node side of the benchmarks: reader.c again, over the library or over Node's readline.
import { writeSync } from 'node:fs';
import { emitKeypressEvents } from 'node:readline';

const [, , reader, mode] = process.argv;
const END = '$';
let count = 0;

function take() {
  count++;
  if (mode === 'answer') writeSync(1, '!');
}

function finish() {
  writeSync(1, `<done ${count} ${process.resourceUsage().maxRSS}>`);
  process.exit(0);
}

if (reader === 'readline') {
  emitKeypressEvents(process.stdin.setRawMode(true));
  process.stdin.on('keypress', (text) => (text === END ? finish() : take()));
  writeSync(1, '<ready>');
} else if (reader === 'keys') {
  const { initscr, keys, noecho, raw, refresh } = await import('../../curses/index.js');
  const stdscr = initscr();
  raw();
  noecho();
  refresh();
  const events = keys(stdscr, { paste: true });
  const first = events.next();
  writeSync(1, '<ready>');
  count = (await first).value!.text.length;
  await events.next();
  finish();
} else {
  const began = performance.now();
  const { ERR, getch, initscr, keypad, noecho, raw, refresh } = await import('../../curses/index.js');
  const importMs = performance.now() - began;
  keypad(initscr(), true);
  raw();
  noecho();
  refresh();
  writeSync(1, `<import ${importMs}><ready>`);
  for (let key; (key = await getch()) !== END.charCodeAt(0) && key !== ERR;) take();
  finish();
}
