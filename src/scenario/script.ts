// What a scenario is: a start state, actions, and the values that it states.
import { type Bytes, quote, type Template, utf8, withoutStrings } from './bytes.js';
import { type Call, formatCall, isTemplate } from './call.js';
import { describeEvent, type TerminalEvent } from './events.js';
import type { Expectation } from './stated.js';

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
  /** The steps for the fields that a kind of scenario adds to this interface, in their stored spelling. */
  moreSteps?: string[];
  /** Counts the kernel's echo as output. It is off for a library's scenarios, and on where a user would see the echo. */
  showsEcho?: true;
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

/** The actions by type. A kind of scenario may add its own, each an OwnAction. */
export interface Actions {
  call: { call: Call };
  event: { event: TerminalEvent; after: number };
  pass: { ms: number };
  look: { window: string };
  screen: unknown;
  /** Asks whether the terminal has input waiting. */
  poll: unknown;
  /** Delivers the queued events, and sees whether the program has ended and how it has left the terminal. */
  exit: unknown;
}

/** An action of one kind of scenario. Shared code knows it only by its stored spelling. */
export interface OwnAction {
  spelling: string;
}

export type Action = { [Type in keyof Actions]: { type: Type } & Actions[Type] }[keyof Actions];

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
    ...(setup.moreSteps ?? []),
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
    case 'poll':
      return 'look at the input';
    case 'exit':
      return 'look at the program';
    default:
      return (action as OwnAction).spelling;
  }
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
    ...script.expectations.flatMap(({ allowed: [value] }) => (typeof value === 'string' ? value : [])),
  ];
  return [...new Set(withoutStrings(texts.join(' ')).match(/KEY_F\(\d+\)|(?:KEY_|BUTTON|REPORT_)\w+/g))];
}

/** The first so many actions, with what is stated about them. */
export const firstActions = (script: Script, count: number): Script => ({
  ...script,
  actions: script.actions.slice(0, count),
  expectations: script.expectations.filter(({ action }) => action < count),
});

/** A script that only starts a program and ends it. */
export function emptyScript(setup = defaultSetup()): Script {
  return { setup, actions: [], steps: [], stated: 0, expectations: [] };
}
