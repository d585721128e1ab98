// Generates runs of output from the terminals' capabilities, from sequences in common use, and from real programs' output.
import fc from 'fast-check';
import type { Description } from '../../engine/pty/description.js';
import { type Bytes, utf8 } from '../../scenario/bytes.js';
import { withoutPadding } from '../../terminal/terminfo/entry.js';
import { tparm } from '../../terminal/terminfo/parameters.js';
import type { Size } from '../../terminal/termios.js';

/** Output, or a change of the terminal's size. */
export type Piece = Bytes | Size;

export const SIZE: Size = { rows: 7, columns: 18 };

/**
 * Capabilities that are left out: input, the printer by which the screen is read, those that take a string, and the styles
 * and colour of underlines, which the model draws and xterm 379 does not have.
 */
const LEFT_OUT = /^(?:k.*|acsc|u[68]|xm|P[ES]|mc\d|Ms|Cs|tsl|TS|Smulx|Setulc)$/;

/** A space stands for ESC, · for a space, and # for a small number. */
// prettier-ignore
const COMMON = [
  ' [#E', ' [#F', ' [#`', ' [#;#f', ' [#a', ' [#e', ' [#I', ' [#Z', ' [2K', ' [1J', ' [2J', ' [g', ' [s', ' [u', ' [r', ' D',
  ' [?6h', ' [?6l', ' [20h', ' [20l', ' [?47h', ' [?47l', ' [?1047h', ' [?1047l', ' [?1048h', ' [?1048l', ' )0\x0e', '\x0f',
  ' [#m', ' [2#m', ' [3#;4#m', ' [9#;10#m', ' [38;5;##m', ' [48:5:##m', ' [38;2;#;##;#m', ' [48:2::#:#:##m', ' [#·q',
  ' ]0;title\x07', ' ]8;;http://example.org/ \\', ' ]8;; \\', ' ]11;#102030\x07', ' ]111\x07', ' [?2026h', ' [>1u', ' [>4;#m',
  ' [6n', ' [?6n', ' [c', ' [>c', ' [18t', ' [?#$p', ' [?69$p', ' [?1049$p', ' [4$p', ' [20$p', ' ]4;#;?\x07', ' ]10;?\x07', ' ]11;? \\',
  ' P$qm \\', ' P$qr \\', ' P$qs \\', ' P$q·q \\',
].map((text) => text.replaceAll(' ', '\x1b').replaceAll('·', ' '));

const WORDS = [
  'a',
  'word ',
  'two words',
  'a line that is longer than the screen',
  '\r\n',
  'é',
  'e\u0301',
  'o\x1b[1m\u0308',
  '日本',
  '😀',
  '☰',
  '⚠️',
  '👍🏽',
  '─│',
];

/** A screen that was narrowed and is widened again shows stale or uninitialised memory in xterm, so it is no reference. */
function withoutWideningAgain(pieces: Piece[]): Piece[] {
  let [columns, wasNarrowed] = [SIZE.columns, false];
  return pieces.map((piece) => {
    if (typeof piece === 'string') return piece;
    wasNarrowed ||= piece.columns < columns;
    columns = wasNarrowed ? Math.min(columns, piece.columns) : piece.columns;
    return { ...piece, columns };
  });
}

export function runsOfOutput(descriptions: Description[], realOutput: Bytes[]): fc.Arbitrary<Piece[]> {
  const capabilities = new Set(
    descriptions.flatMap((one) =>
      one.capabilities().flatMap((name) => (LEFT_OUT.test(name) ? [] : withoutPadding(one.stored(name)))),
    ),
  );
  const numbers = fc.array(fc.oneof(fc.nat(SIZE.rows), fc.nat(SIZE.columns + 2)), {
    minLength: 9,
    maxLength: 9,
  });
  const capability = fc.tuple(fc.constantFrom(...capabilities), numbers).map(([string, some]) => {
    // `sgr` takes nine switches, of which a program sets a few. The first parameter of `rep` is a character.
    if (string.includes('%p6')) return tparm(string, ...some.map((number) => Number(number < 2)));
    return tparm(string, ...(string.startsWith('%p1%c') ? some.with(0, 97 + some[0]!) : some));
  });
  const common = fc
    .tuple(fc.constantFrom(...COMMON), numbers)
    .map(([text, some]) =>
      text.replace(/#(?!102030)/g, (_, at: number) => String(some[at % some.length]! % 10)),
    );
  const slice = fc
    .tuple(
      fc.constantFrom(...realOutput.map((output) => output.split(/(?=\x1b[^\\])/))),
      fc.nat(),
      fc.nat(20),
    )
    .map(([parts, from, length]) =>
      parts.slice(from % parts.length, (from % parts.length) + length + 1).join(''),
    );
  const size = fc.record({
    rows: fc.integer({ min: 3, max: SIZE.rows + 3 }),
    columns: fc.integer({ min: 6, max: SIZE.columns + 6 }),
  });
  const piece = fc.oneof(
    { weight: 40, arbitrary: fc.constantFrom(...WORDS.map(utf8)) },
    { weight: 35, arbitrary: capability },
    { weight: 18, arbitrary: common },
    { weight: 5, arbitrary: slice },
    { weight: 2, arbitrary: size },
  );
  return fc.noBias(
    fc.array<Piece>(piece, { minLength: 10, maxLength: 50, size: 'max' }).map(withoutWideningAgain),
  );
}
