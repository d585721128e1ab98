// What xterm and kitty answer to a program's questions. Fixed answers are those recorded from the real terminals.
import type { Bytes } from '../../scenario/bytes.js';
import type { Size } from '../../terminal/termios.js';
import type { TerminalModes } from './terminal-modes.js';
import { sentBy } from './terminal-recordings.js';

export interface Answering {
  modes: TerminalModes;
  size: Size;
  cursor(): [y: number, x: number];
}

/** The name of each recorded reply, by the query's command and first number. */
const FIXED: Record<string, string> = {
  c0: 'device attributes',
  '>c0': 'secondary attributes',
  '>q0': 'version',
  n5: 'status',
};

/** `command` is a control sequence without its numbers, as in `?$p`. Most have no answer. */
export function replyToControl(command: string, number: number, terminal: Answering): Bytes {
  const { modes, size } = terminal;
  const isXterm = modes.emulator === 'xterm';
  const place = () =>
    terminal
      .cursor()
      .map((at) => at + 1)
      .join(';');
  if (command === '?$p') return `\x1b[?${number};${modes.stateOf(number)}$y`;
  if (command === '$p') return `\x1b[${number};${number === 4 ? 2 - Number(modes.isInserting) : 0}$y`;
  switch (command + number) {
    case 'n6':
      return `\x1b[${place()}R`;
    case '?n6':
      return `\x1b[?${place()}${isXterm ? ';1' : ''}R`;
    case 't18':
      return `\x1b[8;${size.rows};${size.columns}t`;
    case '?m4':
      return isXterm ? `\x1b[>4;${modes.otherKeys}m` : '';
    case '=c0':
      return isXterm ? '\x1bP!|00000000\x1b\\' : '';
    case '?u0':
      return isXterm ? '' : `\x1b[?${modes.kittyFlags}u`;
    default:
      return FIXED[command + number]
        ? sentBy(modes.emulator)
            .get('reply')!
            .get(FIXED[command + number]!)!
        : '';
  }
}

/** DECRQSS. The attributes and the margins are given as they are after a reset. */
export function replyToSetting(name: string, { modes, size }: Answering): Bytes {
  const isXterm = modes.emulator === 'xterm';
  const value = new Map([
    ['m', isXterm ? '0m' : 'm'],
    ['r', `1;${size.rows}r`],
    [' q', `${modes.cursorStyle || (isXterm ? 2 : 1)} q`],
  ]).get(name);
  return `\x1bP${value ? `1$r${value}` : `0$r${isXterm ? '' : name}`}\x1b\\`;
}

/** The red, green and blue of a colour from 16 to 255: a cube of 6 by 6 by 6, and then greys. */
export function rgbOf(index: number): number[] {
  if (index >= 232) return Array<number>(3).fill(8 + 10 * (index - 232));
  return [36, 6, 1]
    .map((step) => Math.floor((index - 16) / step) % 6)
    .map((level) => level && 55 + 40 * level);
}

/** `which` is 10 for the foreground, 11 for the background, 12 for the cursor, or `4;INDEX`. */
export function replyToColour(which: string, ending: Bytes, { modes: { emulator } }: Answering): Bytes {
  const [kind, index = 0] = which.split(';').map(Number);
  if (kind === 4 ? index > 255 : !/^1[012]$/.test(which)) return '';
  const recorded =
    kind === 4
      ? sentBy(emulator).get('palette')!.get(String(index))
      : sentBy(emulator)
          .get('reply')!
          .get(kind === 11 ? 'the background' : 'the foreground');
  const colour =
    recorded?.match(/rgb:[\w/]+/)![0] ??
    `rgb:${rgbOf(index)
      .map((level) => level.toString(16).padStart(2, '0').repeat(2))
      .join('/')}`;
  return `\x1b]${which};${colour}${emulator === 'xterm' ? ending : '\x1b\\'}`;
}
