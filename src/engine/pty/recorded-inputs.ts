// The inputs that real terminals are recorded for, each under the name that a decoder should give it.

/** A US keyboard: each character, and what Shift makes of it. */
export const SHIFTED = new Map(
  [..."`1234567890-=[]\\;',./abcdefghijklmnopqrstuvwxyz"].map((key, i) => [
    key,
    '~!@#$%^&*()_+{}|:"<>?'[i] ?? key.toUpperCase(),
  ]),
);

const NAMED = 'space enter tab backspace escape up home pagedown delete f1 f3 f5'.split(' ');
/** A scenario can press these too. They are not typed at a decoder, as they differ from those above only in a letter or a number. */
const MORE_NAMED = 'down left right end pageup insert begin f2 f4 f6 f7 f8 f9 f10 f11 f12'.split(' ');
const CHORDS = ['', 'shift+', 'ctrl+', 'alt+', 'ctrl+shift+', 'ctrl+alt+', 'alt+shift+'];
const withChords = (keys: Iterable<string>) => [...keys].flatMap((key) => CHORDS.map((chord) => chord + key));

/** Every key is recorded, so that it is known which keys send the same bytes. */
export const ALL_KEYS = [...NAMED, ...MORE_NAMED, ...SHIFTED.keys()].flatMap((key) =>
  [...CHORDS, 'ctrl+alt+shift+'].map((chord) => chord + key),
);

/** The keys that are typed at a decoder. Alt with a bracket is left out, as its bytes begin a sequence. */
export const TYPED_KEYS = [
  ...withChords(['a', '1', '/', ...NAMED]),
  ...[...'bcdefghijklmnopqrstuvwxyz[]\\6'].map((key) => `ctrl+${key}`),
];

/** The keys that are also tested for repeat and release, on terminals that report those. */
export const HELD_KEYS =
  'a shift+a ctrl+a alt+a space enter shift+enter tab backspace escape up ctrl+up home ctrl+pagedown delete f1 f3 f5'.split(
    ' ',
  );

export function partsOfKey(name: string): { action: string; modifiers: string[]; key: string } {
  const [, action = 'press', chord = '', key = ''] = /^(?:(repeat|release) )?((?:\w+\+)*)(.+)$/.exec(name)!;
  return { action, modifiers: chord.split('+').filter(Boolean), key };
}

const click = (button: string, place = '4 9') => [
  `mouse press ${button} ${place}`,
  `mouse release ${button} ${place}`,
];

/** The terminal's width, enough for the farthest click. */
export const COLUMNS = 320;
/** The last column that fits in a byte of an X10 report. */
export const LAST_X10_COLUMN = 222;

/** In an X10 report column 95 is the first byte over 127, and in a UTF-8 report the first of two bytes. */
export const GESTURES: Record<string, string[]> = {
  ...Object.fromEntries(
    ['left', 'middle', 'right', 'ctrl+left', 'alt+left'].map((button) => [
      `a click of ${button}`,
      click(button),
    ]),
  ),
  'the wheel': ['mouse press wheelup 4 9', 'mouse press wheeldown 4 9'],
  'a drag': ['mouse press left 4 9', 'mouse move left 5 12', 'mouse release left 5 12'],
  'a move': ['mouse move none 6 14'],
  'a click in the corner': click('left', '0 0'),
  ...Object.fromEntries(
    [94, 95, 162, LAST_X10_COLUMN, 300].map((x) => [`a click in column ${x}`, click('left', `4 ${x}`)]),
  ),
};

/** Many decoders have no names for these buttons. They may say nothing, but must not take one for another. */
export const RARE_GESTURES: Record<string, string[]> = {
  'the wheel sideways': ['mouse press wheelleft 4 9', 'mouse press wheelright 4 9'],
  'a click of button 8': click('button8'),
  'a click of button 9': click('button9'),
};

export const OTHER_DRAGS: Record<string, string[]> = Object.fromEntries(
  ['middle', 'right'].map((button) => [
    `a drag of ${button}`,
    [`mouse press ${button} 4 9`, `mouse move ${button} 5 12`, `mouse release ${button} 5 12`],
  ]),
);

/** All mouse events, in the order in which they are recorded. */
export const MOUSE_EVENTS = [GESTURES, OTHER_DRAGS, RARE_GESTURES].flatMap((some) =>
  Object.values(some).flat(),
);

export const PASTES = {
  'a paste': 'ab é',
  'a paste of two lines': 'a\nb',
  'a paste that holds escapes': 'a\x1b[Ab\x1b\x1b[20c',
};

export const QUERIES = {
  'device attributes': '\x1b[c',
  'secondary attributes': '\x1b[>c',
  version: '\x1b[>q',
  status: '\x1b[5n',
  cursor: '\x1b[12;40H\x1b[6n',
  'a mode': '\x1b[?2004$p',
  'synchronised output': '\x1b[?2026$p',
  'an unknown mode': '\x1b[?9876$p',
  'a colour': '\x1b]4;1;?\x1b\\',
  'a colour, ended by BEL': '\x1b]4;1;?\x07',
  'the foreground': '\x1b]10;?\x1b\\',
  'the background': '\x1b]11;?\x1b\\',
  modifyOtherKeys: '\x1b[?4m',
  'keyboard flags': '\x1b[?u',
};
