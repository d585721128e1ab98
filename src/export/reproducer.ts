// A shrunk scenario as a short C program, for a bug tracker.
import { testTerminalNames } from '../binaries/test-terminals.js';
import type { Description } from '../player/pty/description.js';
import type { TerminalForm } from '../protocol/declaration.js';
import { fill, utf8, withoutStrings } from '../script/bytes.js';
import { BLOCKS, defaultSetup, type Script, type Setup, type TerminalEvent } from '../script/script.js';
import { durationOf, type Trace } from '../script/trace.js';
import type { Finding } from '../verdict/causes.js';
import type { Symptom } from '../verdict/result.js';
import { isFatal } from '../verdict/symptom-kinds.js';
import { LEAST_MARGIN_MS } from '../verdict/timing.js';
import { cCall, cWindow } from './c-calls.js';
import { commentText, cString } from './c-text.js';
import { checkOf, NotInC, statementOf } from './reproducer-checks.js';
import { HELPERS, INCLUDES, terminalOf, VARIABLES } from './reproducer-frame.js';

export interface Bug {
  title: string;
  /** What ncurses does, in words. */
  expected: string;
  /** As the subject was played it. */
  script: Script;
  /** Of the reference, and then of the subject. */
  sides: Trace[];
  symptom: Symptom;
  description: Description;
  form: TerminalForm;
  header: string;
}

const TYPED_SIGNALS = { '\\003': 'SIGINT', '\\032': 'SIGTSTP', '\\034': 'SIGQUIT' };
const MOST_LINES = 70;
const LONGEST_MS = 20_000;
/** A program that is silent this long past its expected end is taken to block. */
const PATIENCE_S = 3;

/** Most libraries find a well-known terminal in the machine's database. */
function describing({ description, form }: Bug): string[] {
  const [variable, text] = Object.entries(description.environment(form))[0]!;
  const isOurs = testTerminalNames().includes(description.name);
  const isText = form === 'source' || form === 'termcap';
  if (isOurs && !isText) throw new NotInC(`it needs the suite's own terminal ${description.name}`);
  if (!isText || description.name === defaultSetup().terminal) return [];
  const forPort = `setenv("${variable}", ${cString(text)}, 1);`;
  const forNcurses = `setenv("TERMINFO", "b64:${description.data.toString('base64')}", 1);`;
  return isOurs ? ['#ifdef NCURSES_VERSION', forNcurses, '#else', forPort, '#endif'] : [forPort];
}

function startOf({ terminal, stty, environment, starts, before }: Setup, bug: Bug): string[] {
  const other = starts.find((start) => start !== 'winch');
  if (other) throw new NotInC(`it needs the start "${other}"`);
  const variables = Object.entries({ TERM: terminal, ...environment });
  return [
    `${variables.map(([name, value]) => `setenv("${name}", ${cString(utf8(value))}, 1)`).join(', ')}, setlocale(LC_ALL, "");`,
    ...describing(bug),
    ...(stty ? [`if (system(${cString(`stty ${stty.replace(/\S+/g, "'$&'")}`)}) != 0) return 2;`] : []),
    ...(starts.includes('winch') ? [handling('SIGWINCH')] : []),
    ...before.map((call) => `${cCall(call, bug.description).expression};`),
  ];
}

const handling = (signal: string) =>
  `sigaction(${signal}, &(struct sigaction){.sa_handler = on_signal}, NULL);`;

function eventOf(event: TerminalEvent, delay: number, { lookUp }: Description): string {
  if (event.type === 'hangup' || event.type === 'resume')
    throw new NotInC('it needs a terminal that hangs up, or a shell');
  const text =
    event.type === 'send'
      ? `TYPE(${cString(fill(event.bytes, lookUp))})`
      : event.type === 'resize'
        ? `ioctl(master, TIOCSWINSZ, &(struct winsize){${event.rows}, ${event.columns}, 0, 0})`
        : `kill(0, ${event.signal})`;
  return delay > 0 ? `LATER(${delay}, (${text}));` : `${text};`;
}

