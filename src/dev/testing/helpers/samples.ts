// A scenario of calls and one of a whole program that between them observe every facet, with another value for each.

export const CALLS = {
  steps: [
    'the terminal sends "ab\\r"',
    'the program calls getnstr(5)',
    'the terminal has no input waiting',
    'the program has not exited',
  ],
  start: ['the program has no handler for SIGINT'],
  observed: [
    {},
    {
      ...{ returns: 'OK', with: '"ab"', after: 10, errno: 'EINTR', signals: 'SIGUSR2', bells: 1 },
      ...{ termios: '-icanon -echo', modes: 'keypad=off meta=unset mouse=off', cursor: '1, 0' },
    },
    { waiting: 'no' },
    { exit: 'has not exited' },
    { cursor: '1, 0', text: '24 rows, 0:"ab"' },
    { screen: 'cursor at 1, 0, 0:"ab"' },
  ],
  changes: [
    ...[{ returns: 'ERR' }, { returns: 'blocks' }, { with: '"ab\\s"' }, { with: undefined }],
    ...[{ after: 11 }, { after: undefined }, { errno: undefined }, { bells: 2 }, { bells: undefined }],
    ...[{ signals: 'SIGINT' }, { signals: 'SIGUSR2 SIGUSR2' }, { signals: undefined }, { cursor: '1, 1' }],
    ...[{ termios: '-icanon' }, { termios: '-icanon -echo time 1' }, { termios: 'hung up' }],
    ...[
      'keypad=on meta=unset mouse=off',
      'keypad=off meta=on mouse=off',
      'keypad=off meta=unset mouse=sgr',
    ].map((modes) => ({ modes })),
  ]
    .map((fields) => [1, fields])
    .concat([
      [2, { waiting: 'yes' }],
      [3, { exit: 'was killed by SIGINT' }],
      [4, { cursor: 'NULL' }],
      ...['24 rows, 0:"ac"', '24 rows, 1:"ab"', '23 rows, 0:"ab"', 'NULL'].map((text) => [4, { text }]),
      ...['cursor at 1, 1, 0:"ab"', 'cursor at 1, 0, blank'].map((screen) => [5, { screen }]),
    ]),
};

export const pictureOf = (row = 'ab  ', style = '0-0 bold', cursor = 'at 0, 2') =>
  `cursor ${cursor}\n0|${row}|\n1|    |\n0: ${style}`;

const LOOK = {
  ...{ termios: '-icanon -echo', modes: 'keypad=on meta=unset mouse=off' },
  ...{ exit: 'has not exited', picture: pictureOf() },
};

const CHANGES_OF_A_LOOK = [
  ...[{ termios: '-icanon' }, { termios: 'hung up' }, { bells: 1 }, { exit: 'exited with status 1' }],
  ...['keypad=off meta=unset mouse=off', 'keypad=on meta=on mouse=off', 'keypad=on meta=unset mouse=sgr'].map(
    (modes) => ({ modes }),
  ),
  ...[pictureOf('ac  '), pictureOf(undefined, '0-0 dim'), pictureOf(undefined, '0-0 bold fg=1')].map(
    (picture) => ({ picture }),
  ),
  ...[
    { title: '"a"' },
    { clipboard: '"a"' },
    { state: 'pen: bold' },
    { flashes: 1 },
    { unknown: '"\\e[1z"' },
  ],
  ...[{ stopped: 'yes' }, { children: 'SIGSEGV' }, { scrolled: 'from line 0\n0||' }],
  ...['curly-underline', 'link=a', 'overline'].map((word) => ({
    picture: pictureOf(undefined, `0-0 bold ${word}`),
  })),
  ...['at 1, 2', 'hidden'].map((cursor) => ({ picture: pictureOf(undefined, undefined, cursor) })),
];

export const PROGRAM = {
  start: ['a file "notes" holding "x"', 'the command "editor" is running'],
  steps: ['the screen shows "a"', 'the terminal has no input waiting', 'the terminal sends "q"'],
  observed: [LOOK, { waiting: 'no' }, {}, { ...LOOK, exit: 'exited with status 0' }, { file: '"x"' }],
  changes: [
    ...[0, 3].flatMap((index) => CHANGES_OF_A_LOOK.map((fields) => [index, fields])),
    [1, { waiting: 'yes' }],
    ...['"y"', 'missing', 'unreadable', 'no plain file', '40000000 bytes'].map((file) => [4, { file }]),
  ],
};
