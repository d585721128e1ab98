import fc from 'fast-check';
import { parseCall } from '../../scenario/call.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import type { Start } from '../../scenario/script.js';
import { anyCall, BEFORE_START } from './any-call.js';
import { gap, inputOf, shortRun } from './any-input.js';
import { few, mostly, oneOf, weighted } from './choices.js';
import type { Move, Repertoire, Sketch } from './sketch.js';

const START_STATES: Start[][] = [
  ['job'],
  ['job'],
  ['winch'],
  ['winch'],
  ['newterm'],
  ['pipe'],
  ['newterm', 'pipe'],
  ['newterm', 'output-pipe'],
  ['no-sigint', 'no-sigterm'],
];

/** The functions that a run of presses and releases is played with. */
const RUN_CALLS = ['keypad', 'timeout', 'mousemask', 'mouseinterval', 'getch', 'getmouse'];

/** Generates sketches that call only the given functions, one of which must read. */
export function sketches(
  { functions, events, starts, locales }: Repertoire,
  terminals: readonly string[],
): fc.Arbitrary<Sketch> {
  const signatures = [...FUNCTIONS].filter(([name]) => functions.includes(name));
  const others = signatures
    .filter(([, one]) => !one.reads && !one.beforeStart)
    .map(([name]) => anyCall(name));
  const pick = fc.nat(23);
  const typing = fc.record({ input: inputOf(events), gaps: fc.tuple(gap, gap) });
  const reading = weighted(...signatures.filter(([, { reads }]) => reads).map(([name]) => anyCall(name)));
  const ways = START_STATES.filter((way) =>
    way.every(
      (start) =>
        starts.includes(start) && ((start !== 'job' && start !== 'no-sigint') || events.includes('signal')),
    ),
  );

  const read = fc.record({
    type: fc.constant('read'),
    typing: few(typing, 3),
    call: reading,
    pick,
    times: fc.integer({ min: 1, max: 3 }),
  });
  const run = fc.record({ type: fc.constant('run' as const), typing: shortRun, interval: oneOf(0, 166, 60) });
  const hasMouse = events.includes('mouse') && RUN_CALLS.every((name) => functions.includes(name));
  const move = weighted<Move>(
    [10, read],
    ...(hasMouse ? [[1, run] as [number, fc.Arbitrary<Move>]] : []),
    [3, fc.record({ type: fc.constant('stop'), gap, meanwhile: few(typing, 2), call: reading, pick })],
    [1, fc.record({ type: fc.constant('pass'), gap })],
    [1, fc.constant({ type: 'poll' })],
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
    weighted(
      [2, fc.constant('')],
      [weight, fc.constant(functions.includes(parseCall(text).name) ? text : '')],
    );

  return fc.record({
    terminal: weighted([2, fc.constant(terminals[0]!)], [3, oneOf(...terminals)]),
    size: mostly<Sketch['size']>([24, 80], 4, [3, 10], [1, 5], [2, 2], [40, 120], [1, 1], [3, 1]),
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
    environment: mostly<Sketch['environment']>(
      [],
      4,
      ...['C', ...locales].map((name): Sketch['environment'] => [['LC_ALL', name]]),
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
    // Most startup modes need a new process, which costs as much as ten scenarios, so they are rare.
    starts: ways.length > 0 ? mostly<Start[]>([], 14, ...ways) : fc.constant([]),
    before: weighted(
      [8, fc.constant([])],
      [1, fc.subarray(BEFORE_START.filter((text) => functions.includes(parseCall(text).name)))],
    ),
  });
}
