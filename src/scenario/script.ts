// What a scenario is: a start state, actions, and the values that it states.
import { type Bytes, quote, type Template, utf8, withoutStrings } from './bytes.js';
import { type Call, formatCall, isTemplate } from './call.js';
import { type Command, describeCommand } from '../programs/command.js';
import { describeEvent, type TerminalEvent } from './events.js';
import type { Facet } from './facets.js';
import type { Reports } from '../decoders/events.js';

export interface Setup {
  terminal: string;
  rows: number;
  columns: number;
  /** Changes to a fresh PTY's modes. */
  stty: string;
  environment: Record<string, string>;
  starts: Start[];
  /** What the pipe on standard input holds, with the start `pipe`. */
  piped: Bytes;
  /** The calls that come before initscr. */
  before: Call[];
  /** A whole program, which is played in the place of calls. */
  command?: Command;
}

/** Ways of starting that a subject must declare, each with its step. */
export const STARTS = {
  job: 'the program runs as a job of a shell',
  winch: 'the program has its own SIGWINCH handler',
  pipe: 'standard input is a pipe holding',
  newterm: 'the program opens its terminal with newterm',
  'output-pipe': 'standard output is a pipe',
  'no-sigint': 'the program has no handler for SIGINT',
  'no-sigterm': 'the program has no handler for SIGTERM',
} as const;
export type Start = keyof typeof STARTS;

/** The signals that can end the program. */
export const unhandledSignals = ({ starts }: Pick<Setup, 'starts'>): string[] => [
  ...(starts.includes('no-sigint') ? ['SIGINT'] : []),
  ...(starts.includes('no-sigterm') ? ['SIGTERM'] : []),
];

export type Action =
  | { type: 'call'; call: Call }
  | { type: 'event'; event: TerminalEvent; after: number }
  | { type: 'pass'; ms: number }
  | { type: 'look'; window: string }
  | { type: 'screen' }
  /** Lets time pass until a whole program's screen shows the text, and looks at it then. */
  | { type: 'await'; text: Bytes }
  | { type: 'file'; name: string }
  /** Asks whether the terminal has input waiting. */
  | { type: 'poll' }
  /** Lets the events that are queued happen, and sees whether the program has ended and what it has left behind. */
  | { type: 'exit' }
  /** Takes the events that a key decoder has reported since the last such action. */
  | { type: 'reports'; text: string; reports: Reports };

/** The `returns` of a call that never does. */
export const BLOCKS = 'blocks';

export interface Expectation {
  action: number;
  step: number;
  facet: Facet;
  /** Spelled as an observation would be, or bytes that may name capabilities. */
  expected: string | Template;
  /** What the step allows besides, with `or`. */
  others?: (string | Template)[];
  /** For `text` and `screen`. */
  row?: number;
  /** For `picture`. */
  part?: PicturePart;
}

/** What a step states of a whole program's screen. `text` may stand in any row. */
export type PicturePart =
  | { type: 'row'; y: number }
  | { type: 'rows' }
  | { type: 'cursor' }
  | { type: 'style'; y: number; x: number }
  | { type: 'text'; isShown: boolean };

export interface Script {
  setup: Setup;
  actions: Action[];
  /** The index of the step that each action came from. The closing looks have the last step's. */
  steps: number[];
  /** How many actions the steps asked for; those after them are the closing looks. */
  stated: number;
  expectations: Expectation[];
}

export const defaultSetup = (): Setup => ({
  terminal: 'xterm-256color',
  rows: 24,
  columns: 80,
  stty: '',
  environment: { LC_ALL: 'C.UTF-8' },
  starts: [],
  piped: '',
  before: [],
});

/** The start state as steps. Those that only repeat the default are left out unless `whole` is set. */
export function describeSetup(setup: Setup, whole = false): string[] {
  const steps = [
    `the terminal is "${setup.terminal}" with ${setup.rows} rows and ${setup.columns} columns`,
    `the terminal has stty "${setup.stty}"`,
    ...Object.entries(setup.environment)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, value]) => `the environment has ${name}=${quote(utf8(value))}`),
    ...setup.starts.map((start) => STARTS[start] + (start === 'pipe' ? ` ${quote(setup.piped)}` : '')),
    ...setup.before.map((call) => `before initscr the program calls ${formatCall(call)}`),
    ...(setup.command ? describeCommand(setup.command) : []),
  ];
  if (whole) return steps;
  return steps
    .filter((step) => !USUAL_SETUP.includes(step))
    .map((step) => step.replace(' with 24 rows and 80 columns', ''));
}

const USUAL_SETUP = describeSetup(defaultSetup(), true);

/** The one spelling of an action. Recordings hold it, so changing it needs a new recording format. */
export function describeAction(action: Action): string {
  switch (action.type) {
    case 'call':
      return formatCall(action.call);
    case 'event':
      return describeEvent(action.event) + (action.after > 0 ? ` after ${action.after}ms` : '');
    case 'pass':
      return `${action.ms}ms pass`;
    case 'look':
      return `look at ${action.window}`;
    case 'screen':
      return 'look at the screen';
    case 'await':
      return `look for ${quote(action.text)}`;
    case 'file':
      return `look at the file ${quote(utf8(action.name))}`;
    case 'poll':
      return 'look at the input';
    case 'exit':
      return 'look at the program';
    case 'reports':
      return `the decoder reports ${action.text}`;
  }
}

/** A whole program's scenario ends with a look at the screen, and at each file that it is given or that `actions` name. */
export function closingLooks({ command }: Setup, actions: Action[]): Action[] {
  const names = [
    ...command!.files.map(([name]) => name),
    ...actions.flatMap((one) => (one.type === 'file' ? one.name : [])),
  ];
  return [{ type: 'screen' }, ...[...new Set(names)].map((name) => ({ type: 'file', name }) as const)];
}

export function functionsCalled(script: Script): string[] {
  const calls = script.actions.flatMap((action) => (action.type === 'call' ? action.call : []));
  return [...new Set([...script.setup.before, ...calls].map(({ name }) => name))];
}

export function templatesOf(action: Action): Template[] {
  if (action.type === 'call') return action.call.args.filter(isTemplate);
  return action.type === 'event' && action.event.type === 'send' ? [action.event.bytes] : [];
}

/** The names of keys and mouse events that a script passes or states. */
export function constantsNamed(script: Script): string[] {
  const texts = [
    ...script.actions.flatMap((action) => (action.type === 'call' ? formatCall(action.call) : [])),
    ...script.expectations.flatMap(({ expected }) => (typeof expected === 'string' ? expected : [])),
  ];
  return [...new Set(withoutStrings(texts.join(' ')).match(/KEY_F\(\d+\)|(?:KEY_|BUTTON|REPORT_)\w+/g))];
}

/** Starts a program, and ends it. */
export function emptyScript(setup = defaultSetup()): Script {
  return { setup, actions: [], steps: [], stated: 0, expectations: [] };
}
