// A small curses on process.stdin and setTimeout. With an argument its timers are 1 ms late.
import { connect } from 'node:net';
import { createInterface } from 'node:readline';

const KEYS = { '\x1bOA': 259, '\x1b[3~': 330, '\x1b[15~': 269 };
const lateness = process.argv.length - 2;
const settings = { delay: -1, half: 0, escape: 1000, keypad: false };
const unread = [];
let [held, wake] = ['', undefined];

async function nextByte(ms) {
  if (unread.length === 0 && ms !== 0) {
    let timer;
    await new Promise((resolve) => {
      wake = resolve;
      if (ms > 0) timer = setTimeout(resolve, ms + lateness);
    });
    clearTimeout(timer);
  }
  return unread.shift() ?? -1;
}

async function getch() {
  if (!held) {
    let byte = await nextByte(settings.half || settings.delay);
    if (byte !== 27 || !settings.keypad) return byte;
    for (; byte >= 0; byte = await nextByte(settings.escape)) {
      held += String.fromCharCode(byte);
      if (held in KEYS || !Object.keys(KEYS).some((key) => key.startsWith(held))) break;
    }
  }
  const code = KEYS[held] ?? held.charCodeAt(0);
  held = held in KEYS ? '' : held.slice(1);
  return code;
}

const CALLS = {
  getch,
  noecho: () => {},
  cbreak: () => void (settings.half = 0),
  keypad: (_, on) => void (settings.keypad = on),
  timeout: (ms) => void (settings.delay = ms),
  halfdelay: (tenths) => (tenths < 1 || tenths > 255 ? -1 : void (settings.half = 100 * tenths)),
  set_escdelay: (ms) => (ms < 0 ? -1 : void (settings.escape = ms)),
};

const player = connect(process.env.CURSES_CONFORMANCE_SOCKET);
player.write(`hello 1\ncalls ${Object.keys(CALLS).join(' ')}\nterminfo none\nready\n`);
for await (const line of createInterface({ input: player })) {
  const [request, name, ...args] = line.split(' ');
  if (request === 'end') break;
  if (request === 'call') player.write(`return value=${(await CALLS[name](...args.map(Number))) ?? 0}\n`);
  if (request !== 'start') continue;
  process.stdin.setRawMode(true).on('data', (chunk) => {
    unread.push(...chunk);
    wake?.();
  });
  player.write('started\n');
}
process.exit(0);
