// The one table of differences: between versions of ncurses, and between ncurses and the other manuals.
// docs/oddities.md names a scenario for each.
import { DEFAULT_PATCH, type Dialect, DIALECTS } from '../terminal/dialects.js';

/** ncurses 6.2. */
const OLDEST = {
  /** The mode that the string readers force while they run. */
  lineMode: 'cbreak' as 'cbreak' | 'raw' | 'cbreak unless raw',
  cbreakSetsIsig: true,
  secondEndwinFails: false,
  /** A mask that asks only for clicks also gives KEY_MOUSE for a lone press or release. */
  reportsIngredients: true,
  /** When a combining mark joins a double-width character. Otherwise it is lost. */
  marksJoinWide: 'never' as 'never' | 'in bytes' | 'always',
  /** An SGR mouse report that names no button is a position report. Otherwise it repeats an old event's state. */
  reportsBareMotion: false,
  /** notimeout makes even an untimed read wait before it reads, so an interruption leaves no ERR in the queue. */
  notimeoutWaitsFirst: true,
  notimeoutMs: 9_999_999,
  escdelay: 1000,
  mostEscdelayFromEnvironment: Infinity,
  negativeEscdelayWaits: false,
  timeoutStepMs: 1,
  mostTimeoutMs: Infinity,
  ungetchTruncates: false,
  lineEndsAtLimit: false,
  /** An echoed backspace deletes as delch does, and an echoed function key rings the bell. */
  echoEdits: false,
  reportsResize: true,
};

export type Behaviour = typeof OLDEST;

/** Later rows win. A dialect's row is taken from its manual; no oracle has confirmed it. */
const DIFFERENCES: readonly [since: number | Dialect, Partial<Behaviour>][] = [
  [20210522, { lineMode: 'raw' }],
  [20220115, { reportsIngredients: false }],
  [20220430, { reportsBareMotion: true }],
  [20220612, { marksJoinWide: 'in bytes' }],
  [20230429, { lineMode: 'cbreak unless raw' }],
  [20230715, { marksJoinWide: 'always' }],
  [20231111, { secondEndwinFails: true }],
  [20240330, { cbreakSetsIsig: false }],
  [20240511, { mostEscdelayFromEnvironment: 30_000 }],
  [20250308, { notimeoutWaitsFirst: false }],
  ['netbsd', { escdelay: 300, negativeEscdelayWaits: true, notimeoutMs: Infinity }],
  ['netbsd', { timeoutStepMs: 100, mostTimeoutMs: 25_500, ungetchTruncates: true, lineEndsAtLimit: true }],
  ['xopen', { echoEdits: true, reportsResize: false }],
  ['svr4', { reportsResize: false }],
];

/** Where its manual is silent, a dialect does as ncurses of the given patch date does. */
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
