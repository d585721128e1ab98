// The names of the keys that a scenario can press.
import { ALL_KEYS, SHIFTED } from '../engine/pty/recorded-inputs.js';
import { InputError, unknown } from '../files/errors.js';
import { withModifiers } from '../terminal/key-names.js';
import { KEY_NAMES } from '../terminal/keys.js';

const RECORDED = ALL_KEYS.filter((name) => !/^\w+\+./.test(name));
/** Keys that a keyboard of today lacks. They are sent as the terminal's description has them. */
const DESCRIBED = [
  ...Array.from({ length: 51 }, (_, i) => `f${i + 13}`),
  ...[...KEY_NAMES.values()]
    .map((name) => name.replace(/^KEY_/, '').toLowerCase())
    .filter((name) => /^[a-z]\w+$/.test(name)),
];
const NAMES = [...RECORDED, ...SHIFTED.values(), 'focusin', 'focusout', ...DESCRIBED];

/** Returns the key's one spelling, as in `ctrl+alt+up` for `Alt+Ctrl+Up`. */
export function parseKey(written: string): string {
  const [, chord = '', last = ''] = /^((?:[a-z]+\+)*)(.+)$/isu.exec(written) ?? [];
  const modifiers = chord.toLowerCase().split('+').filter(Boolean);
  const odd = modifiers.find((name) => !['ctrl', 'alt', 'shift'].includes(name));
  if (odd) throw unknown('modifier', odd, ['ctrl', 'alt', 'shift']);
  const isCharacter = [...last].length === 1;
  const key = isCharacter ? last : last.toLowerCase();
  if (NAMES.includes(key)) return withModifiers(key, modifiers);
  if (!isCharacter || key < '\xa1') throw unknown('key', last, NAMES);
  if (modifiers.some((name) => name !== 'alt'))
    throw new InputError(`of the modifiers, only alt goes with ${key}`);
  return withModifiers(key, modifiers);
}
