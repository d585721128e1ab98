// The control characters and sequences that move the cursor or change cells, as xterm performs them.
import { CHARSETS } from './charsets.js';
import type { Cursor } from './cursor.js';
import type { Grid } from './grid.js';
import { MODE, type TerminalModes } from './terminal-modes.js';

interface Display {
  grid: Grid;
  cursor: Cursor;
  modes: TerminalModes;
}

function lineFeed({ cursor, modes }: Display) {
  cursor.index(1);
  if (modes.isNewlineMode) cursor.carriageReturn();
}

export const CONTROLS: Record<string, (display: Display) => void> = {
  '\b': ({ cursor }) => cursor.moveBy(0, -1),
  '\t': ({ cursor }) => cursor.tab(1),
  '\n': lineFeed,
  '\v': lineFeed,
  '\f': lineFeed,
  '\r': ({ cursor }) => cursor.carriageReturn(),
  '\x0e': ({ cursor }) => (cursor.charsets.shift = 1),
  '\x0f': ({ cursor }) => (cursor.charsets.shift = 0),
};

/** By what follows ESC. */
export const ESCAPES: Record<string, (display: Display) => void> = {
  7: ({ cursor }) => cursor.save(),
  8: ({ cursor }) => cursor.restore(),
  D: ({ cursor }) => cursor.index(1),
  E: ({ cursor }) => (cursor.index(1), cursor.carriageReturn()),
  M: ({ cursor }) => cursor.index(-1),
  H: ({ cursor }) => cursor.tabs.changed.set(cursor.x, true),
  N: ({ cursor }) => (cursor.charsets.singleShift = 2),
  O: ({ cursor }) => (cursor.charsets.singleShift = 3),
  n: ({ cursor }) => (cursor.charsets.shift = 2),
  o: ({ cursor }) => (cursor.charsets.shift = 3),
  // HP's memory lock keeps the rows above the cursor from scrolling.
  l: ({ grid, cursor }) => cursor.y < grid.bottom && (grid.top = cursor.y),
  m: ({ grid }) => (grid.top = 0),
  '=': ({ modes }) => modes.apply('?h', [MODE.applicationKeypad]),
  '>': ({ modes }) => modes.apply('?l', [MODE.applicationKeypad]),
  // A string's terminator without a string, and the choice of UTF-8, which is always in use.
  '\\': () => {},
  '%G': () => {},
  ...Object.fromEntries(
    [...'()*+'].flatMap((opener, index) =>
      CHARSETS.map((set) => [opener + set, ({ cursor }: Display) => (cursor.charsets.sets[index] = set)]),
    ),
  ),
};

/** `count` is the first number, or 1 if that is 0 or missing. Returns false for numbers that it does not understand. */
type Command = (display: Display, count: number, numbers: number[]) => unknown;

function erase({ grid, cursor }: Display, from: number, to: number) {
  grid.fill(cursor.y, from, to);
  cursor.isAboutToWrap = false;
}

const eraseInLine: Command = (display, _, [part = 0]) => {
  const { x } = display.cursor;
  return part <= 2 && erase(display, part === 0 ? x : 0, part === 1 ? x + 1 : Infinity);
};

const eraseInDisplay: Command = (display, count, [part = 0]) => {
  const { grid, cursor } = display;
  if (part === 3) [grid.scrolledOff, grid.hasLostLines] = [[], false];
  if (part >= 3) return part === 3;
  grid.fillRows(part === 0 ? cursor.y + 1 : 0, part === 1 ? cursor.y : grid.rows);
  return eraseInLine(display, count, [part]);
};

function shiftCells({ grid, cursor }: Display, count: number) {
  if (!cursor.isBetweenSideMargins) return;
  grid.shift(cursor.y, cursor.x, count);
  cursor.isAboutToWrap = false;
}

function shiftLines({ grid, cursor }: Display, count: number) {
  if (!cursor.isWithinMargins) return;
  grid.scroll(cursor.y, count);
  cursor.carriageReturn();
}

