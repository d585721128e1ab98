// The moves that generated scenarios are made of. They name keys by number and gaps by timer, so that
// they still make sense when the shrinker takes away the moves around them.
import fc from 'fast-check';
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
} from '../curses/key-codes.js';
import * as masks from '../curses/mouse-masks.js';
import { type Bytes, quote, utf8 } from '../script/bytes.js';
import { FUNCTIONS } from '../script/functions.js';
import { HANDLED_SIGNALS, type HandledSignal, type TerminalEvent } from '../script/script.js';

export type Timer = 'escdelay' | 'timeout' | 'halfdelay' | 'click';
export type Gap = number | { timer: Timer; offset: number };

export type Input =
  | { type: 'bytes'; bytes: Bytes; cuts: number[] }
  | { type: 'key'; index: number; cuts: number[]; cutShort: boolean }
  | { type: 'mouse'; reports: { button: number; down: boolean; x: number }[] }
  | { type: 'event'; event: TerminalEvent };

export interface Typing {
  input: Input;
  /** Before the input, and between its parts. */
  gaps: [Gap, Gap];
}

/** In a call, WIN stands for a window and KEY for one of the terminal's key strings. */
export type Move =
  | { type: 'call'; call: string; pick: number }
  | { type: 'pass'; gap: Gap }
  | { type: 'read'; typing: Typing[]; call: string; pick: number; times: number };

export interface Plan {
  terminal: string;
  size: [rows: number, columns: number];
  stty: string;
  environment: [string, string][];
  /** Calls that open the scenario. */
  opening: string[];
  moves: Move[];
}

/** Shrinks toward the first choice. */
function weighted<Value>(...choices: [number, fc.Arbitrary<Value>][]): fc.Arbitrary<Value> {
  return fc.oneof(
    { withCrossShrink: true },
    ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })),
  );
}

const oneOf = fc.constantFrom;
const mostly = <Value>(usual: Value, weight: number, ...others: Value[]) =>
  weighted([weight, fc.constant(usual)], [1, oneOf(...others)]);
const few = <Value>(item: fc.Arbitrary<Value>, maxLength: number, minLength = 0) =>
  fc.array(item, { minLength, maxLength, size: 'max' });

function call(name: string, ...args: (string | fc.Arbitrary<string | number>)[]): fc.Arbitrary<string> {
  const arbitraries = args.map((argument) =>
    typeof argument === 'string' ? fc.constant(argument) : argument,
  );
  return fc.tuple(...arbitraries).map((values) => `${name}(${values.join(', ')})`);
}

const gap = weighted<Gap>(
  [5, fc.constant(0)],
  [2, oneOf(40, 1, 10, 250, 3000)],
  [
    4,
    fc.record({
      timer: oneOf<Timer[]>('escdelay', 'escdelay', 'timeout', 'halfdelay', 'click'),
      offset: oneOf(-1, 0, 1),
    }),
  ],
);

const TEXTS = [
  'a',
  'b',
  'z',
  ' ',
  'hello',
  'wrap me around',
  'é',
  '€',
  '日',
  '本語',
  '😀',
  '\u0301',
  'e\u0301\u0302',
].map(utf8);
const CONTROLS = [...'\r\n\t\b\x7f\x15\x1b\0\x01\x03\x04\x11\x13\x16\x17\x1a\x1c'];
const ODD = [
  '\x1b[',
  '\x1bO',
  '\x1b[A',
  '\x1b\x1b',
  '\x1ba',
  '\x1bab',
  'qq',
  '\x80',
  '\xff',
  '\xe9',
  '\xc3',
  '\xe2\x82',
  '\xc2\x85',
  '\xed\xa0\x80',
];

const bytes = weighted(
  [5, oneOf(...TEXTS)],
  [4, oneOf(...CONTROLS)],
  [2, oneOf(...ODD)],
  [1, fc.nat(255).map((byte) => String.fromCharCode(byte))],
);
const cuts = weighted<number[]>([2, fc.constant([])], [3, few(fc.nat(7), 2, 1)]);
const report = fc.record({
  button: mostly(0, 2, 1, 2, 3, 4, 8, 16, 32, 35, 64, 65, 66, 68, 128),
  down: fc.boolean(),
  x: mostly(5, 6, 6, 0, 120),
});
const clicks = fc
  .tuple(report, fc.integer({ min: 1, max: 10 }))
  .map(([first, count]) => Array.from({ length: count }, (_, i) => ({ ...first, down: i % 2 === 0 })));
const extent = (usual: number) => oneOf(usual, 1, 2, 3, 5, 10, usual + 20);

