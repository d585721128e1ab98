// Terminal modes in the words that oracle/export/modes.c reads.
import { FACET } from '../../scenario/facets.js';
import { applyStty, FRESH } from '../../scenario/stty.js';
import { CONTROL, INPUT, LOCAL, OUTPUT, type Termios } from '../../terminal/termios.js';

const FLAGS = Object.entries({ iflag: INPUT, oflag: OUTPUT, lflag: LOCAL }).flatMap(([field, bits]) =>
  Object.entries(bits).map(([name, bit]) => ({
    name,
    macro: name.toUpperCase(),
    field: field.charAt(0),
    valueIn: (modes: Termios) => Number((modes[field as 'iflag'] & bit) !== 0),
  })),
);

const CHARACTERS = Object.entries(CONTROL).map(([name, index]) => ({
  name,
  macro: name === 'rprnt' ? 'VREPRINT' : `V${name.toUpperCase()}`,
  field: 'c',
  valueIn: (modes: Termios) => modes.cc[index]!,
}));

export const MODE_WORDS = [...FLAGS, ...CHARACTERS];

type Word = (typeof MODE_WORDS)[number];

const spell = (words: Word[], modes: Termios) =>
  words
    .map(({ name, field, valueIn }) =>
      field === 'c' ? `${name}=${valueIn(modes)}` : valueIn(modes) ? name : `-${name}`,
    )
    .join(' ');

/** The modes that a list of stty's settings names, and no others. */
function modesNamedBy(settings: string): Word[] {
  const [low, high] = [0, -1].map((bits) =>
    applyStty(settings, { iflag: bits, oflag: bits, lflag: bits, cflag: 0, cc: FRESH.cc.map(() => bits) }),
  );
  return MODE_WORDS.filter(({ valueIn }) => valueIn(low!) === valueIn(high!));
}

export const namedModes = (settings: string): string => spell(modesNamedBy(settings), applyStty(settings));

/** Converts a terminal's complete modes from their stored spelling. */
export function wholeModes(settings: string): string {
  const modes = FACET.termios.read(settings);
  if (modes === 'hungUp') return settings;
  return spell(
    MODE_WORDS.filter(({ valueIn }) => valueIn(modes) !== valueIn(FRESH)),
    modes,
  );
}

/** The rows of the table in modes.c. A system need not have every mode. */
export const modeTable = (): string =>
  MODE_WORDS.map(
    ({ name, macro, field, valueIn }) =>
      `\n#ifdef ${macro}\n    {"${name}", '${field}', ${macro}, ${valueIn(FRESH)}},\n#endif\n`,
  )
    .join('')
    .replaceAll('\n\n', '\n');
