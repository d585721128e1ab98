// Names the keys that xterm and its kin spell by rule, whether or not a description lists them.
import { nameOfCharacter, withModifiers } from './key-names.js';

// prettier-ignore
const BY_LETTER: Record<string, string> = {
  A: 'up', B: 'down', C: 'right', D: 'left', E: 'begin', F: 'end', H: 'home', P: 'f1', Q: 'f2', R: 'f3', S: 'f4', Z: 'shift+tab',
};
// prettier-ignore
const BY_NUMBER: Record<string, string> = {
  1: 'home', 2: 'insert', 3: 'delete', 4: 'end', 5: 'pageup', 6: 'pagedown', 11: 'f1', 12: 'f2', 13: 'f3', 14: 'f4',
  15: 'f5', 17: 'f6', 18: 'f7', 19: 'f8', 20: 'f9', 21: 'f10', 23: 'f11', 24: 'f12',
};
/** The modifier that each bit of xterm's parameter stands for. The fourth is Meta, which some terminals send for Alt. */
const MODIFIERS = ['shift', 'alt', 'ctrl', 'alt'];
/** From here on the kitty protocol numbers keys that are no characters. */
const PRIVATE_USE = 0xe000;

function characterKey(code: string): string | undefined {
  return Number(code) > 0 && Number(code) < PRIVATE_USE
    ? nameOfCharacter(String.fromCharCode(Number(code)))
    : undefined;
}

/** The name of a key sequence, given the bytes after its ESC. */
export function nameOfSequence(rest: string): string {
  const [, first = '', chord = '1', code = '', final = ''] =
    /^[[O](\d*)(?:;(\d+))?(?:;(\d+))?([A-Z~u])$/.exec(rest) ?? [];
  const key =
    final === 'u' || (first === '27' && code)
      ? characterKey(final === 'u' ? first : code)
      : code
        ? undefined
        : final === '~'
          ? BY_NUMBER[first]
          : ['', '1'].includes(first) && BY_LETTER[final];
  const bits = Number(chord) - 1;
  return key && bits >= 0 && bits < 16
    ? withModifiers(
        key,
        MODIFIERS.filter((_, bit) => (bits >> bit) & 1),
      )
    : 'unknown';
}
