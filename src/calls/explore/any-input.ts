// What a generated terminal does, and when.
import fc from 'fast-check';
import { utf8 } from '../../scenario/bytes.js';
import { HANDLED_SIGNALS, type HandledSignal, type TerminalEvent } from '../../scenario/events.js';
import { few, mostly, oneOf, weighted } from './choices.js';
import type { EventKind, Gap, Input, Timer } from './sketch.js';

export const gap = weighted<Gap>(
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
  ' a ',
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
export const ODD = [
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
  '\xa4\xa2',
  '\xed\xa0\x80',
];

/** Any character up to U+00FF, or a sample of each length and class beyond. The samples have had their widths since Unicode 9. */
export const codePoint = weighted(
  [3, fc.integer({ min: 0x20, max: 0xff })],
  [1, oneOf(0x100, 0x131, 0x3a9, 0x800, 0x200b, 0x3000, 0xe000, 0xfb01, 0xfeff, 0xfffd, 0x10000, 0x1f600)],
);

export const bytes = weighted(
  [5, oneOf(...TEXTS)],
  [2, codePoint.map((code) => utf8(String.fromCodePoint(code)))],
  [4, oneOf(...CONTROLS)],
  [2, oneOf(...ODD)],
  [1, fc.nat(255).map((byte) => String.fromCharCode(byte))],
);
const cuts = weighted<number[]>([2, fc.constant([])], [3, few(fc.nat(7), 2, 1)]);
const report = fc.record({
  button: mostly(0, 2, 1, 2, 3, 4, 8, 16, 32, 35, 64, 65, 66, 67, 68, 33, 34, 96, 128, 129, 131, 133),
  down: fc.boolean(),
  x: mostly(5, 6, 6, 0, 120),
});
const clicks = fc
  .tuple(report, fc.integer({ min: 1, max: 10 }))
  .map(([first, count]) => Array.from({ length: count }, (_, i) => ({ ...first, down: i % 2 === 0 })));
/** A short run of one of the three usual buttons, slow enough for each report to be read by itself. */
export const shortRun = fc.record({
  input: fc.tuple(fc.nat(2), fc.integer({ min: 1, max: 6 })).map(([button, count]): Input => ({
    type: 'mouse',
    reports: Array.from({ length: count }, (_, i) => ({ button, down: i % 2 === 0, x: 5 })),
  })),
  gaps: fc.tuple(fc.constant(0), oneOf(40, 10, 250)),
});
const extent = (usual: number) => oneOf(usual, 1, 2, 3, 5, 10, usual + 20);

const event = (one: fc.Arbitrary<TerminalEvent>) =>
  fc.record({ type: fc.constant('event' as const), event: one });

/** Each kind of event, with its weight. */
const INPUTS = {
  text: [70, fc.record({ type: fc.constant('bytes'), bytes, cuts })],
  key: [
    56,
    fc.record({
      type: fc.constant('key'),
      index: weighted([1, fc.nat(7)], [1, fc.nat(250)]),
      cuts,
      cutShort: mostly(false, 6, true),
    }),
  ],
  mouse: [
    14,
    fc.record({ type: fc.constant('mouse'), reports: weighted([1, clicks], [1, few(report, 4, 1)]) }),
  ],
  resize: [8, event(fc.record({ type: fc.constant('resize'), rows: extent(24), columns: extent(80) }))],
  signal: [
    5,
    event(
      fc.record({
        type: fc.constant('signal'),
        signal: mostly<HandledSignal>('SIGUSR2', 4, ...HANDLED_SIGNALS),
      }),
    ),
  ],
  hangup: [1, event(fc.constant({ type: 'hangup' }))],
} satisfies Record<string, [number, fc.Arbitrary<Input>]>;

export const inputOf = (kinds: readonly EventKind[]): fc.Arbitrary<Input> =>
  weighted<Input>(...kinds.map((kind) => INPUTS[kind]));