/** An event that is due later starts its wait at the next read or pause, as only those take scenario time. */
function stepsOf({ script, sides, symptom, description }: Bug): string[] {
  const lines: string[] = [];
  const later: string[] = [];
  let due = 0;
  for (const [index, action] of script.actions.slice(0, symptom.index).entries()) {
    const { at = 0 } = sides[0]!.observations[index] ?? {};
    if (action.type === 'event') {
      due = Math.max(due, at) + action.after;
      (due > at ? later : lines).push(eventOf(action.event, due - at, description));
      if (symptom.facet === 'screen' && due <= at)
        lines.push("tcflush(master, TCIFLUSH); /* The kernel's own echo does not count. */");
    } else if (action.type === 'call' || action.type === 'pass') {
      lines.push(
        ...later.splice(0),
        action.type === 'pass' ? `usleep(${action.ms} * 1000);` : statementOf(action.call, description),
      );
    }
  }
  return [...lines, ...later];
}

function programOf(bug: Bug): string {
  const { title, script, sides, symptom, description, header } = bug;
  const { setup, actions } = script;
  const [right, wrong] = sides.map(({ observations }) => observations[symptom.index]?.facets ?? {});
  const duration = Math.max(...sides.map(durationOf));
  if (duration > LONGEST_MS) throw new NotInC('it takes too long in real time');
  if (sides[0]!.margin < LEAST_MARGIN_MS)
    throw new NotInC('it rests on an order of events that only exact time can give');
  const blocker = sides[0]!.observations.findIndex(({ facets }) => facets.returns === BLOCKS);
  const mayBlock = blocker === symptom.index && (symptom.facet === 'returns' || isFatal(symptom));
  if (blocker >= 0 && blocker <= symptom.index && !mayBlock) throw new NotInC('it shows while a read blocks');

  const atStart = symptom.action === 'before the first step';
  const [expected = '', got = ''] = [right, wrong].map((facets) => facets![symptom.facet as 'text']);
  const action = atStart ? undefined : actions[symptom.index];
  const steps = [
    ...(atStart ? [] : stepsOf(bug)),
    ...checkOf({ action, facet: symptom.facet, expected, got, returned: right!.returns, description }),
  ];
  const windows = new Set(
    actions.flatMap((one) => (one.type === 'call' && one.call.assigns ? cWindow(one.call.assigns) : [])),
  );
  const code = withoutStrings(steps.join('\n'));
  const raised = Object.entries(TYPED_SIGNALS).flatMap(([byte, signal]) =>
    steps.join().includes(byte) ? signal : [],
  );
  const signals = new Set([...(code.match(/SIG\w+/g) ?? []), ...raised]);
  const main = [
    ...VARIABLES.filter(([use]) => use.test(code)).map(([, declaration]) => declaration),
    ...[...windows].filter((name) => code.includes(name)).map((name) => `static WINDOW *${name};`),
    `on_a_terminal(${cString(utf8(bug.expected))});`,
    ...[...signals].map(handling),
    ...startOf(setup, bug),
    'initscr();',
    ...steps,
  ];
  const text = [
    `/* ${commentText(title)}`,
    ' * Build: cc THIS-FILE.c -lncursesw, or with your curses. It exits with 0 if that does as ncurses does. */',
    INCLUDES,
    `#include <${header}>`,
    terminalOf(setup.rows, setup.columns, Math.ceil(duration / 1000) + PATIENCE_S, mayBlock),
    ...Object.entries(HELPERS).flatMap(([use, helper]) =>
      main.some((line) => line.includes(use)) ? helper : [],
    ),
    '',
    'int main(void) {',
    ...main.map((line) => (line.startsWith('#') ? line : `    ${line}`)),
    '}',
  ].join('\n');
  if (text.split('\n').length > MOST_LINES) throw new NotInC(`it would take more than ${MOST_LINES} lines`);
  return `${text}\n`;
}

export function reproducerOf(bug: Bug): Pick<Finding, 'reproducer' | 'noReproducer'> {
  try {
    return { reproducer: programOf(bug) };
  } catch (error) {
    if (error instanceof NotInC) return { noReproducer: error.message };
    throw error;
  }
}
