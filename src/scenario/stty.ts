// Terminal modes in the words of stty(1), counted from those of a fresh Linux PTY.
import { InputError, unknown } from '../files/errors.js';
import { CONTROL, copyTermios, DISABLED, INPUT, LOCAL, OUTPUT, type Termios } from '../terminal/termios.js';

export const FRESH: Termios = {
  iflag: INPUT.icrnl | INPUT.ixon,
  oflag: OUTPUT.opost | OUTPUT.onlcr,
  // 38400 baud, CS8, CREAD
  cflag: 0o277,
  lflag:
    LOCAL.isig |
    LOCAL.icanon |
    LOCAL.echo |
    LOCAL.echoe |
    LOCAL.echok |
    LOCAL.echoctl |
    LOCAL.echoke |
    LOCAL.iexten,
  cc: Uint8Array.of(3, 28, 127, 21, 4, 0, 1, 0, 17, 19, 26, 0, 18, 15, 23, 22, 0),
};

const FLAGS = new Map(
  Object.entries({ iflag: INPUT, oflag: OUTPUT, lflag: LOCAL }).flatMap(([field, bits]) =>
    Object.entries(bits).map(
      ([name, bit]) => [name, { field: field as 'iflag' | 'oflag' | 'lflag', bit }] as const,
    ),
  ),
);
const CHARACTERS = new Map<string, number>(Object.entries(CONTROL));
const isCount = (name: string) => name === 'min' || name === 'time';

const COMBINATIONS = new Map([
  ['cbreak', '-icanon'],
  ['-cbreak', 'icanon'],
  ['cs8', ''],
  ['raw', `-${Object.keys(INPUT).join(' -')} -opost -isig -icanon min 1 time 0`],
  ['nl', '-icrnl -onlcr'],
]);

export function applyStty(settings: string, base: Termios = FRESH): Termios {
  const termios = copyTermios(base);
  const split = (text: string) => text.split(/\s+/).filter(Boolean);
  const words = split(settings).flatMap((word) => split(COMBINATIONS.get(word) ?? word));
  for (let i = 0; i < words.length; i++) {
    const word = words[i]!;
    const flag = FLAGS.get(word.replace(/^-/, ''));
    const index = CHARACTERS.get(word);
    if (index !== undefined) termios.cc[index] = parseCharacter(word, words[++i]);
    else if (!flag) throw unknown('stty setting', word, [...FLAGS.keys(), ...CHARACTERS.keys()]);
    else if (word.startsWith('-')) termios[flag.field] &= ~flag.bit;
    else termios[flag.field] |= flag.bit;
  }
  return termios;
}

function parseCharacter(name: string, word = ''): number {
  if (!isCount(name)) {
    if (word === 'undef' || word === '^-') return DISABLED;
    if (word === '^?') return 127;
    if (/^\^[@-_a-z]$/.test(word)) return word.charCodeAt(1) & 31;
    if (/^[!-~]$/.test(word)) return word.charCodeAt(0);
  }
  const value = /^0[0-7]+$/.test(word) ? parseInt(word, 8) : Number(word);
  if (/^(?:\d+|0x[\da-f]+)$/i.test(word) && value <= 255) return value;
  throw new InputError(
    `stty ${name} needs ${isCount(name) ? 'a number up to 255' : 'a character such as ^H, # or undef'}`,
  );
}

function formatCharacter(name: string, value: number): string {
  if (isCount(name)) return String(value);
  if (value === DISABLED) return 'undef';
  return value < 32 || value === 127 ? `^${String.fromCharCode(value ^ 64)}` : `0x${value.toString(16)}`;
}

/** The settings that turn a fresh PTY into this one. */
export function formatStty(termios: Termios): string {
  const words: string[] = [];
  for (const [name, { field, bit }] of FLAGS) {
    if ((termios[field] ^ FRESH[field]) & bit) words.push(termios[field] & bit ? name : `-${name}`);
  }
  for (const [name, index] of CHARACTERS) {
    if (termios.cc[index] !== FRESH.cc[index]) words.push(name, formatCharacter(name, termios.cc[index]!));
  }
  return words.join(' ');
}

/** What the oracle has after cbreak() and noecho(). A test compares this with the recordings. */
export const USUAL_TERMIOS = '-icrnl -onlcr -icanon -echo';

/** Every setting in stty's words, by its name. */
export function sttyWordsOf(termios: Termios): Map<string, string> {
  const flags = [...FLAGS].map(
    ([name, { field, bit }]) => [name, termios[field] & bit ? name : `-${name}`] as const,
  );
  const characters = [...CHARACTERS].map(
    ([name, index]) => [name, `${name} ${formatCharacter(name, termios.cc[index]!)}`] as const,
  );
  return new Map([...flags, ...characters]);
}
