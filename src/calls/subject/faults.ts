// Faults of the kinds that real ports have, to be seeded into the built-in subject.
import { unknown } from '../../files/errors.js';
import * as key from '../../terminal/key-codes.js';
import { ERR, KEY_F, KEY_MAX, OK } from '../../terminal/keys.js';
import { BUTTON2_PRESSED, BUTTON2_RELEASED, REPORT_MOUSE_POSITION } from '../../terminal/mouse-masks.js';
import { getSize } from '../../terminal/system/termios.js';
import { argument, type Fault, ignored, oneWay, replaced, returned, starting, stored } from './seeding.js';

const recoded = (from: number, to: number) => returned('getch', (value) => (value === from ? to : value));
const byteOf = (character: string) => character.charCodeAt(0);
const [NEWLINE, ESC] = [10, 27];

/** The faults by name. Each is created anew for every scenario, so it may keep state. */
export const FAULTS: Record<string, Fault> = {
  // Wrong key codes
  'home-is-find': recoded(key.KEY_HOME, key.KEY_FIND),
  'f13-is-f1': recoded(KEY_F(13), KEY_F(1)),
  'f63-is-f62': recoded(KEY_F(63), KEY_F(62)),
  'backspace-is-del': recoded(key.KEY_BACKSPACE, 127),
  'enter-is-newline': recoded(key.KEY_ENTER, NEWLINE),
  'shifted-delete-is-delete': recoded(key.KEY_SDC, key.KEY_DC),
  'resize-is-err': recoded(key.KEY_RESIZE, ERR),
  'extended-keys-off-by-one': returned('getch', (value) =>
    value >= KEY_MAX && value < 600 ? value + 1 : value,
  ),
  'wide-keys-are-characters': returned('get_wch', (value) => Math.min(value, OK)),
  'mouse-counts-from-one': stored<number[]>('getmouse', ([y = 0, x = 0, state = 0]) => [y + 1, x + 1, state]),

  // Limits
  'getnstr-one-short': argument('getnstr', 0, (limit) => (limit > 0 ? limit - 1 : limit)),
  'getnstr-one-over': argument('getnstr', 0, (limit) => (limit > 0 ? limit + 1 : limit)),
  'getn_wstr-one-over': argument('getn_wstr', 0, (limit) => (limit > 0 ? limit + 1 : limit)),
  'mvwgetnstr-one-over': argument('mvwgetnstr', 3, (limit) => limit + 1),
  'getstr-stops-at-2046': replaced('getstr', ({ real }) => real.getnstr(2046)),
  'last-column-is-outside': argument('mvgetch', 1, (x) => (x === 79 ? 80 : x)),
  'last-row-is-outside': argument('mvgetch', 0, (y) => (y === 23 ? 24 : y)),
  'queue-holds-136': ({ real }) => {
    let count = 0;
    return { ungetch: (code: number) => (++count > 136 ? ERR : real.ungetch(code)) };
  },

  // Timers
  'timeout-3ms-late': argument('timeout', 0, (ms) => (ms > 0 ? ms + 3 : ms)),
  'timeout-1ms-early': argument('timeout', 0, (ms) => (ms > 1 ? ms - 1 : ms)),
  'timeout-in-tenths': argument('timeout', 0, (ms) => Math.ceil(ms / 100) * 100),
  'timeout-capped': argument('timeout', 0, (ms) => Math.min(ms, 25_500)),
  'wtimeout-in-16-bits': argument('wtimeout', 1, (ms) => (ms << 16) >> 16),
  'escdelay-1ms-late': argument('set_escdelay', 0, (ms) => (ms > 0 ? ms + 1 : ms)),
  'escdelay-capped': argument('set_escdelay', 0, (ms) => Math.min(ms, 1000)),
  'escdelay-starts-at-300': ({ real, env }) => void (env.ESCDELAY ?? real.set_escdelay(300)),
  'escdelay-ignores-environment': ({ real }) => void real.set_escdelay(1000),
  'halfdelay-a-tenth-late': argument('halfdelay', 0, (tenths) =>
    tenths > 0 && tenths < 255 ? tenths + 1 : tenths,
  ),
  'click-interval-5ms-long': ({ real }) => {
    real.mouseinterval(171);
    return { mouseinterval: (ms: number) => Number(real.mouseinterval(ms < 0 ? ms : ms + 5)) - 5 };
  },
  'keys-come-late': replaced('getch', async ({ real }) => {
    const answer = await real.getch();
    if (answer.value !== ERR) await real.napms!(50);
    return answer;
  }),
  'raw-forgets-split-keys': ({ real }) => ({
    raw() {
      real.set_escdelay(0);
      return real.raw();
    },
  }),

  // Ignored modes
  'nonl-ignored': ignored('nonl'),
  'noecho-ignored': ignored('noecho'),
  'meta-ignored': ignored('meta'),
  'notimeout-ignored': ignored('notimeout'),
  'noqiflush-ignored': ignored('noqiflush'),
  'intrflush-ignored': ignored('intrflush'),
  'scrollok-ignored': ignored('scrollok'),
  'cbreak-is-raw': replaced('cbreak', ({ real }) => real.raw()),
  'raw-is-cbreak': replaced('raw', ({ real }) => real.cbreak()),
  'keypad-is-global': ({ real, stdscr }) => ({
    keypad(window: unknown, on: boolean) {
      real.keypad(stdscr, on);
      return real.keypad(window, on);
    },
  }),
  'mousemask-takes-all': argument('mousemask', 0, (mask) => mask && mask | (REPORT_MOUSE_POSITION - 1)),

  // Options that cannot be switched back
  'keypad-stays-on': oneWay('keypad', false),
  'nodelay-stays-on': oneWay('nodelay', false),
  'notimeout-stays-on': oneWay('notimeout', false),
  'meta-stays-off': oneWay('meta', true),
  'keyok-stays-off': oneWay('keyok', true),
  'timeout-stays-set': oneWay('timeout', -1),
  'mousemask-stays-set': oneWay('mousemask', 0),
  'echo-stays-off': ignored('echo'),
  'nl-stays-off': ignored('nl'),
  'raw-stays-on': ignored('noraw'),
  'qiflush-stays-off': ignored('qiflush'),

  // Lost and extra bytes
  'nul-is-dropped': replaced('getch', async ({ real }) => {
    const answer = await real.getch();
    return answer.value === 0 ? real.getch() : answer;
  }),
  'ff-is-err': recoded(0xff, ERR),
  'byte-after-esc-is-lost': replaced('getch', async ({ real }) => {
    const answer = await real.getch();
    if (answer.value === ESC) real.flushinp();
    return answer;
  }),
  'newline-comes-twice': ({ real }) => {
    let repeated = false;
    return {
      async getch() {
        const answer = await real.getch();
        repeated = answer.value === NEWLINE && !repeated;
        if (repeated) real.ungetch(NEWLINE);
        return answer;
      },
    };
  },
  'getnstr-keeps-newline': stored<Uint8Array>('getnstr', (bytes) => Uint8Array.of(...bytes, NEWLINE)),
  'getnstr-drops-tabs': stored<Uint8Array>('getnstr', (bytes) =>
    bytes.filter((byte) => byte !== byteOf('\t')),
  ),
  'getstr-trims-blanks': stored<Uint8Array>('getstr', (bytes) =>
    bytes.subarray(0, bytes.findLastIndex((byte) => byte !== byteOf(' ')) + 1),
  ),
  'no-break-space-is-space': stored<number>('get_wch', (character) =>
    character === 0xa0 ? byteOf(' ') : character,
  ),
  'unget_wch-loses-a-letter': argument('unget_wch', 0, (character) =>
    character === 0xdf ? byteOf('s') : character,
  ),
  'release-brings-a-press': ({ real }) => ({
    getmouse() {
      const answer = real.getmouse();
      const [y, x, state] = (answer.stored ?? []) as number[];
      if (state === BUTTON2_RELEASED) real.ungetmouse!(BUTTON2_PRESSED, y, x);
      return answer;
    },
  }),
  'flushinp-ignored': ignored('flushinp'),
  'ungetch-keeps-a-byte': argument('ungetch', 0, (code) => code & 0xff),
  'get_wch-keeps-16-bits': stored<number>('get_wch', (character) => character & 0xffff),

  // Wrong results at the limits of an argument
  'halfdelay-takes-0': argument('halfdelay', 0, (tenths) => tenths || 1),
  'halfdelay-takes-256': argument('halfdelay', 0, (tenths) => Math.min(tenths, 255)),
  'halfdelay-refuses-255': argument('halfdelay', 0, (tenths) => (tenths === 255 ? 256 : tenths)),
  'escdelay-takes-negative': argument('set_escdelay', 0, (ms) => Math.max(ms, 0)),
  'escdelay-refuses-0': argument('set_escdelay', 0, (ms) => ms || -1),
  'timeout-0-waits': argument('timeout', 0, (ms) => ms || -1),
  'getnstr-0-has-no-limit': argument('getnstr', 0, (limit) => limit || -1),
  'getnstr-negative-is-0': argument('getnstr', 0, (limit) => Math.max(limit, 0)),
  'null-window-is-stdscr': ({ real, stdscr }) => ({
    wgetch: (window: unknown) => real.wgetch(window ?? stdscr),
  }),
  'keyok-never-fails': returned('keyok', () => OK),

  // Startup, job control and exit
  'fg-keeps-input': starting(({ starts }) => (starts.includes('job') ? { jobControl: 'gentle' } : {})),
  'own-handler-ignored': starting(() => ({ followResize: true })),
  'pipe-ignored': starting(({ starts }) => (starts.includes('pipe') ? { input: 1 } : {})),
  'newterm-reads-stdin': starting(({ starts }) => ({
    starts: starts.filter((start) => start !== 'newterm'),
  })),
  'locale-is-utf8': starting(({ env }) =>
    env.LOCPATH || /ISO|EUC/.test(env.LC_ALL ?? '') ? { env: { ...env, LC_ALL: 'C.UTF-8' } } : {},
  ),
  'one-cell-is-two': starting(({ env }) =>
    getSize(1)?.columns === 1 ? { env: { ...env, COLUMNS: '2' } } : {},
  ),
  'resizeterm-queues-nothing': replaced('resizeterm', ({ real }, ...size) => real.resize_term!(...size)),
  'resize_term-queues-a-key': replaced('resize_term', ({ real }, ...size) => real.resizeterm!(...size)),
  'is_term_resized-never': returned('is_term_resized', () => 0),
  'derwin-is-newwin': replaced('derwin', ({ real }, _, ...place) => real.newwin!(...place)),
  'subwin-is-derwin': replaced('subwin', ({ real }, ...args) => real.derwin!(...args)),
  'delwin-never-fails': ignored('delwin'),
  'wenclose-one-over': argument('wenclose', 1, (y) => y - 1),
  'wmouse_trafo-one-way': replaced('wmouse_trafo', ({ real }, ...args) =>
    real.wmouse_trafo!(...args.with(3, false)),
  ),
  'def_prog_mode-ignored': ignored('def_prog_mode'),
  'def_shell_mode-ignored': ignored('def_shell_mode'),
  'resetty-ignored': ignored('resetty'),
  'napms-1ms-late': argument('napms', 0, (ms) => ms + 1),
  'wgetdelay-in-tenths': returned('wgetdelay', (ms) => (ms > 0 ? ms / 100 : ms)),
  'tigetstr-lacks-extended': replaced('tigetstr', ({ real }, name) =>
    String(name) === 'kUP5' ? ERR : real.tigetstr!(name),
  ),
  'keybound-ignores-count': argument('keybound', 1, () => 0),
  'unctrl-has-7-bits': argument('unctrl', 0, (character) => character & 0x7f),
  'curs_set-ignored': replaced('curs_set', () => 1),
  'other-mouse-order': ({ real }) => {
    const waiting: unknown[] = [];
    return {
      getmouse() {
        for (let next; (next = real.getmouse()).value === OK;) waiting.push(next);
        return waiting.pop() ?? real.getmouse();
      },
    };
  },
};

/** Looks up faults from a comma-separated list of names. */
export function faultsNamed(names: string): Fault[] {
  return names.split(',').map((name) => {
    if (!Object.hasOwn(FAULTS, name)) throw unknown('fault', name, Object.keys(FAULTS));
    return FAULTS[name]!;
  });
}
