// Every flag, defined once.
import { InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../files/errors.js';
import { DEFAULT_SETTINGS, type Mode, type Settings } from '../run/settings.js';
import { parseDuration } from '../scenario/duration.js';
import { LEVEL_LIMITS } from '../scenario/levels.js';

export interface Flags extends Partial<Omit<Settings, 'mode' | 'onlyBundled' | 'writesPage'>> {
  format?: string[];
  tags?: string[];
  name?: string[];
  parallel?: number;
  shard?: { index: number; total: number };
  failFast?: boolean;
  report?: string[];
  scores?: boolean;
  allFailures?: boolean;
  failedIn?: string;
  cause?: string;
  reproducers?: string;
  relink?: string;
  writeKnownFailures?: string;
  prune?: boolean;
  seed?: number;
  count?: number;
  output?: string;
  asciicast?: string;
  terminal?: string;
  list?: boolean;
  calls?: string;
  events?: string;
  timing?: string;
  inputLog?: string;
  mouse?: boolean;
  decoder?: string;
  cases?: string[];
  program?: string;
  whole?: boolean;
  all?: boolean;
  cflags?: string;
  libs?: string;
  header?: string;
  observes?: string;
  anySuccess?: boolean;
  clockLibrary?: boolean;
}

const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

const integer = (least: number, most: number) => (text: string) => {
  if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
};

function milliseconds(text: string): number {
  try {
    return parseDuration(/^\d+$/.test(text) ? `${text}ms` : text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

function shard(text: string): Flags['shard'] {
  const [index = 0, total = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (index < 1 || index > total) throw new InvalidArgumentError('Expected INDEX/TOTAL, as in 1/3.');
  return { index, total };
}

function oneOf(...choices: string[]) {
  return (text: string) => {
    if (!choices.includes(text)) throw new InvalidArgumentError(`Expected ${choices.join(' or ')}.`);
    return text;
  };
}

function filled(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It is empty.');
  return text;
}

const FLAGS: Record<
  keyof Flags,
  [usage: string, help: string, parse?: (text: string, earlier: never) => unknown]
> = {
  subject: [
    '--subject <command>',
    'a program that speaks the subject protocol (default: the built-in library)',
    filled,
  ],
  fault: ['--fault <name>', 'seed this fault, or several with commas between, into the built-in subject'],
  library: [
    '--library <path>',
    'play over this library: a folder goes first in LD_LIBRARY_PATH, or one file is preloaded',
    filled,
  ],
  path: ['--path <dir>', 'play whole programs with this folder first in PATH', filled],
  terminfo: ['--terminfo <dir>', "give the subject its terminal's description from this database", filled],
  whole: ['--whole', 'with --program: write a scenario that runs the program itself'],
  preloadClock: [
    '--preload-clock',
    'exact times; where the subject cannot be supervised, through LD_PRELOAD',
  ],
  oracle: ['--oracle <command>', "another oracle (default: one built over this machine's ncurses)", filled],
  clock: ['--clock <clock>', 'virtual (default) or real', oneOf('virtual', 'real')],
  tolerance: [
    '--tolerance <ms>',
    'how far off a time may be; 0 plays every scenario (default: 0 with a virtual clock or an adapter, else 50)',
    milliseconds,
  ],
  timeout: [
    '--timeout <ms>',
    `how long a silent program has before it counts as hung (default: ${DEFAULT_SETTINGS.timeout})`,
    milliseconds,
  ],
  recordings: ['--recordings <dir>', 'where recordings are read and written', filled],
  ncurses: [
    '--ncurses <version>',
    'which version to compare with, as in 6.5; for run, our library stands in for it',
  ],
  missing: ['--missing', 'record only what has no recording'],
  prune: ['--prune', 'remove recordings that no scenario uses'],
  knownFailures: ['--known-failures <file>', 'expected differences, each with a reason', filled],
  writeKnownFailures: [
    '--write-known-failures <file>',
    'create or update a known-failures file from this run',
    filled,
  ],
  failUnsupported: [
    '--fail-unsupported',
    'fail each scenario that is not judged, as when the subject lacks a call',
  ],
  format: ['-f, --format <type[:path]>', 'a cucumber-js format; may be repeated', repeated],
  report: ['--report <file>', 'write FILE.html, FILE.json or FILE.xml (JUnit); may be repeated', repeated],
  level: [
    '--level <level>',
    'standard, documented or all (default): play up to this level, and compare only what it fixes',
    oneOf(...LEVEL_LIMITS),
  ],
  dialect: [
    '--dialect <name>',
    'netbsd, xopen or svr4: the dialect that the subject follows',
    oneOf('netbsd', 'xopen', 'svr4'),
  ],
  calls: ['--calls <list>', 'generate only these calls, with commas between', filled],
  events: [
    '--events <list>',
    'generate only these kinds of event: text, key, mouse, resize, signal, hangup',
    filled,
  ],
  timing: ['--timing <file>', 'take the input of this timing log of script(1), and not the keyboard'],
  inputLog: [
    '--input-log <file>',
    'the input log that goes with --timing, if the timing log does not name it',
  ],
  decoder: ['--decoder <command>', 'a program that prints the keys that it reads', filled],
  program: ['--program <command>', 'run this curses program, and take down its own input calls', filled],
  all: ['--all', 'every installed terminal'],
  mouse: ['--mouse', 'capture the mouse as well'],
  baseline: ['--baseline', "the subject's own recorded behaviour, in place of ncurses'"],
  allFailures: ['--all-failures', 'show every failure, and not only the causes'],
  shrink: ['--no-shrink', 'group failures by their first difference, and play nothing more'],
  failedIn: ['--failed-in <report>', 'play only what failed in this JSON report', filled],
  cause: ['--cause <id>', 'with --failed-in: only the scenarios of the cause with this id or number', filled],
  reproducers: ['--reproducers <dir>', 'build, run and write a short C program for each cause', filled],
  relink: [
    '--relink <subject>',
    'link this subject again with its rebuilt library, as it was linked before',
    filled,
  ],
  scores: ['--scores', 'print the score of each topic and function'],
  tags: ['-t, --tags <expression>', 'only scenarios whose tags match; may be repeated', repeated],
  name: ['-n, --name <pattern>', 'only scenarios whose title matches; may be repeated', repeated],
  parallel: ['--parallel <count>', 'play this many scenarios at once', integer(0, 256)],
  shard: ['--shard <index/total>', 'play one share of the scenarios', shard],
  repeat: ['--repeat <count>', 'play each scenario this often, and fail those that vary', integer(1, 10_000)],
  cases: ['--cases <path>', 'play these feature files, and not the bundled cases; may be repeated', repeated],
  failFast: ['--fail-fast', 'stop at the first failure'],
  seed: [
    '--seed <number>',
    'the same seed gives the same scenarios (default: 1)',
    integer(-(2 ** 31), 2 ** 32 - 1),
  ],
  count: ['--count <number>', 'how many scenarios to generate (default: 1000)', integer(1, 2 ** 31 - 1)],
  output: ['-o, --output <path>', 'where to write the result', filled],
  asciicast: ['--asciicast <file>', 'take the input events of this recording, and not the keyboard'],
  terminal: ['--terminal <name>', 'the terminal to name in the scenario (default: TERM)'],
  list: ['--list', 'only list the faults'],
  cflags: ['--cflags <flags>', 'compiler flags, such as -I/path/to/include'],
  libs: ['--libs <flags>', 'linker flags, such as -L/path -lmycurses'],
  header: ['--header <name>', 'the header to include (default: curses.h)'],
  observes: [
    '--observes <list>',
    'the effects to compare, with commas between, or none (default: those that work)',
  ],
  anySuccess: ['--any-success', 'count any status but ERR as OK'],
  clockLibrary: ['--clock-library', 'the virtual clock as a library for LD_PRELOAD, in place of the oracle'],
};

export const GROUPS = {
  subject: ['subject', 'fault', 'preloadClock'],
  oracle: ['oracle'],
  substitute: ['library', 'path', 'terminfo'],
  timing: ['clock', 'tolerance', 'timeout'],
  selection: ['tags', 'name', 'parallel', 'shard', 'failFast'],
  gate: [
    'knownFailures',
    'writeKnownFailures',
    'failUnsupported',
    'level',
    'scores',
    'allFailures',
    'repeat',
  ],
  mending: ['shrink', 'failedIn', 'cause', 'reproducers'],
} as const satisfies Record<string, (keyof Flags)[]>;

/** The headings of a command's help, by who needs the flags. Other flags come under the command's own heading. */
export const HEADINGS: Record<string, (keyof Flags)[]> = {
  'For a port or a binding:': ['subject', 'ncurses', 'baseline', 'scores', 'reproducers'],
  'For a packager:': ['library', 'terminfo', 'path'],
  'Choosing scenarios:': ['tags', 'name', 'level', 'failedIn', 'cause'],
  'Reading the result:': ['report', 'allFailures', 'shrink', 'format', 'failFast'],
  'For CI:': [
    'knownFailures',
    'writeKnownFailures',
    'failUnsupported',
    'recordings',
    'shard',
    'parallel',
    'repeat',
  ],
  'Where time cannot be simulated, or a program is slow:': ['timeout', 'clock', 'tolerance', 'preloadClock'],
  "For the suite's maintainers:": ['oracle', 'fault'],
};

export function flag(name: keyof Flags): Option {
  const [usage, help, parse] = FLAGS[name];
  const option = new Option(usage, help);
  if (name === 'fault') option.conflicts('subject');
  if (name === 'program') option.conflicts('mouse');
  return parse ? option.argParser(parse as (text: string, earlier: unknown) => unknown) : option;
}

const SETTING_FLAGS = [
  ...GROUPS.subject,
  ...GROUPS.oracle,
  ...GROUPS.substitute,
  ...GROUPS.timing,
  'recordings',
  'ncurses',
  'missing',
  'baseline',
  'dialect',
  'level',
  'repeat',
  'knownFailures',
  'failUnsupported',
] as const;

export function settingsOf(mode: Mode, flags: Flags): Settings {
  const given = SETTING_FLAGS.filter((name) => flags[name] !== undefined).map(
    (name) => [name, flags[name]] as const,
  );
  const writesPage = flags.report?.some((path) => /\.html$/i.test(path));
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(given), shrink: flags.shrink, writesPage, mode };
}

/** The flags that decide a scenario's verdict, as they would be typed. */
export function wordsOfFlags(flags: Flags): string[] {
  return SETTING_FLAGS.filter((name) => name !== 'knownFailures' && flags[name] !== undefined).flatMap(
    (name) => {
      const word = FLAGS[name][0].split(' ')[0]!;
      return flags[name] === true ? [word] : [word, String(flags[name])];
    },
  );
}

/** Whether item number `index`, counted from 0, is in the shard. */
export const inShard = (index: number, { shard }: Flags): boolean =>
  !shard || index % shard.total === shard.index - 1;
