// Our library as a key decoder. Its argument, if any, is a fault to seed or --every-mode.
import { openSync, writeSync } from 'node:fs';
import * as curses from '../../../../dist/src/curses/index.js';

const say = (line) => writeSync(out, `${line}\n`);
let [count, swallows] = [0, false];

/** Each takes a key, and gives the names to report. */
const FAULTS = {
  'home-is-end': ({ name }) => [name === 'home' ? 'end' : name],
  'loses-ctrl': ({ name }) => [name.replace('ctrl+', '')],
  'f5-vanishes': ({ name }) => (name === 'f5' ? [] : [name]),
  'delete-leaks': ({ name }) => (name === 'delete' ? ['escape', 'text [3~'] : [name]),
  'up-comes-twice': ({ name }) => (name === 'up' ? [name, name] : [name]),
  'escape-vanishes': ({ name }) => (name === 'escape' ? [] : [name]),
  'bytes-for-characters': ({ name, text }) =>
    text > '~' ? [...Buffer.from(text)].map((byte) => String.fromCharCode(byte)) : [name],
  'drops-what-waits': ({ name }) => (curses.flushinp(), [name]),
  'unknown-swallows-next': ({ name }) => {
    const swallowed = swallows;
    swallows = name === 'unknown';
    return swallowed ? [] : [name];
  },
  'paste-overflows': ({ name }) => (++count % 4096 === 0 ? [] : [name]),
  'short-timer-within-keys': ({ name, isFunctionKey }) => (isFunctionKey && curses.set_escdelay(1), [name]),
  'dies-at-first-byte': ({ name }) => (name === 'ctrl+^' ? process.exit(3) : [name]),
  'dies-at-f9': ({ name }) => (name === 'f9' ? process.exit(3) : [name]),
};
if (process.argv[2] === '--list') process.exit(void console.log(Object.keys(FAULTS).join('\n')));

const out = openSync(process.env.CURSES_CONFORMANCE_KEYS, 'a');
const PRESSES_AND_RELEASES = Object.entries(curses).reduce(
  (mask, [name, bits]) => (/^BUTTON.*(?:PRESSED|RELEASED|CTRL|ALT)$/.test(name) ? mask | bits : mask),
  0,
);
const BUTTONS = ['left', 'middle', 'right', 'wheelup', 'wheeldown'];
function mouseLine({ y, x, bstate }) {
  const chord = (bstate & curses.BUTTON_CTRL ? 'ctrl+' : '') + (bstate & curses.BUTTON_ALT ? 'alt+' : '');
  const bit = Math.log2(bstate & -bstate);
  return `mouse ${bit % 5 ? 'press' : 'release'} ${chord}${BUTTONS[Math.floor(bit / 5)]} ${y} ${x}`;
}
const plainly = ({ name, text, mouse }) => [
  mouse ? mouseLine(mouse) : name === 'paste' ? `paste ${JSON.stringify(text)}` : name,
];
const namesOf = FAULTS[process.argv[2]] ?? plainly;
const options =
  process.argv[2] === '--every-mode'
    ? { alt: true, paste: true, focus: true, mouse: PRESSES_AND_RELEASES }
    : {};
curses.keypad(curses.initscr(), true);
curses.raw();
curses.noecho();
curses.nonl();
curses.meta(null, true);
curses.mouseinterval(0);
// The loop switches its modes on before it first waits.
setImmediate(() => say('ready'));
for await (const key of curses.keys(curses.stdscr, options)) namesOf(key).forEach(say);
