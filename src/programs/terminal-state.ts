// The names of a terminal's modes and settings. Recordings hold these words, so changing them needs a new format.
import { TRACKINGS } from '../engine/pty/terminal-recordings.js';
import { styleOf } from '../engine/screen/pen.js';
import type { Screen } from '../engine/screen/screen.js';
import { ENCODINGS, MODE, OTHER_SCREEN } from '../engine/screen/terminal-modes.js';
import { cutShort } from '../run/verdict/difference-text.js';
import { quoteText, toText, utf8 } from '../scenario/bytes.js';
import type { TerminalState } from '../scenario/observations.js';
import { NOT_RESTORED } from './stored-text.js';

// prettier-ignore
const PRIVATE_MODES: Record<number, string> = {
  1: 'application cursor keys', 5: 'reverse video', 6: 'origin mode', 7: 'line wrapping', 12: 'blinking cursor',
  45: 'reverse wrapping', 66: 'application keypad', 69: 'side margins allowed', 1004: 'focus reports',
  1007: 'wheel as cursor keys', 1034: 'meta mode', 2004: 'bracketed paste', 2026: 'synchronized output',
};
const STANDARD_MODES: Record<number, string> = { 4: 'insert mode', 20: 'newline mode' };
// prettier-ignore
const MOUSE: Record<number, string> = {
  9: 'presses', 1000: 'clicks', 1002: 'drags', 1003: 'all motion', 1005: 'UTF-8', 1006: 'SGR', 1015: 'urxvt', 1016: 'pixels',
};
/** By DECSCUSR's number, from 1. */
const CURSOR_STYLES = ['blinking block', 'block', 'blinking underline', 'underline', 'blinking bar', 'bar'];

function entryOfMode(mode: number, isOn: boolean, isKitty: boolean): [string, string] {
  // kitty's descriptions disagree on whether its normal cursor blinks.
  if (mode === MODE.blinkingCursor && isKitty) return [NOT_RESTORED.kittyBlinking, 'on'];
  if (OTHER_SCREEN.includes(mode)) return ['alternate screen', 'on'];
  if (TRACKINGS.includes(mode)) return ['mouse tracking', `${MOUSE[mode]} (${mode})`];
  if (ENCODINGS.includes(mode)) return ['mouse encoding', `${MOUSE[mode]} (${mode})`];
  return [PRIVATE_MODES[mode] ?? `private mode ${mode}`, isOn ? 'on' : 'off'];
}

/** All that differs from a new terminal, besides its cells, its cursor's place and visibility, its title and its clipboard. */
export function stateOf({ modes, grid, cursor, window, unfinished }: Screen): TerminalState {
  // The descriptions reset the cursor to a block, and kitty's own block blinks.
  const isUsualCursor = [0, 2, modes.emulator === 'kitty' ? 1 : 2].includes(modes.cursorStyle);
  const columns = Array.from({ length: grid.columns - 1 }, (_, x) => x + 1);
  const tabStops = columns.filter((x) => cursor.hasTabStop(x));
  const { sets, shift } = cursor.charsets;
  const entries: [string, string | false | undefined][] = [
    ...modes.changed
      .filter((mode) => mode !== MODE.visibleCursor)
      .map((mode) => entryOfMode(mode, modes.isOn(mode), modes.emulator === 'kitty')),
    ...[...modes.standard].map((mode): [string, string] => [STANDARD_MODES[mode] ?? `mode ${mode}`, 'on']),
    ['modifyOtherKeys', modes.otherKeysLevel > 0 && `level ${modes.otherKeysLevel}`],
    ['kitty keyboard protocol', modes.askedKittyFlags > 0 && `flags ${modes.askedKittyFlags}`],
    ['cursor style', !isUsualCursor && CURSOR_STYLES[modes.cursorStyle - 1]],
    [
      'pen',
      [styleOf(cursor.pen), cursor.pen.attributes.includes('invisible') && 'invisible']
        .filter(Boolean)
        .join(' ')
        .replaceAll(';', '%3B'),
    ],
    ['character set', sets[shift] !== 'B' && (sets[shift] === '0' ? 'line drawing' : 'British')],
    [
      'scrolling region',
      (grid.top > 0 || grid.bottom < grid.rows - 1) && `rows ${grid.top} to ${grid.bottom}`,
    ],
    ['side margins', !grid.isFullWidth && `columns ${grid.left} to ${grid.right}`],
    [
      'tab stops',
      String(tabStops) !== String(columns.filter((x) => x % 8 === 0)) && (tabStops.join(' ') || 'none'),
    ],
    ...[...window.colours].map(([name, colour]): [string, string] => [
      typeof name === 'number' ? `colour ${name}` : `${name} colour`,
      quoteText(colour),
    ]),
    [NOT_RESTORED.iconName, window.iconName && quoteText(window.iconName)],
    [NOT_RESTORED.primarySelection, window.primarySelection && quoteText(window.primarySelection)],
    ['unfinished sequence', unfinished && quoteText(utf8(cutShort(toText(unfinished))))],
  ];
  const present = entries.filter((entry): entry is [string, string] => Boolean(entry[1]));
  return Object.fromEntries(present.sort(([a], [b]) => (a < b ? -1 : 1)));
}
