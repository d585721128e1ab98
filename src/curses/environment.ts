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

/** What a program can choose before it starts curses. */
export interface StartChoices {
  filter: boolean;
  useEnv: boolean;
  useTioctl: boolean;
  extendedNames: boolean;
}

/** LINES and COLUMNS win over the terminal, and the terminal over `fallback`, unless the program chose otherwise. */
export function screenSize(
  env: Environment,
  measured: Size | undefined,
  fallback: Size,
  choices: StartChoices,
): Size {
  const { filter, useEnv, useTioctl } = choices;
  if (!useEnv && !useTioctl) return fallback;
  const pick = (name: string, own: number | undefined, otherwise: number, followsTerminal: boolean) => {
    const given = useEnv && !followsTerminal ? integer(env[name]) : undefined;
    return [given, own].find((extent) => extent !== undefined && extent > 0) ?? otherwise;
  };
  return {
    rows: pick('LINES', filter ? 1 : measured?.rows, fallback.rows, useTioctl && !filter),
    columns: pick('COLUMNS', measured?.columns, fallback.columns, useTioctl),
  };
}

/** After the start, use_tioctl only fixes a dimension that LINES or COLUMNS sets at its current value. */
export function sizeAfterResize(
  env: Environment,
  measured: Size | undefined,
  old: Size,
  choices: StartChoices,
): Size {
  const held = (name: string, extent: number) =>
    (integer(env[name]) ?? 0) > 0 ? { [name]: String(extent) } : {};
  const pinned = choices.useTioctl && {
    ...(!choices.filter && held('LINES', old.rows)),
    ...held('COLUMNS', old.columns),
  };
  return screenSize({ ...env, ...pinned }, measured, old, { ...choices, useTioctl: false });
}

export const describedSize = (terminfo: Terminfo): Size => ({
  rows: terminfo.number('lines') || 24,
  columns: terminfo.number('cols') || 80,
});

/** The capabilities that `filter` removes, as they would move the cursor out of its row. */
const LEAVING_THE_ROW = ['clear', 'cup', 'cud1', 'cuu1', 'cud', 'cuu', 'vpa'];

/** The description, less what the program chose to do without. */
export function narrowed(terminfo: Terminfo, { filter, extendedNames }: StartChoices): Terminfo {
  if (!filter && extendedNames) return terminfo;
  const isGone = (name: string) =>
    (filter && LEAVING_THE_ROW.includes(name)) || (!extendedNames && terminfo.extendedStrings.has(name));
  return {
    ...terminfo,
    string: (name) => (isGone(name) ? undefined : terminfo.string(name)),
    extendedStrings: extendedNames ? terminfo.extendedStrings : new Map(),
  };
}

export function tabSize(terminfo: Terminfo): number {
  return terminfo.number('it') || 8;
}
