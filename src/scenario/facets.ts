// The one table of facets, the things that are observed of an action, with the text that each is stored as.
// Recordings, known-failure files and JSON reports hold this text, so a change to it needs a new format.
import type { Termios } from '../terminal/termios.js';
import { type Bytes, parseBytes, quote, quoteText } from './bytes.js';
import { describeExit } from './failure.js';
import { byObject, byText } from './memo.js';
import type {
  Facet,
  Facets,
  FileContent,
  Observed,
  Position,
  SwitchStates,
  TerminalState,
} from './observations.js';
import { formatPicture, formatScrolled, parsePicture, parseScrolled } from './picture.js';
import { formatRows, rowsIn } from './results.js';
import { applyStty, formatStty } from './stty.js';

interface FacetRow<Value> {
  /** A result is part of what a call returns. An effect is compared if the subject declares it. The player sees the rest. */
  role: 'result' | 'effect' | 'seen';
  /** The facet's name in the description of a difference. */
  aspect: string;
  /** The facet keeps its value from one action to the next, so a recording lists it only when it changes. */
  lasting?: true;
  /** The facet is part of the display, where one bug usually shows in several facets at once. */
  display?: true;
  /** Two values mean the same exactly if they are written the same. */
  write(value: Value, earlier?: Value): string;
  /** Given the value at the look before, a facet that grows is written and read as what has changed. */
  read(text: string, earlier?: Value): Value;
}

const TEXT = { write: (text: string) => text, read: (text: string) => text };
const NUMBER = { write: String, read: Number };
const NONE = 'none';
export const AS_AT_START = 'as at the start';
const [NULL, HUNG_UP, FRESH_MODES, RUNNING] = ['NULL', 'hung up', 'fresh', 'has not exited'];

export const writePosition = ([y, x]: Position): string => `${y}, ${x}`;
const readPosition = (text: string) => text.split(',').map(Number) as unknown as Position;
const readBytes = (quoted: string) => parseBytes(quoted.slice(1, -1));

/** Formats the terminal's switches, or the single switch that a step states. */
export const writeSwitches = byObject((states: Partial<SwitchStates>): string =>
  Object.entries(states)
    .map((pair) => pair.join('='))
    .join(' '),
);

const writeTermios = byObject((termios: Termios) => formatStty(termios) || FRESH_MODES);

/** The cursor and the rows of a stored screen. A stated row has no cursor. */
export function partsOfScreen(screen: string): { cursor: string; text: string } {
  const [, cursor = '', text = screen] = /^cursor at (\d+, \d+), (.*)/s.exec(screen) ?? [];
  return { cursor, text };
}

/** The height and the rows of a window's stored text. A null window has no height. */
export function partsOfWindow(window: string): { height: string; text: string } {
  const [, height = '', text = window] = /^(\d+ rows), (.*)/s.exec(window) ?? [];
  return { height, text };
}

export const writeScreenCursor = (cursor: Position): string => `cursor at ${writePosition(cursor)}`;

function readExit(text: string): Observed['exit'] {
  const [, signal, status = 0] = /^(?:was killed by (.+)|exited with status (\d+))$/.exec(text) ?? [];
  return text === RUNNING ? 'running' : { status: Number(status), ...(signal && { signal }) };
}

const ODD_FILES = {
  missing: 'missing',
  unreadable: 'unreadable',
  special: 'no plain file',
  escapingLink: "a link out of the scenario's folder",
};

function writeFile(file: FileContent): string {
  if (file.type === 'bytes') return quote(file.bytes);
  if (file.type !== 'large') return ODD_FILES[file.type];
  return `${file.size} bytes${file.sha256 ? ` with the SHA-256 ${file.sha256}` : ''}`;
}

function readFile(text: string): FileContent {
  if (text.startsWith('"')) return { type: 'bytes', bytes: readBytes(text) };
  const odd = Object.entries(ODD_FILES).find(([, words]) => words === text);
  if (odd) return { type: odd[0] as keyof typeof ODD_FILES };
  return { type: 'large', size: parseInt(text), sha256: /[\da-f]{64}$/.exec(text)?.[0] };
}

const QUOTED = { write: quoteText, read: readBytes };

export const writeState = (state: TerminalState): string =>
  Object.entries(state)
    .map((pair) => pair.join(': '))
    .join('; ') || AS_AT_START;

