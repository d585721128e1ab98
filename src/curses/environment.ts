// Numbers that curses takes from the environment.
import type { Environment } from '../terminal/terminfo/database.js';
import type { Terminfo } from '../terminal/terminfo/entry.js';
import type { Size } from '../terminal/termios.js';
import type { Behaviour } from './behaviour.js';

/** Written as in C: decimal, 0x for hexadecimal or a leading 0 for octal. Anything else counts as unset. */
function integer(text = ''): number | undefined {
  const [, sign, digits] = /^[ \t-\r]*([-+]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(text) ?? [];
  if (!digits) return undefined;
  const value = /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
  return value >= 2 ** 31 ? undefined : sign === '-' ? 0 - value : value;
}

export function escdelayFrom(env: Environment, behaviour: Behaviour): number {
  const value = behaviour.fixedEscdelay ? undefined : integer(env.ESCDELAY);
  if (value === undefined || (value < 0 && !behaviour.countsTenths)) return behaviour.escdelay;
  return Math.min(value, behaviour.mostEscdelayFromEnvironment);
}

/** LINES and COLUMNS win over the terminal, and the terminal over its description. */
export function screenSize(env: Environment, measured: Size | undefined, terminfo: Terminfo): Size {
  const first = (...choices: (number | undefined)[]) =>
    choices.find((choice) => choice !== undefined && choice > 0)!;
  return {
    rows: first(integer(env.LINES), measured?.rows, terminfo.number('lines'), 24),
    columns: first(integer(env.COLUMNS), measured?.columns, terminfo.number('cols'), 80),
  };
}

export function tabSize(terminfo: Terminfo): number {
  return terminfo.number('it') || 8;
}
