// Cuts what a terminal sends into keys and characters, which are what the shrinker adds and takes away.
import type { Template } from '../bytes.js';
import type { Action } from '../script.js';
import { type Draft, isRead, typedBy, typing } from './drafts.js';

export type Unit = Template[number];

export const UP: Unit = { capability: 'kcuu1' };

const SEQUENCE = /\x1b(?:O[!-~]|\[M[^]{3}|\[\[?[<\d;]*[@-~])/;
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;
const UNIT = new RegExp(`${SEQUENCE.source}|${CHARACTER.source}|[^]`, 'g');

export const unitsOf = (template: Template): Unit[] =>
  template.flatMap((piece): Unit[] => (typeof piece === 'string' ? (piece.match(UNIT) ?? []) : [piece]));

/** The sorts of input. Cause ids are made from these words. `any key` is the up arrow, to which other keys are shrunk. */
export type Sort =
  | 'any key'
  | 'a key'
  | 'a mouse report'
  | 'a multibyte character'
  | 'ESC'
  | 'Return'
  | 'an upper byte'
  | 'a control character';

/** The sort of a key or character. Plain text has none, as it stands for any input. */
export function sortOf(unit: Unit): Sort | undefined {
  if (typeof unit !== 'string') return unit.capability === 'kcuu1' ? 'any key' : 'a key';
  if (/^[ -~]$/.test(unit)) return undefined;
  if (unit.length > 1 && unit.startsWith('\x1b')) return /^..[<M]/.test(unit) ? 'a mouse report' : 'a key';
  if (unit.length > 1) return 'a multibyte character';
  if (unit === '\x1b') return 'ESC';
  if (unit === '\r' || unit === '\n') return 'Return';
  return unit > '\x7f' ? 'an upper byte' : 'a control character';
}

const BUTTON = /(?<=^\x1b\[<)\d+/;

/** The code of an SGR mouse report, which holds the button, the modifiers and any motion. */
export const buttonOf = (unit: Unit) => (typeof unit === 'string' ? BUTTON.exec(unit)?.[0] : undefined);

/** An SGR mouse report as one of the first button, with no modifier or motion. */
export const withFirstButton = (unit: Unit): Unit =>
  typeof unit === 'string' ? unit.replace(BUTTON, '0') : unit;

/** Leaves out some reads, each with the input that it would seem to take. */
export function withoutReads({ setup, actions }: Draft, goes: (index: number) => boolean): Draft {
  const kept = actions.map((action) => unitsOf(typedBy(action) ?? []));
  const waiting: { list: (Unit | undefined)[]; at: number }[] = [];
  let taken = 0;
  for (const [index, action] of actions.entries()) {
    for (const at of kept[index]!.keys()) waiting.push({ list: kept[index]!, at });
    for (let more = isRead(action); more && taken < waiting.length;) {
      const { list, at } = waiting[taken++]!;
      more = isRead(action) && action.call.name.endsWith('str') && sortOf(list[at]!) !== 'Return';
      if (goes(index)) list[at] = undefined;
    }
  }
  const rest = actions.flatMap((action, index): Action[] => {
    if (typedBy(action)) return typing(action, kept[index]!.filter(Boolean));
    return isRead(action) && goes(index) ? [] : [action];
  });
  return { setup, actions: rest };
}
