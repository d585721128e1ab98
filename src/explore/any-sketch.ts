import fc from 'fast-check';
import { FUNCTIONS } from '../script/functions.js';
import { OTHER_CALLS, READ_WEIGHTS, readCall } from './any-call.js';
import { gap, input } from './any-input.js';
import { few, mostly, oneOf, weighted } from './choices.js';
import type { Move, Sketch } from './sketch.js';

const functionOf = (text: string): string => /(\w+)\(/.exec(text)![1]!;

/** Sketches that call only the given functions, one of which must read. */
export function sketches(functions: readonly string[], terminals: readonly string[]): fc.Arbitrary<Sketch> {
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
    size: mostly<Sketch['size']>([24, 80], 4, [3, 10], [1, 5], [2, 2], [40, 120]),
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
