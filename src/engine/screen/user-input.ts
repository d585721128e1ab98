// The bytes that a terminal sends for a key, a paste or a click in its present modes, from the recordings of the real one.
import { type Bytes, toText, utf8 } from '../../scenario/bytes.js';
import type { UserEvent } from '../../scenario/events.js';
import { causeOf, ProgramError } from '../../scenario/failure.js';
import type { Position } from '../../scenario/observations.js';
import { placeOfText } from '../../scenario/wrapped-lines.js';
import { namesOfKey, withModifiers } from '../../terminal/key-names.js';
import { type Description, keysOf } from '../pty/description.js';
import { LAST_X10_COLUMN, partsOfKey, SHIFTED } from '../pty/recorded-inputs.js';
import { sentBy } from '../pty/terminal-recordings.js';
import type { Screen } from './screen.js';
import { MODE } from './terminal-modes.js';

export interface UserInput {
  bytes: Bytes;
  /** What letting go of the key or button sends, once the program has dealt with the press. */
  release?: () => Bytes;
}

/** The size of a cell in pixels, for a program that asks for the mouse's place in those. */
const CELL = { width: 6, height: 13 };

/** A character that the recorded keyboard lacks is sent as its letter `a` is. */
function recordedKey({ modes }: Screen, name: string): Bytes | undefined {
  const keyboard = sentBy(modes.emulator).get(modes.keyMode)!;
  const [, chord, character] = /^(.*?)([^\0-\x7f])$/u.exec(name) ?? [];
  if (!character) return keyboard.get(name);
  return keyboard
    .get(`${chord}a`)
    ?.replace(/a$|97/g, (part) => (part === 'a' ? utf8(character) : String(character.codePointAt(0))));
}

/** The recordings name a shifted character by its key, as in `shift+a` for `A`. */
function recordedName(name: string): string {
  const { modifiers, key } = partsOfKey(name);
  const [unshifted] = [...SHIFTED].find(([, shifted]) => shifted === key) ?? [];
  return unshifted ? withModifiers(unshifted, [...modifiers, 'shift']) : name;
}

function press(screen: Screen, description: Description, name: string): UserInput {
  const [{ modes }, key] = [screen, recordedName(name)];
  const ofFocus = sentBy(modes.emulator).get('focus')!.get(key);
  if (ofFocus) return { bytes: modes.isOn(MODE.focusReports) ? ofFocus : '' };
  const recorded = recordedKey(screen, key);
  const isRecorded = sentBy(modes.emulator).get('legacy')!.has(partsOfKey(key).key);
  const capability =
    !recorded &&
    !isRecorded &&
    keysOf(description).find((one) => namesOfKey(one, description.terminfo).includes(key));
  const bytes = capability ? description.lookUp(capability) : recorded;
  if (!bytes) throw new ProgramError(causeOf('noSuchKey', name));
  return {
    bytes: bytes === '\r' && modes.isNewlineMode ? '\r\n' : bytes,
    release: () => recordedKey(screen, `release ${key}`) ?? '',
  };
}

/** xterm sends each line's end as Enter, and a blank for a control character that could pass for a key. */
function paste({ modes }: Screen, text: Bytes): Bytes {
  const [isXterm, isBracketed] = [modes.emulator === 'xterm', modes.isOn(MODE.bracketedPaste)];
  const safe = isXterm ? text.replace(/[\0\x04\x05\b\x1b\x7f]/g, ' ') : text.replaceAll('\x1b[201~', '');
  const sent = isXterm || !isBracketed ? safe.replace(isXterm ? /\n/g : /\r?\n/g, '\r') : safe;
  return isBracketed ? `\x1b[200~${sent}\x1b[201~` : sent;
}

/** The recorded report of the left button, with another place in it. */
function mouseReport({ modes }: Screen, action: 'press' | 'release', [y, x]: Position): Bytes {
  const [tracking, encoding] = modes.mouseMode?.split('+') ?? [];
  const recordedAs = (name: string) =>
    sentBy(modes.emulator).get(`${tracking}+${name}`)?.get(`mouse ${action} left 4 9`) ?? '';
  const sgr = (row: number, column: number) => recordedAs('sgr').replace('10;5', `${column + 1};${row + 1}`);
  const start = recordedAs('x10').slice(0, -2);
  if (!start) return '';
  if (encoding === 'sgr') return sgr(y, x);
  if (encoding === '1016') return sgr(y * CELL.height, x * CELL.width);
  if (encoding === '1015') return `\x1b[${start.charCodeAt(3)};${x + 1};${y + 1}M`;
  const place = String.fromCharCode(33 + x, 33 + y);
  if (encoding === 'utf8') return start + utf8(place);
  if (Math.max(y, x) > LAST_X10_COLUMN) throw new ProgramError(causeOf('clickOutOfRange', y, x));
  return start + place;
}

function click(screen: Screen, target: Bytes | Position): UserInput {
  const place = typeof target === 'string' ? placeOfText(screen.picture().rows, toText(target)) : target;
  if (!place) throw new ProgramError(causeOf('nothingToClick', target as Bytes));
  if (place[0] >= screen.grid.rows || place[1] >= screen.grid.columns)
    throw new ProgramError(causeOf('clickOutOfRange', ...place));
  if (!screen.modes.mouseMode) throw new ProgramError(causeOf('noMouse'));
  return { bytes: mouseReport(screen, 'press', place), release: () => mouseReport(screen, 'release', place) };
}

/** Throws if the user cannot do it. */
export function inputOf(event: UserEvent, screen: Screen, description: Description): UserInput {
  if (event.type === 'paste') return { bytes: paste(screen, event.text) };
  return event.type === 'press' ? press(screen, description, event.key) : click(screen, event.target);
}
