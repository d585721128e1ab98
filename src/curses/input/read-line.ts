// The line editor behind the string readers.
import {
  KEY_BACKSPACE,
  KEY_DOWN,
  KEY_ENTER,
  KEY_EOL,
  KEY_LEFT,
  KEY_RESIZE,
} from '../../terminal/key-codes.js';
import { ERR, KEY_CODE_YES, KEY_MIN, OK } from '../../terminal/keys.js';
import type { Reading } from '../ports.js';
import type { Modes } from '../screen/modes.js';
import type { Screen } from '../screen/screen.js';
import type { Window } from '../screen/window.js';
import { LineEcho } from './line-echo.js';
import { isFocus, isPaste } from './read-paste.js';

/** No line is longer, whatever limit the program gives. */
const LONGEST_LINE = 2047;
const [NEWLINE, RETURN] = [10, 13];

/** A character with the status OK, a key with KEY_CODE_YES, or ERR. */
export interface Unit {
  status: number;
  value: number;
}

type Edit = 'insert' | 'erase' | 'kill' | 'refuse' | 'finish' | 'resized';

/** Where a line's bytes or characters come from. */
export interface Keys {
  wide: boolean;
  read(screen: Screen, window: Window): Reading<Unit>;
}

const KEY_EDITS = new Map<number, Edit>([
  [KEY_DOWN, 'finish'],
  [KEY_ENTER, 'finish'],
  [KEY_LEFT, 'erase'],
  [KEY_BACKSPACE, 'erase'],
]);

/** The wide readers take KEY_EOL for kill, and only beep at a resize. */
function meaningOf({ status, value }: Unit, wide: boolean, { eraseCharacter, killCharacter }: Modes): Edit {
  if (status === KEY_CODE_YES) {
    if (value === (wide ? KEY_EOL : KEY_RESIZE)) return wide ? 'kill' : 'resized';
    return KEY_EDITS.get(value) ?? 'refuse';
  }
  if (value === NEWLINE || value === RETURN) return 'finish';
  return value === eraseCharacter ? 'erase' : value === killCharacter ? 'kill' : 'insert';
}

export function narrowKeys(readOne: (screen: Screen, window: Window) => Reading<number>): Keys {
  return {
    wide: false,
    *read(screen, window) {
      const value = yield* readOne(screen, window);
      return { status: value === ERR ? ERR : value >= KEY_MIN ? KEY_CODE_YES : OK, value };
    },
  };
}

/** A paste can neither end a line nor edit it, so its control characters become spaces. */
function unitsOfPaste({ pasted, locale }: Screen, wide: boolean): Unit[] {
  const text = pasted
    .slice(0, 2 * LONGEST_LINE)
    .replace(/[\r\n]+$/, '')
    .replace(/[\0-\x1f\x7f]/g, ' ');
  const characters = [...text].map((character) => character.codePointAt(0)!);
  const values = wide
    ? characters
    : characters.flatMap((one) => locale.encode(one) ?? [...Buffer.from(String.fromCodePoint(one))]);
  return values.map((value) => ({ status: OK, value }));
}

export function* editLine(
  screen: Screen,
  window: Window,
  limit: number,
  keys: Keys,
): Reading<{ status: number; characters: number[] }> {
  const { modes } = screen;
  const { plainLines, lineEndsAt, returnsLastKey } = screen.behaviour;
  if (plainLines && limit < 2) return { status: ERR, characters: [] };
  const room = limit < 0 && lineEndsAt !== 'the limit' ? LONGEST_LINE : Math.min(limit, LONGEST_LINE);
  const most = plainLines ? limit - 1 : room - Number(lineEndsAt !== 'down arrow');
  let last = OK;
  let pasted: Unit[] = [];
  const characters: number[] = [];
  const echo = modes.echo && !plainLines ? new LineEcho(screen, window, keys.wide) : undefined;
  const erase = () => {
    characters.pop();
    echo?.redraw(characters);
  };

  const restoreModes = modes.enterLineMode();
  // Unlike getch, the line readers refresh a pad too.
  if (window.hasChanged) screen.refresh(window);
  try {
    while (lineEndsAt !== 'the limit' || characters.length < most) {
      const unit = pasted.shift() ?? (yield* keys.read(screen, window));
      if (unit.status === KEY_CODE_YES && isPaste(screen, unit.value))
        pasted = unitsOfPaste(screen, keys.wide);
      if (unit.status === KEY_CODE_YES && (isPaste(screen, unit.value) || isFocus(screen, unit.value)))
        continue;
      if (unit.status === ERR) return { status: ERR, characters };
      last = unit.value;
      const isRefused = lineEndsAt !== 'down arrow' && unit.status === KEY_CODE_YES && last === KEY_DOWN;
      const edit = isRefused ? 'refuse' : meaningOf(unit, keys.wide, modes);
      if (plainLines && unit.status === KEY_CODE_YES && edit !== 'erase') continue;
      if (edit === 'resized') return { status: KEY_RESIZE, characters };
      if (edit === 'finish' || (lineEndsAt === 'overflow' && edit === 'insert' && characters.length >= most))
        break;

      if (edit === 'kill') while (characters.length > 0) erase();
      else if (edit === 'erase') {
        if (characters.length > 0) erase();
      } else if (edit === 'refuse' || characters.length >= most) {
        if (!plainLines) screen.beep();
      } else {
        characters.push(keys.wide ? unit.value : unit.value & 0xff);
        // A character that cannot be echoed is removed from the line.
        if (echo && !echo.add(unit.value)) erase();
      }
    }
    echo?.finish();
    return { status: returnsLastKey && !keys.wide && limit < Infinity ? last : OK, characters };
  } finally {
    if (!plainLines) window.startNextRow();
    screen.refresh(window);
    if (!restoreModes()) screen.source.interrupted = false;
  }
}
