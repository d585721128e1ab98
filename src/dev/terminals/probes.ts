// The queries sent to real terminals. A test compares the replies of the player's terminal with theirs.

const MODES = [1, 7, 9, 25, 47, 1000, 1002, 1003, 1004, 1005, 1006, 1015, 1016, 1047, 1049, 2004, 2026];
const STATE = `${MODES.map((mode) => `\x1b[?${mode}$p`).join('')}\x1b[?4m\x1b[?u`;
const ALL_ON = '[?1;1002;1004;1006;2004h [?7;25l [>4;2m [>5u';
/** xterm's full reset leaves some modes as they are, and each probe must start from the same state. */
const RESET = `\x1b[?${MODES.join(';')}l\x1bc\x1b[?${MODES.join(';')}s`;

/** Each is followed by a question about every mode. A space stands before each sequence but the first, for its ESC, and · for a space. */
// prettier-ignore
const SWITCHES = [
  '[m', ALL_ON, `${ALL_ON} [!p`, `${ALL_ON} c`, '[?1049h [!p', '[?1049h c',
  '[>4;1m', '[>4;2m [>4m', '[>4;2m [>m', '[>4;2m [>0;1m', '[>0;1m', '[>4;2m [>n', '[>4;2m [>4n', '[>4;2m [>0n',
  '[?9h', '[?1000h [?9h', '[?1000h [?9l', '[?1000;1002h', '[?1003h [?1000l', '[?1002h [?1000h',
  '[?1006h [?1015h', '[?1006h [?1015l', '[?1006h [?1015h [?1015l', '[?1005;1006h [?1005l', '[?1016h [?1006h',
  '[?1;2004h [?1;2004s [?1;2004l [?1;2004r', '[?1;2004s [?1;2004h [?1;2004r', '[?1000h [?1000s [?1000l [?1000r',
  '[?1006;1000s [?1006;1000h [?1006;1000r', '[?1002h [?1000s [?1000h [?1000r', '[?1004h [?1004r',
  '[?47h', '[?1049h', '[?1047h [?1049l',
  '[>1u [>3u [<u', '[>1u [<5u', '[>1u [=6;2u', '[>7u [=2;3u', '[=3u', '[>1u [?1049h', '[?1049h [>1u [?1049l',
];

// prettier-ignore
const QUESTIONS = [
  '[5;7H [6n', '[5;7Habc [6n', '[5;7H [2A [3D [6n', '[999;999H [6n', '[5;7H\r\n [6n', '[3;1H日本 [6n', '[5;7H 7 [H 8 [6n',
  '[5;7H [9G [4d [6n', '[5;7H\t\b [6n', '[5;7H [?6n', 
  '[0c', '[=c', '[>0c', '[>0q', '[18t', '[4$p', '[4h [4$p [4l', '[?12$p', '[?2027$p', '[?2048$p', '[?996n',
  ']12;?\x07', ']4;100;?\x07', ']4;240;?\x07',
  'P$qm \\', 'P$qr \\', 'P$qzz \\', 'P$q·q \\', '[3·q P$q·q \\ [0·q', '[6·q P$q·q \\ [0·q',
];

const bytesOf = (probe: string) => `\x1b${probe.replaceAll(' ', '\x1b').replaceAll('·', ' ')}`;
const nameOf = (probe: string) => JSON.stringify(probe);

/** What is written to the terminal, by the probe's name in the recording. */
export const PROBES = new Map(
  [...SWITCHES, ...QUESTIONS].map((probe, i) => [
    nameOf(probe),
    RESET + bytesOf(probe) + (i < SWITCHES.length ? STATE : ''),
  ]),
);

/** The questions about the first sixteen colours, whose answers the player's terminal gives as they were recorded. */
export const PALETTE = new Map(Array.from({ length: 16 }, (_, n) => [String(n), `\x1b]4;${n};?\x1b\\`]));
