// What a generated program calls, with arguments at and around their bounds.
import fc from 'fast-check';
import { quote } from '../../scenario/bytes.js';
import { type ArgumentKind, signatureOf } from '../../scenario/functions.js';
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
} from '../../terminal/key-codes.js';
import * as masks from '../../terminal/mouse-masks.js';
import { bytes, codePoint, ODD } from './any-input.js';
import { few, mostly, oneOf, weighted } from './choices.js';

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
const character = weighted(
  [1, oneOf(97, 10, 0, 127, 133, 233, 259, 769, 8364, 26_085, 128_512, 55_296, -1)],
  [1, codePoint],
);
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
const window = fc.constant('WIN');
const text = bytes.map(quote);
const screenSize = [oneOf(24, 1, 10, 30, 0), oneOf(80, 2, 40, 100, -1)];

type Argument = fc.Arbitrary<string | number>;

/** The generator for each kind of argument, for functions that ARGUMENTS does not list. */
const BY_KIND: Record<ArgumentKind, Argument> = {
  window,
  boolean: flag,
  key: code,
  character,
  mask,
  status: oneOf(0, -1),
  number: oneOf(1, 0, 2, -1, 30),
  size: oneOf(3, 1, 2, 30, 0),
  string: text,
  'string or NULL': sequence,
};

/** The functions whose bounds lie elsewhere than those of their arguments' kinds. */
const ARGUMENTS: Record<string, Argument[]> = {
  keypad: [window, mostly('TRUE', 3, 'FALSE')],
  timeout: [delay],
  wtimeout: [window, delay],
  set_escdelay: [delay],
  halfdelay: [oneOf(1, 3, 255, 0, 256)],
  napms: [oneOf(50, 0, 1, 200, 40_000, -1)],
  typeahead: [oneOf(-1, 0)],
  define_key: [sequence, code.filter((key) => key !== KEY_MOUSE)],
  keybound: [code, oneOf(0, 1, -1)],
  tigetstr: [oneOf('"kcuu1"', '"kUP5"', '"kf0"', '"cols"', '"none"')],
  unctrl: [oneOf(27, 97, 127, 155, 164, 233, 255, 259)],
  mouseinterval: [oneOf(50, 0, -1, 400)],
  ungetmouse: [mask, row, column],
  wenclose: [window, row, column],
  wmouse_trafo: [window, row, column, flag],
  newwin: [oneOf(3, 1, 2, 0, 30, -1), oneOf(10, 1, 2, 5, 0), oneOf(0, 2, 22), oneOf(0, 4, 75)],
  newpad: [oneOf(3, 1, 0), oneOf(10, 2, 100)],
  derwin: [window, ...PART, oneOf(0, 1, 2), oneOf(0, 2, 7)],
  subwin: [window, ...PART, oneOf(2, 0, 3, 22), oneOf(4, 0, 6)],
  wresize: [window, BY_KIND.size, oneOf(4, 1, 2, 9, 100, -1)],
  mvwin: [window, row, column],
  move: [row, column],
  wmove: [window, row, column],
  mvaddstr: [row, column, text],
  mvwaddstr: [window, row, column, text],
  curs_set: [oneOf(0, 1, 2, 3)],
  prefresh: [fc.constant('PAD'), ...VIEW],
  pnoutrefresh: [fc.constant('PAD'), ...VIEW],
  resizeterm: screenSize,
  resize_term: screenSize,
  is_term_resized: screenSize,
};

/** The variable that takes each kind of new window. */
const VARIABLES: Record<string, string> = { newpad: 'p', derwin: 's', subwin: 't' };

/** How often each function is generated, relative to one that is not listed. */
const WEIGHTS: [weight: number, names: string][] = [
  [30, 'getch'],
  [8, 'wgetch get_wch getnstr'],
  [6, 'getn_wstr'],
  [4, 'wgetnstr wgetn_wstr keypad getmouse timeout'],
  [3, 'cbreak nocbreak raw noraw echo noecho nl nonl set_escdelay ungetch mousemask derwin subwin'],
  [
    2,
    'nodelay notimeout meta scrollok halfdelay wtimeout keyok flushinp define_key newwin prefresh pnoutrefresh',
  ],
];

export const BEFORE_START = [
  'filter()',
  'nofilter()',
  'ripoffline(1)',
  'ripoffline(-1)',
  'use_env(FALSE)',
  'use_tioctl(TRUE)',
  'use_extended_names(FALSE)',
];

function argumentsOf(name: string): Argument[] {
  const { args, reads, limited } = signatureOf(name);
  if (!reads) return ARGUMENTS[name] ?? args.map((kind) => BY_KIND[kind]);
  return [
    ...(args[0] === 'window' ? [window] : []),
    ...(name.startsWith('mv') ? [row, column] : []),
    ...(limited ? [oneOf(10, 0, 1, 3, 100, -1)] : []),
  ];
}

/** A weight, and a generator of calls to the function as a step spells them. */
export function anyCall(name: string): [number, fc.Arbitrary<string>] {
  const [weight = 1] = WEIGHTS.find(([, names]) => names.split(' ').includes(name)) ?? [];
  const variable = signatureOf(name).createsWindow ? `${VARIABLES[name] ?? 'w'} = ` : '';
  return [weight, fc.tuple(...argumentsOf(name)).map((values) => `${variable}${name}(${values.join(', ')})`)];
}