const moveTo: Command = ({ cursor }, count, [, x]) => cursor.moveTo(count - 1, (x || 1) - 1);
const moveToColumn: Command = ({ cursor }, count) => cursor.moveTo(undefined, count - 1);

/** The first and the last row or column that two numbers name, or undefined if they enclose less than two. */
function marginsFrom([first, last]: number[], size: number): [number, number] | undefined {
  const [from, to] = [(first || 1) - 1, Math.min(last || size, size) - 1];
  return from < to ? [from, to] : undefined;
}

/** By a control sequence without its numbers. */
export const COMMANDS: Record<string, Command> = {
  A: ({ cursor }, count) => cursor.moveBy(-count, 0),
  B: ({ cursor }, count) => cursor.moveBy(count, 0),
  C: ({ cursor }, count) => cursor.moveBy(0, count),
  D: ({ cursor }, count) => cursor.moveBy(0, -count),
  E: ({ cursor }, count) => (cursor.moveBy(count, 0), cursor.carriageReturn()),
  F: ({ cursor }, count) => (cursor.moveBy(-count, 0), cursor.carriageReturn()),
  G: moveToColumn,
  '`': moveToColumn,
  H: moveTo,
  f: moveTo,
  d: ({ cursor }, count) => cursor.moveTo(count - 1, undefined),
  a: ({ cursor }, count) => cursor.moveTo(undefined, cursor.x - cursor.origin[1] + count),
  e: ({ cursor }, count) => cursor.moveTo(cursor.y - cursor.origin[0] + count, undefined),
  I: ({ cursor }, count) => cursor.tab(count),
  Z: ({ cursor }, count) => cursor.tab(-count),
  J: eraseInDisplay,
  K: eraseInLine,
  X: (display, count) => erase(display, display.cursor.x, display.cursor.x + count),
  '@': shiftCells,
  P: (display, count) => shiftCells(display, -count),
  L: (display, count) => shiftLines(display, -count),
  M: shiftLines,
  S: ({ grid }, count) => grid.scroll(grid.top, count),
  T: ({ grid }, count, numbers) => numbers.length === 1 && grid.scroll(grid.top, -count),
  b: ({ cursor }, count) => cursor.write(cursor.lastCharacter.repeat(count)),
  u: ({ cursor }) => cursor.restore(),
  g({ cursor }, _, [which = 0]) {
    if (which === 0) cursor.tabs.changed.set(cursor.x, false);
    if (which === 3) cursor.tabs = { changed: new Map(), areCleared: true };
    return which === 0 || which === 3;
  },
  r({ grid, cursor }, _, numbers) {
    const margins = marginsFrom(numbers, grid.rows);
    if (!margins) return;
    [grid.top, grid.bottom] = margins;
    cursor.moveTo(0, 0);
  },
  s({ grid, cursor, modes }, _, numbers) {
    if (!modes.isOn(MODE.sideMargins)) return cursor.save();
    const margins = marginsFrom(numbers, grid.columns);
    if (!margins) return;
    [grid.left, grid.right] = margins;
    cursor.moveTo(0, 0);
  },
};

/** What switching a private mode does besides changing the mode. */
export function switchMode({ grid, cursor }: Display, mode: number, isOn: boolean): void {
  const clear = () => eraseInDisplay({ grid, cursor } as Display, 1, [2]);
  if (mode === MODE.origin) cursor.moveTo(0, 0);
  if (mode === MODE.sideMargins && !isOn) [grid.left, grid.right] = [0, grid.columns - 1];
  if ((mode === 1048 || mode === 1049) && isOn) cursor.save();
  if (mode === 1047 && !isOn && grid.isAlternate) clear();
  if (mode === 47 || mode === 1047 || mode === 1049) grid.showAlternate(isOn);
  if (mode === 1049 && isOn) clear();
  if ((mode === 1048 || mode === 1049) && !isOn) cursor.restore();
}
