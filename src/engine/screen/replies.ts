// What xterm and kitty answer to a program's questions. Fixed answers are those recorded from the real terminals.
import type { Bytes } from '../../scenario/bytes.js';
import { sentBy } from '../pty/terminal-recordings.js';
import type { Cursor } from './cursor.js';
import type { Grid } from './grid.js';
import { type Pen, SGR_NUMBERS } from './pen.js';
import { type TerminalModes } from './terminal-modes.js';

export interface Answering {
  modes: TerminalModes;
  grid: Grid;
  cursor: Cursor;
}

/** The name of each recorded reply, by the query's command and first number. */
const FIXED: Record<string, string> = {
  c0: 'device attributes',
  '>c0': 'secondary attributes',
  '>q0': 'version',
  n5: 'status',
};

/** Questions that change nothing, and that the terminal leaves unanswered unless it is named below. */
const QUESTION = /^(?:[>=]?c|\??n|\?[mu]|>q)\d+$|^t(?:1[1345689]|2[01])$/;

/** `command` is a control sequence without its numbers, as in `?$p`. Undefined if it is no question. */
export function replyToControl(
  command: string,
  number: number,
  { modes, grid, cursor }: Answering,
): Bytes | undefined {
  const isXterm = modes.emulator === 'xterm';
  const place = () => `${cursor.y - cursor.origin[0] + 1};${cursor.x - cursor.origin[1] + 1}`;
  if (command === '?$p') return `\x1b[?${number};${modes.stateOf(number)}$y`;
  if (command === '$p')
    return `\x1b[${number};${number === 4 || number === 20 ? 2 - Number(modes.standard.has(number)) : 0}$y`;
  switch (command + number) {
    case 'n6':
      return `\x1b[${place()}R`;
    case '?n6':
      return `\x1b[?${place()}${isXterm ? ';1' : ''}R`;
    case 't18':
      return `\x1b[8;${grid.rows};${grid.columns}t`;
    case '?m4':
      return isXterm ? `\x1b[>4;${modes.otherKeys}m` : '';
    case '=c0':
      return isXterm ? '\x1bP!|00000000\x1b\\' : '';
    case '?u0':
      return isXterm ? '' : `\x1b[?${modes.kittyFlags}u`;
  }
  const recorded = FIXED[command + number];
  if (recorded) return sentBy(modes.emulator).get('reply')!.get(recorded)!;
  return QUESTION.test(command + number) ? '' : undefined;
}

/** `base` is 30 for the foreground, and 40 for the background. */
function sgrOfColour(colour: string, base: number): string[] {
  if (colour.startsWith('#')) return [`${base + 8}:2::${Buffer.from(colour.slice(1), 'hex').join(':')}`];
  const index = Number(colour);
  return colour === ''
    ? []
    : [index < 16 ? `${base + (index < 8 ? index : index + 52)}` : `${base + 8}:5:${index}`];
}

const sgrOf = ({ attributes, fg, bg }: Pen) => [
  ...SGR_NUMBERS.flatMap(([name, number]) => (attributes.includes(name) ? number : [])),
  ...sgrOfColour(fg, 30),
  ...sgrOfColour(bg, 40),
];

/** DECRQSS, which asks for the sequence that would restore a setting. */
export function replyToSetting(name: string, { modes, grid, cursor }: Answering): Bytes {
  const isXterm = modes.emulator === 'xterm';
  // The odd styles blink.
  const style = modes.cursorStyle || (isXterm ? 2 : 1);
  const value = new Map([
    ['m', [...(isXterm ? [0] : []), ...sgrOf(cursor.pen)].join(';')],
    ['r', `${grid.top + 1};${grid.bottom + 1}`],
    [' q', `${isXterm ? style + (style % 2) - Number(modes.blinks) : style}`],
    ...(isXterm ? [['s', `${grid.left + 1};${grid.right + 1}`] as const, ['"p', '64;1'] as const] : []),
  ]).get(name);
  return `\x1bP${value === undefined ? `0$r${isXterm ? '' : name}` : `1$r${value}${name}`}\x1b\\`;
}