const event = weighted<TerminalEvent>(
  [
    8,
    fc.record({
      type: fc.constant('resize'),
      rows: extent(24),
      columns: extent(80).map((columns) => Math.max(2, columns)),
    }),
  ],
  [
    5,
    fc.record({
      type: fc.constant('signal'),
      signal: mostly<HandledSignal>('SIGUSR2', 4, ...HANDLED_SIGNALS),
    }),
  ],
  [1, fc.constant({ type: 'hangup' })],
);

const input = weighted<Input>(
  [10, fc.record({ type: fc.constant('bytes'), bytes, cuts })],
  [
    8,
    fc.record({
      type: fc.constant('key'),
      index: weighted([1, fc.nat(7)], [1, fc.nat(250)]),
      cuts,
      cutShort: mostly(false, 6, true),
    }),
  ],
  [2, fc.record({ type: fc.constant('mouse'), reports: weighted([1, clicks], [1, few(report, 4, 1)]) })],
  [2, fc.record({ type: fc.constant('event'), event })],
);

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
const plain = (names: string) => names.split(' ').map((name) => call(name));

/** Each with its weight. */
const OTHER_CALLS: [number, fc.Arbitrary<string>[]][] = [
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
  [1, [call('addstr', bytes.map(quote)), call('waddstr', 'WIN', bytes.map(quote))]],
];

const READ_WEIGHTS: Record<string, number> = {
  getch: 30,
  wgetch: 8,
  get_wch: 8,
  getnstr: 8,
  getn_wstr: 6,
  wgetnstr: 4,
  wgetn_wstr: 4,
};

function readCall(name: string): fc.Arbitrary<string> {
  const [, moves, windowed] = /^(mv)?(w)?/.exec(name)!;
  const limit = name.includes('getn') ? [oneOf(10, 0, 1, 3, 100, -1)] : [];
  return call(name, ...(windowed ? ['WIN'] : []), ...(moves ? [row, column] : []), ...limit);
}

export const functionOf = (text: string): string => /(\w+)\(/.exec(text)![1]!;

/** Plans that call only the given functions, one of which must read. */
export function plans(functions: readonly string[], terminals: readonly string[]): fc.Arbitrary<Plan> {
  const isOffered = (arbitrary: fc.Arbitrary<string>) =>
    functions.includes(functionOf(fc.sample(arbitrary, { seed: 0, numRuns: 1 })[0]!));
  const others = OTHER_CALLS.flatMap(([weight, calls]) =>
    calls.filter(isOffered).map((one): [number, typeof one] => [weight, one]),
  );
  const readers = [...FUNCTIONS]
    .filter(([name, { reads }]) => reads && functions.includes(name))
    .map(([name]) => name);
  const pick = fc.nat(23);

  const read = fc.record({
    type: fc.constant('read'),
    typing: few(fc.record({ input, gaps: fc.tuple(gap, gap) }), 3),
    call: weighted(
      ...readers.map((name): [number, fc.Arbitrary<string>] => [READ_WEIGHTS[name] ?? 1, readCall(name)]),
    ),
    pick,
    times: fc.integer({ min: 1, max: 3 }),
  });
  const move = weighted<Move>(
    [10, read],
    [1, fc.record({ type: fc.constant('pass'), gap })],
    ...(others.length > 0
      ? [
          [16, fc.record({ type: fc.constant('call'), call: weighted(...others), pick })] as [
            number,
            fc.Arbitrary<Move>,
          ],
        ]
      : []),
  );
  const often = (text: string, weight: number) =>
    weighted([2, fc.constant('')], [weight, fc.constant(functions.includes(functionOf(text)) ? text : '')]);

  return fc.record({
    terminal: weighted([2, fc.constant(terminals[0]!)], [3, oneOf(...terminals)]),
    size: mostly<Plan['size']>([24, 80], 4, [3, 10], [1, 5], [2, 2], [40, 120]),
    stty: mostly(
      '',
      5,
      'erase ^H',
      'iutf8',
      'kill ^A erase ^W',
      'erase undef',
      'istrip',
      '-isig -ixon',
      'noflsh',
      '-iexten',
      'intr ^A ixany',
    ),
    environment: mostly<Plan['environment']>(
      [],
      4,
      [['LC_ALL', 'C']],
      [['ESCDELAY', '25']],
      [['ESCDELAY', '50000']],
      [['ESCDELAY', 'soon']],
      [['LINES', '1']],
    ),
    opening: fc.tuple(
      often('keypad(stdscr, TRUE)', 10),
      often('noecho()', 2),
      often('timeout(2000)', 5),
      often('mousemask(ALL_MOUSE_EVENTS)', 1),
    ),
    moves: few(move, 14, 1),
  });
}
