// Names for keys that are the same on every terminal, as in ctrl+shift+left. docs/decoders.md lists them.
import { KEY_CAPABILITIES } from './key-capabilities.js';
import { KEY_NAMES } from './keys.js';
import type { Terminfo } from './terminfo/entry.js';

const MODIFIERS = ['ctrl', 'alt', 'shift'] as const;
export type Modifier = (typeof MODIFIERS)[number];

export function withModifiers(name: string, modifiers: readonly string[]): string {
  const [, own = '', key] = /^((?:(?:ctrl|alt|shift)\+)*)(.+)$/su.exec(name) ?? [];
  const all = [...own.split('+'), ...modifiers];
  return [...MODIFIERS.filter((modifier) => all.includes(modifier)), key].join('+');
}

/** xterm's number for a set of modifiers. */
const modifiersOf = (number: number) =>
  (['shift', 'alt', 'ctrl'] as const).filter((_, bit) => ((number - 1) >> bit) & 1);

/** Where the name is not that of the KEY_ constant in lower case. After the first come others that are right too. */
// prettier-ignore
const NAMES: Record<string, string> = {
  kpp: 'pageup', knp: 'pagedown', kich1: 'insert', kdch1: 'delete', kbeg: 'begin', kcbt: 'shift+tab',
  kind: 'shift+down', kri: 'shift+up', kfnd: 'find home', kslt: 'select end', kll: 'll end',
  ka1: 'a1 home', ka2: 'a2 up', ka3: 'a3 pageup', kb1: 'b1 left', kb2: 'begin b2', kb3: 'b3 right',
  kc1: 'c1 end', kc2: 'c2 down', kc3: 'c3 pagedown', kp5: 'begin', kxIN: 'focusin', kxOUT: 'focusout',
  kRES: 'shift+resume', kIC: 'shift+insert', kDC: 'shift+delete', kBEG: 'shift+begin',
  kNXT: 'shift+pagedown shift+next', kPRV: 'shift+pageup shift+previous', kcbt2: 'shift+tab',
};

/** The stems of the extended capabilities, to which xterm's number is added. */
// prettier-ignore
const STEMS: Record<string, string> = {
  UP: 'up', DN: 'down', LFT: 'left', RIT: 'right', HOM: 'home', END: 'end', PRV: 'pageup', NXT: 'pagedown',
  IC: 'insert', DC: 'delete', BEG: 'begin', FND: 'find',
};

const RXVT_ENDINGS: Record<string, Modifier[]> = { $: ['shift'], '^': ['ctrl'], '@': ['ctrl', 'shift'] };

/** Names a high function key as a low one with modifiers, if its bytes say so. */
function asModifiedFunctionKey(bytes: string, terminfo: Terminfo): string | undefined {
  const [, first, number, last] = /^\x1b[[O](?:(\d+);)?(\d+)([P-S~])$/.exec(bytes) ?? [];
  const isXterm = last !== undefined && (last !== '~' || first !== undefined);
  const modifiers = isXterm ? modifiersOf(Number(number)) : RXVT_ENDINGS[bytes.slice(-1)];
  const plain = !isXterm
    ? [`${bytes.slice(0, -1)}~`]
    : last === '~'
      ? [`\x1b[${first}~`]
      : [`\x1bO${last}`, `\x1b[${last}`];
  for (let n = 1; modifiers?.length && n <= 20; n++)
    if (plain.includes(terminfo.string(`kf${n}`) ?? '')) return withModifiers(`f${n}`, modifiers);
  return undefined;
}

/** Where f13 is shift+f1, ctrl+shift+f1 is ctrl+f13 too. */
function viaOtherFunctionKeys(modified: string, terminfo: Terminfo): string[] {
  const parts = modified.split('+');
  return Array.from({ length: 51 }, (_, i) => i + 13).flatMap((number) => {
    const other = asModifiedFunctionKey(terminfo.string(`kf${number}`) ?? '', terminfo)?.split('+');
    if (!other || other.length >= parts.length || !other.every((part) => parts.includes(part))) return [];
    return withModifiers(
      `f${number}`,
      parts.filter((part) => !other.includes(part)),
    );
  });
}

function ownNames(capability: string): string[] {
  const [, stem = '', number] = /^k([A-Z]+)([2-8])?$/.exec(capability) ?? [];
  if (NAMES[capability]) return NAMES[capability].split(' ');
  if (STEMS[stem]) return [withModifiers(STEMS[stem], modifiersOf(Number(number ?? 2)))];
  const constant = KEY_NAMES.get(KEY_CAPABILITIES.get(capability) ?? -1)
    ?.replace(/^KEY_|[()]/g, '')
    .toLowerCase();
  // A capability in capitals is the shifted form of a key.
  return [constant && stem ? `shift+${constant.slice(1)}` : (constant ?? capability.toLowerCase())];
}

/** Every name that is right for a capability. The first is the one that ncurses' key code stands for. */
export function namesOfKey(capability: string, terminfo: Terminfo): string[] {
  const bytes = terminfo.string(capability) ?? '';
  const number = Number(/^kf(\d+)$/.exec(capability)?.[1] ?? 0);
  const modified = number > 12 ? asModifiedFunctionKey(bytes, terminfo) : undefined;
  // A keyboard with twelve function keys, or ten, gives the next ones with Shift.
  const shifted = [12, 10]
    .filter((count) => number > 12 && number <= 2 * count && !modified)
    .map((count) => `shift+f${number - count}`);
  // In keypad mode, the numeric keypad sends its characters 64 higher.
  const keypad = /^\x1b[O?][j-y]$/.test(bytes) ? [String.fromCharCode(bytes.charCodeAt(2) - 64)] : [];
  // A key that no keyboard has stands for a chord: Ctrl-Z for suspend, and in rxvt Ctrl-End for eol.
  const control =
    /^k(?:spd|clr|el|ed|il1|dl1)$/.test(capability) && /^[\0-\x1f]$/.test(bytes)
      ? [nameOfCharacter(bytes)]
      : [];
  const held = RXVT_ENDINGS[bytes.slice(-1)] ?? [];
  const bases = ['khome', 'kend', 'kich1', 'kdch1', 'kpp', 'knp'].filter(
    (base) => held.length > 0 && terminfo.string(base) === `${bytes.slice(0, -1)}~`,
  );
  const chords = bases.map((base) => withModifiers(ownNames(base)[0]!, held));
  return [
    ...ownNames(capability),
    ...(modified ? [modified, ...viaOtherFunctionKeys(modified, terminfo)] : []),
    ...shifted,
    ...keypad,
    ...control,
    ...chords,
  ];
}

/** The name to show for a capability: the one with its modifiers, where the bytes tell them. */
export const bestNameOfKey = (capability: string, terminfo: Terminfo): string =>
  (/^kf(?:1[3-9]|[2-6]\d)$/.test(capability) &&
    asModifiedFunctionKey(terminfo.string(capability) ?? '', terminfo)) ||
  ownNames(capability)[0]!;

const CHARACTERS: Record<string, string> = {
  '\t': 'tab',
  '\n': 'enter',
  '\r': 'enter',
  '\x1b': 'escape',
  '\x7f': 'backspace',
  ' ': 'space',
  '\0': 'ctrl+space',
};

export function nameOfCharacter(text: string): string {
  const code = text.charCodeAt(0);
  return CHARACTERS[text] ?? (code < 32 ? `ctrl+${String.fromCharCode(code + 64).toLowerCase()}` : text);
}