const readState = (text: string): TerminalState =>
  Object.fromEntries(
    Array.from(text.matchAll(/(?:^|; )([^:;]+): ((?:[^;"]|"(?:[^"\\]|\\.)*")*)/g), ([, name, value]) => [
      name!,
      value!,
    ]),
  );

/** What a look at a whole program has before the program has done anything. Recordings leave these out. */
export const AT_START = {
  termios: applyStty(''),
  exit: 'running',
  scrolled: [],
  title: '',
  clipboard: '',
  state: {},
  children: [],
} satisfies Facets;

const TABLE = {
  returns: { role: 'result', aspect: 'the return value', ...TEXT },
  with: { role: 'result', aspect: 'the stored result', ...TEXT },
  after: { role: 'result', aspect: 'the time taken', ...NUMBER },
  errno: { role: 'effect', aspect: 'errno', ...TEXT },
  signals: {
    role: 'effect',
    aspect: 'the signals handled',
    write: (signals) => signals.join(' '),
    read: (text) => text.split(' '),
  },
  termios: {
    role: 'effect',
    aspect: "the terminal's modes",
    lasting: true,
    write: (termios) => (termios === 'hungUp' ? HUNG_UP : writeTermios(termios)),
    read: byText((text) => (text === HUNG_UP ? 'hungUp' : applyStty(text === FRESH_MODES ? '' : text))),
  },
  modes: {
    role: 'effect',
    aspect: 'the mode switches',
    lasting: true,
    write: writeSwitches,
    read: byText(
      (text) => Object.fromEntries(text.split(' ').map((word) => word.split('='))) as SwitchStates,
    ),
  },
  bells: { role: 'effect', aspect: 'the number of bells', ...NUMBER },
  cursor: {
    role: 'effect',
    aspect: 'the cursor',
    lasting: true,
    display: true,
    write: (cursor) => (cursor ? writePosition(cursor) : NULL),
    read: (text) => (text === NULL ? null : readPosition(text)),
  },
  text: {
    role: 'effect',
    aspect: "the window's text",
    display: true,
    write: (rows) => (rows ? `${rows.length} rows, ${formatRows(rows)}` : NULL),
    read: (text) =>
      text === NULL ? null : Object.assign(Array<Bytes>(parseInt(text)).fill(''), rowsIn(text)),
  },
  screen: {
    role: 'effect',
    aspect: 'the screen',
    display: true,
    write: byObject(({ cursor, rows }) => `${writeScreenCursor(cursor)}, ${formatRows(rows)}`),
    read: byText((text) => ({ cursor: readPosition(partsOfScreen(text).cursor), rows: rowsIn(text) })),
  },
  waiting: {
    role: 'seen',
    aspect: 'input waiting',
    write: (waits) => (waits ? 'yes' : 'no'),
    read: (text) => text === 'yes',
  },
  exit: {
    role: 'seen',
    aspect: 'how it has ended',
    lasting: true,
    write: (exit) => (exit === 'running' ? RUNNING : describeExit(exit)),
    read: readExit,
  },
  picture: { role: 'seen', aspect: 'the screen', lasting: true, write: formatPicture, read: parsePicture },
  scrolled: {
    role: 'seen',
    aspect: 'the lines that scrolled off',
    lasting: true,
    write: formatScrolled,
    read: parseScrolled,
  },
  title: { role: 'seen', aspect: 'the title', lasting: true, ...QUOTED },
  clipboard: { role: 'seen', aspect: 'the clipboard', lasting: true, ...QUOTED },
  state: { role: 'seen', aspect: "the terminal's state", lasting: true, write: writeState, read: readState },
  flashes: { role: 'seen', aspect: 'the number of flashes', ...NUMBER },
  unknown: { role: 'seen', aspect: 'the sequences that are not understood', ...QUOTED },
  stopped: { role: 'seen', aspect: 'whether the job has stopped', write: () => 'yes', read: () => true },
  children: {
    role: 'seen',
    aspect: 'the children that crashed',
    lasting: true,
    write: (signals) => signals.join(' ') || NONE,
    read: (text) => (text === NONE ? [] : text.split(' ')),
  },
  file: { role: 'seen', aspect: 'the file', write: writeFile, read: readFile },
} satisfies { [Name in Facet]: FacetRow<Observed[Name]> };

export type Effect = { [Name in Facet]: (typeof TABLE)[Name]['role'] extends 'effect' ? Name : never }[Facet];

export const FACET: { [Name in Facet]: FacetRow<Observed[Name]> } = TABLE;
export const FACETS = Object.keys(TABLE) as Facet[];
export const RESULT_FACETS = FACETS.filter((facet) => FACET[facet].role === 'result');
export const EFFECT_FACETS = FACETS.filter((facet) => FACET[facet].role === 'effect') as Effect[];

export const isResult = (facet: string): boolean => RESULT_FACETS.includes(facet as Facet);

/** Facets that go wrong together have one class: a wrong echo shows in the cursor, the text and the screen. */
export const classOf = (facet: string): string =>
  isResult(facet) ? 'result' : FACET[facet as Facet]?.display ? 'display' : facet;

/** The stored text of one facet, or '' if it was not observed. */
export function spell<Name extends Facet>(facets: Facets, facet: Name, earlier?: Facets): string {
  const value = facets[facet] as Observed[Name] | undefined;
  return value === undefined ? '' : FACET[facet].write(value, earlier?.[facet] as Observed[Name] | undefined);
}

/** Whether two observations agree in a facet. Times may be `tolerance` milliseconds apart. */
export function isSame(facet: Facet, a: Facets, b: Facets, tolerance = 0): boolean {
  if (a[facet] === b[facet]) return true;
  return facet === 'after' ? Math.abs(a.after! - b.after!) <= tolerance : spell(a, facet) === spell(b, facet);
}
