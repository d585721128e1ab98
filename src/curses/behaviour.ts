// The one table of differences: between versions of ncurses, and between ncurses and the other manuals.
// docs/oddities.md names a scenario for each.
import { type KNOWN_CHANGES, DEFAULT_PATCH, type Dialect, DIALECTS } from '../terminal/dialects.js';

/** The behaviour of ncurses 6.2, the oldest version that the library imitates. */
const OLDEST = {
  /** The mode that the string readers force while they run. */
  lineMode: 'cbreak' as 'cbreak' | 'raw' | 'cbreak unless raw',
  cbreakSetsIsig: true,
  secondEndwinFails: false,
  /** A mask that asks only for clicks also gives KEY_MOUSE for a lone press or release, and makes no click that it does not name. */
  reportsPartsOfClicks: true,
  /** When a combining mark joins a double-width character. Otherwise it is lost. */
  marksJoinWide: 'never' as 'never' | 'in bytes' | 'always',
  /** An SGR mouse report that names no button is a position report. Otherwise it repeats an old event's state. */
  reportsBareMotion: false,
  /** notimeout makes even an untimed read wait before it reads, so an interruption leaves no ERR in the queue. */
  notimeoutWaitsFirst: true,
  notimeoutMs: 9_999_999,
  escdelay: 1000,
  mostEscdelayFromEnvironment: Infinity,
  /** Mouse events wait in the order in which they came. Otherwise the newest is taken first. */
  oldestMouseEventFirst: false,
  /** The longest line that a read in cooked mode collects. */
  cookedLine: 135,
  /** No position is in a pad that has not been shown. Otherwise a pad counts as lying at the screen's corner. */
  padsAreNowhere: false,
  /** wrefresh shows a pad where it was last shown. Otherwise it fails. */
  padsKeepTheirView: false,
  /** An SGR report of the wheel's third direction counts as a press of button 3. Otherwise it is a position report. */
  wheelHasThirdButton: true,
  longestNap: Infinity,
  /** A timeout is rounded up to tenths of a second. */
  roundsTimeouts: false,
  /** The escape timer is `escdelay` long, whatever the program or its environment says. */
  fixedEscdelay: false,
  /** The window's timeout also limits the wait for the rest of a key. */
  timeoutLimitsEscdelay: false,
  /** The terminal keeps every timer: ESCDELAY is rounded down to tenths, and half-delay is a timeout of stdscr. */
  countsTenths: false,
  /** The terminal stays in cooked mode at the start, and the kernel alone gathers lines and translates Return. */
  kernelCooks: false,
  /** The limit of getnstr counts the NUL; no mode is forced, and only Return ends the line. */
  plainLines: false,
  /** The standard keys are known from the start. has_key and keyok give OK for any key that exists. */
  fixedKeys: false,
  /** An echoed backspace deletes as delch does, and an echoed function key rings the bell and is an error. */
  echoEdits: false,
  /** With keypad on, the terminal's erase character is KEY_BACKSPACE, and is not echoed. */
  eraseIsKey: false,
  /** The key that ends a line besides Return. With `limit`, the line ends when it is full, counting the NUL. */
  lineEndsAt: 'down arrow' as 'down arrow' | 'the limit' | 'overflow',
  /** getnstr returns the last character that it read, and not OK. */
  returnsLastKey: false,
  reportsResize: true,
};

export type Behaviour = typeof OLDEST;

const ILLUMOS = { roundsTimeouts: true, fixedEscdelay: true, notimeoutMs: -1, reportsResize: false };

/** Later rows win. The rows of NetBSD, SVr4 and X/Open are what netbsd-curses, and Solaris' libcurses and libxcurses2, do. */
const DIFFERENCES: readonly [since: (typeof KNOWN_CHANGES)[number] | Dialect, Partial<Behaviour>][] = [
  [20210522, { lineMode: 'raw' }],
  [20211106, { padsKeepTheirView: true }],
  [20220115, { reportsPartsOfClicks: false }],
  [20220430, { reportsBareMotion: true }],
  [20220612, { marksJoinWide: 'in bytes' }],
  [20230429, { lineMode: 'cbreak unless raw' }],
  [20230715, { marksJoinWide: 'always' }],
  [20230917, { longestNap: 30_000 }],
  [20231111, { secondEndwinFails: true }],
  [20240217, { padsAreNowhere: true }],
  [20240330, { cbreakSetsIsig: false }],
  [20240511, { mostEscdelayFromEnvironment: 30_000 }],
  [20250308, { notimeoutWaitsFirst: false }],
  [20250913, { oldestMouseEventFirst: true, wheelHasThirdButton: false }],
  [20260516, { cookedLine: 134 }],
  [
    'netbsd',
    {
      escdelay: 300,
      roundsTimeouts: true,
      countsTenths: true,
      kernelCooks: true,
      plainLines: true,
      fixedKeys: true,
    },
  ],
  ['xopen', { ...ILLUMOS, echoEdits: true, eraseIsKey: true, lineEndsAt: 'overflow' }],
  ['svr4', { ...ILLUMOS, lineEndsAt: 'the limit', returnsLastKey: true, timeoutLimitsEscdelay: true }],
];

/** In all else a dialect does as ncurses of the given patch date does. */
export function behaviourOf(dialect: Dialect, patch: number): Behaviour {
  if (!DIALECTS.includes(dialect))
    throw new TypeError(`dialect must be one of ${DIALECTS.join(', ')}, not "${dialect}"`);
  if (!/^\d{8}$/.test(String(patch)))
    throw new TypeError(`ncursesPatch must be a date such as ${DEFAULT_PATCH}, not ${patch}`);
  const rows = DIFFERENCES.filter(([since]) =>
    typeof since === 'number' ? since <= patch : since === dialect,
  );
  return Object.assign({}, OLDEST, ...rows.map(([, changes]) => changes)) as Behaviour;
}
