// What a generated program calls, with arguments at and around their bounds.
import fc from 'fast-check';
import { quote } from '../script/bytes.js';
import {
  KEY_BACKSPACE,
  KEY_DC,
  KEY_DOWN,
  KEY_ENTER,
  KEY_EOL,
  KEY_LEFT,
  KEY_MOUSE,
  KEY_RESIZE,
  KEY_UP,
} from '../terminal/key-codes.js';
import * as masks from '../terminal/mouse-masks.js';
import { bytes, ODD } from './any-input.js';
import { few, mostly, oneOf, weighted } from './choices.js';

function call(name: string, ...args: (string | fc.Arbitrary<string | number>)[]): fc.Arbitrary<string> {
  const arbitraries = args.map((argument) =>
    typeof argument === 'string' ? fc.constant(argument) : argument,
  );
  return fc.tuple(...arbitraries).map((values) => `${name}(${values.join(', ')})`);
}

const flag = oneOf('TRUE', 'FALSE');
const row = oneOf(0, 1, 2, 23, 24, -1);
const column = oneOf(0, 3, 7, 9, 76, 78, 79, 80, -1);
const delay = oneOf(50, 0, 1, 100, 149, 1000, 30_000, -1, -7);
const KEYS = [KEY_UP, KEY_DOWN, KEY_LEFT, KEY_BACKSPACE, KEY_DC, KEY_ENTER, KEY_EOL, KEY_MOUSE, KEY_RESIZE];
const code = weighted(
  [4, oneOf(...KEYS, 600, 601)],
  [2, oneOf(97, 13, 10, 8, 27, 127, 233, 0, -1, 256, 70_000)],
  [1, fc.nat(620)],
);
const character = oneOf(97, 10, 0, 127, 133, 233, 259, 769, 8364, 26_085, 128_512, 55_296, -1);
const sequence = weighted(
  [2, fc.constant('KEY')],
  [4, oneOf(...ODD, 'a', '\r', '', '\x1bOAx').map(quote)],
  [1, fc.constant('NULL')],
);
const mask = weighted(
  [3, oneOf(masks.ALL_MOUSE_EVENTS, -1, 0)],
  [
    2,
    few(oneOf(...Object.values(masks).slice(0, 12)), 3, 1).map((bits) =>
      bits.reduce((all, bit) => all | bit),
    ),
  ],
);
/** Rows and columns of a subwindow. */
const PART = [oneOf(1, 2, 0, 3, 30), oneOf(3, 1, 0, 5)];
/** A pad's corner, and a rectangle of the screen. */
const VIEW = [
  oneOf(0, 1, -1),
  oneOf(0, 1, 5),
  oneOf(0, 2, -1),
  oneOf(0, 4),
  oneOf(2, 0, 23, 24),
  oneOf(9, 4, 79, 80),
];
const plain = (names: string) => names.split(' ').map((name) => call(name));

