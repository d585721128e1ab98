// The line editor behind the string readers.
import { KEY_BACKSPACE, KEY_DOWN, KEY_ENTER, KEY_EOL, KEY_LEFT, KEY_RESIZE } from '../key-codes.js';
import { ERR, KEY_CODE_YES, KEY_MIN, OK } from '../keys.js';
import type { Reading } from '../ports.js';
import type { Screen } from '../screen/screen.js';
import type { Window } from '../screen/window.js';
import { LineEcho } from './line-echo.js';
import { readKey } from './read-key.js';

/** No line is longer, whatever limit the program gives. */
const LONGEST_LINE = 2047;
const [NEWLINE, RETURN] = [10, 13];

/** A character with the status OK, a key with KEY_CODE_YES, or ERR. */
export interface Unit {
  status: number;
  value: number;
}

type Edit = 'insert' | 'erase' | 'kill' | 'refuse' | 'finish' | 'resized';

/** How the narrow and the wide readers differ. */
export interface Keys {
  wide: boolean;
  read(screen: Screen, window: Window): Reading<Unit>;
  meaning(unit: Unit, erase: number, kill: number): Edit;
}

const KEY_EDITS = new Map<number, Edit>([
  [KEY_DOWN, 'finish'],
  [KEY_ENTER, 'finish'],
  [KEY_LEFT, 'erase'],
  [KEY_BACKSPACE, 'erase'],
]);

export const narrowKeys: Keys = {
  wide: false,
  *read(screen, window) {
    const value = yield* readKey(screen, window);
    return { status: value === ERR ? ERR : value >= KEY_MIN ? KEY_CODE_YES : OK, value };
  },
  meaning({ status, value }, erase, kill) {
    if (status === KEY_CODE_YES) return value === KEY_RESIZE ? 'resized' : (KEY_EDITS.get(value) ?? 'refuse');
    if (value === NEWLINE || value === RETURN) return 'finish';
    return value === erase ? 'erase' : value === kill ? 'kill' : 'insert';
  },
};

/** The wide readers take KEY_EOL for kill, and only beep at a resize. */
export const wideMeaning: Keys['meaning'] = (unit, erase, kill) => {
  if (unit.status !== KEY_CODE_YES) return narrowKeys.meaning(unit, erase, kill);
  return unit.value === KEY_EOL ? 'kill' : (KEY_EDITS.get(unit.value) ?? 'refuse');
};

export function* editLine(screen: Screen, window: Window, limit: number, keys: Keys): Reading<{ status: number; characters: number[] }> {
  const { modes } = screen;
  const most = limit < 0 ? LONGEST_LINE : Math.min(limit, LONGEST_LINE);
  const characters: number[] = [];
  const echo = modes.echo ? new LineEcho(screen, window, keys.wide) : undefined;
  const erase = () => {
    characters.pop();
    echo?.redraw(characters);
  };

  const restoreModes = modes.enterLineMode();
  screen.refreshIfChanged(window);
  try {
    while (!(screen.behaviour.lineEndsAtLimit && characters.length === most)) {
      const unit = yield* keys.read(screen, window);
      if (unit.status === ERR) return { status: ERR, characters };
      const edit = keys.meaning(unit, modes.eraseCharacter, modes.killCharacter);
      if (edit === 'resized') return { status: KEY_RESIZE, characters };
      if (edit === 'finish') break;

      if (edit === 'kill') while (characters.length > 0) erase();
      else if (edit === 'erase') {
        if (characters.length > 0) erase();
      } else if (edit === 'refuse' || characters.length >= most) screen.beep();
      else {
        characters.push(keys.wide ? unit.value : unit.value & 0xff);
        // What cannot be shown is not kept.
        if (echo && !echo.add(unit.value)) erase();
      }
    }
    echo?.finish();
    return { status: OK, characters };
  } finally {
    window.startNextRow();
    screen.refresh(window);
    restoreModes();
  }
}