/** Each with its weight. */
export const OTHER_CALLS: [number, fc.Arbitrary<string>[]][] = [
  [4, [call('keypad', 'WIN', mostly('TRUE', 3, 'FALSE')), call('getmouse'), call('timeout', delay)]],
  [
    3,
    [
      ...plain('cbreak nocbreak raw noraw echo noecho nl nonl'),
      call('set_escdelay', delay),
      call('ungetch', code),
      call('mousemask', mask),
    ],
  ],
  [2, ['nodelay', 'notimeout', 'meta', 'scrollok'].map((name) => call(name, 'WIN', flag))],
  [
    2,
    [
      call('halfdelay', oneOf(1, 3, 255, 0, 256)),
      call('wtimeout', 'WIN', delay),
      call('keyok', code, flag),
      call('flushinp'),
    ],
  ],
  [
    2,
    [
      call(
        'define_key',
        sequence,
        code.filter((key) => key !== KEY_MOUSE),
      ),
      call('w = newwin', oneOf(3, 1, 2, 0, 30, -1), oneOf(10, 1, 2, 5, 0), oneOf(0, 2, 22), oneOf(0, 4, 75)),
    ],
  ],
  [1, plain('qiflush noqiflush erasechar killchar get_escdelay is_cbreak is_echo is_nl is_raw has_mouse')],
  [1, plain('endwin isendwin refresh erase beep')],
  [
    1,
    [
      call('has_key', code),
      call('keyname', code),
      call('key_name', character),
      call('key_defined', sequence),
    ],
  ],
  [
    1,
    [
      call('unget_wch', character),
      call('ungetwch', character),
      call('intrflush', 'WIN', flag),
      call('typeahead', oneOf(-1, 0)),
    ],
  ],
  [
    1,
    [
      call('mouseinterval', oneOf(50, 0, -1, 400)),
      call('ungetmouse', mask, row, column),
      call('p = newpad', oneOf(3, 1, 0), oneOf(10, 2, 100)),
    ],
  ],
  [
    1,
    [
      call('move', row, column),
      call('wmove', 'WIN', row, column),
      call('mvwin', 'WIN', row, column),
      call('wrefresh', 'WIN'),
      call('werase', 'WIN'),
    ],
  ],
  [
    3,
    [
      call('s = derwin', 'WIN', ...PART, oneOf(0, 1, 2), oneOf(0, 2, 7)),
      call('t = subwin', 'WIN', ...PART, oneOf(2, 0, 3, 22), oneOf(4, 0, 6)),
    ],
  ],
  [
    1,
    'delwin getmaxy getmaxx is_keypad is_nodelay is_notimeout wgetdelay redrawwin'
      .split(' ')
      .map((name) => call(name, 'WIN')),
  ],
  [1, [call('wenclose', 'WIN', row, column), call('wmouse_trafo', 'WIN', row, column, flag)]],
  [
    1,
    ['resizeterm', 'resize_term', 'is_term_resized'].map((name) =>
      call(name, oneOf(24, 1, 10, 30, 0), oneOf(80, 2, 40, 100, -1)),
    ),
  ],
  [1, plain('def_prog_mode def_shell_mode reset_prog_mode reset_shell_mode savetty resetty clear')],
  [
    1,
    [
      call('napms', oneOf(50, 0, 1, 200, 40_000, -1)),
      call('curs_set', oneOf(0, 1, 2, 3)),
      call('clearok', 'WIN', flag),
    ],
  ],
  [
    1,
    [
      call('tigetstr', oneOf('"kcuu1"', '"kUP5"', '"kf0"', '"cols"', '"none"')),
      call('keybound', code, oneOf(0, 1, -1)),
      call('unctrl', oneOf(27, 97, 127, 155, 164, 233, 255, 259)),
    ],
  ],
  [1, [call('addstr', bytes.map(quote)), call('waddstr', 'WIN', bytes.map(quote))]],
  [
    1,
    [
      call('mvaddstr', row, column, bytes.map(quote)),
      call('mvwaddstr', 'WIN', row, column, bytes.map(quote)),
    ],
  ],
  [1, plain('doupdate clrtoeol erasewchar killwchar')],
  [1, ['wnoutrefresh', 'touchwin', 'wclrtoeol', 'wclear'].map((name) => call(name, 'WIN'))],
  [
    1,
    [call('leaveok', 'WIN', flag), call('wresize', 'WIN', oneOf(3, 1, 2, 30, 0), oneOf(4, 1, 2, 9, 100, -1))],
  ],
  [2, ['prefresh', 'pnoutrefresh'].map((name) => call(name, 'PAD', ...VIEW))],
];

export const BEFORE_START = [
  'filter()',
  'nofilter()',
  'use_env(FALSE)',
  'use_tioctl(TRUE)',
  'use_extended_names(FALSE)',
];

export const READ_WEIGHTS: Record<string, number> = {
  getch: 30,
  wgetch: 8,
  get_wch: 8,
  getnstr: 8,
  getn_wstr: 6,
  wgetnstr: 4,
  wgetn_wstr: 4,
};

export function readCall(name: string): fc.Arbitrary<string> {
  const [, moves, windowed] = /^(mv)?(w)?/.exec(name)!;
  const limit = name.includes('getn') ? [oneOf(10, 0, 1, 3, 100, -1)] : [];
  return call(name, ...(windowed ? ['WIN'] : []), ...(moves ? [row, column] : []), ...limit);
}
