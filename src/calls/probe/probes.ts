// Probes for faults that would fail nearly every scenario. `adapter` and `doctor` both use them.
import { TERMINAL_FORMS, type TerminalForm } from '../../engine/pty/description.js';
import { type Effect, spell } from '../../scenario/facets.js';
import { BLOCKS } from '../../scenario/observations.js';
import { USUAL_TERMIOS } from '../../scenario/stty.js';
import { isKeyNumber } from '../../scenario/values.js';
import type { Declaration } from '../protocol/declaration.js';
import { ON_PROBE_TERMINAL, type Prober } from './prober.js';

const opening = (prober: Prober) => prober.calling('cbreak()', 'noecho()');

/** What getch gives for the up arrow, or undefined if the subject cannot be asked or does not start. */
export async function upArrow(
  prober: Prober,
  start: string[] = [],
  bytes = '{kcuu1}',
): Promise<string | undefined> {
  const answer = await prober.ask(
    ...start,
    ...(await opening(prober)),
    'the program calls keypad(stdscr, TRUE)',
    `the terminal sends "${bytes}"`,
    'the program calls getch()',
  );
  return answer && !answer.failure ? answer.calls.at(-1)?.returns : undefined;
}

export const NORMAL_UP = '\\e[A';

/** Whether it leaves xterm's keypad mode off, and knows the up arrow only as xterm sends it then. */
export async function keepsNormalKeypad(prober: Prober, terminfo: TerminalForm): Promise<boolean> {
  prober.assume({ terminfo, observes: ['modes'] });
  const answer = await prober.ask(
    ...(await opening(prober)),
    ...WITH_KEYPAD,
    "the terminal's keypad mode is off",
  );
  if (answer?.verdict.outcome !== 'match') return false;
  return (await upArrow(prober)) !== 'KEY_UP' && isKey(await upArrow(prober, [], NORMAL_UP));
}

export const isKey = (value = ''): boolean => value.startsWith('KEY_') || isKeyNumber(Number(value));

/**
 * Finds the first form of terminal description from which the subject learns a made-up key, and assumes that form from
 * then on.
 */
export async function findTerminalForm(
  prober: Prober,
  assumed: Partial<Declaration> = {},
): Promise<TerminalForm> {
  for (const terminfo of TERMINAL_FORMS.filter((form) => form !== 'none')) {
    prober.assume({ ...assumed, terminfo });
    if (isKey(await upArrow(prober, [ON_PROBE_TERMINAL]))) return terminfo;
  }
  prober.assume({ ...assumed, terminfo: 'none' });
  return 'none';
}

/** A status that is neither OK nor ERR, if a plain call gives one. */
export async function oddStatus(prober: Prober): Promise<string | undefined> {
  const names = ['cbreak()', 'noecho()', 'keypad(stdscr, TRUE)', 'nodelay(stdscr, TRUE)', 'refresh()'];
  const steps = await prober.calling(...names);
  const calls = steps.length > 0 ? ((await prober.ask(...steps))?.calls ?? []) : [];
  const index = calls.findIndex(({ returns }) => returns !== 'OK' && returns !== 'ERR');
  return index < 0
    ? undefined
    : `${steps[index]!.replace('the program calls ', '')} returns ${calls[index]!.returns}`;
}

const READ = ['the terminal sends "a"', "getch() returns 'a'"];
const WITH_KEYPAD = ['the program calls keypad(stdscr, TRUE)', ...READ];
const DRAW = ['the program calls addstr("ab"); refresh()', ...READ];
const INTERRUPT = [
  'the program receives SIGINT after 200ms',
  'the terminal sends "a" after 200ms',
  'the program calls getch()',
];

/** For each effect: steps that any library which supports it passes, and the reason to give if they fail. */
const OBSERVATIONS: Record<Effect, [steps: string[], fault: string]> = {
  errno: [
    [
      'the program receives SIGUSR2 after 200ms',
      'the terminal sends "a" after 200ms',
      'getch() returns ERR',
      'errno is EINTR',
    ],
    'a signal does not end a read with EINTR',
  ],
  signals: [[...INTERRUPT, 'the program has handled SIGINT'], "the program's signal handlers do not run"],
  termios: [READ, "the terminal's modes are not ncurses' from the start, and no manual fixes them"],
  modes: [
    [...WITH_KEYPAD, "the terminal's keypad mode is on", "the terminal's mouse mode is off"],
    "keypad does not switch the terminal's keypad, and that alone",
  ],
  bells: [
    [...READ, 'the bell rang 0 times', 'the program calls beep(); refresh()', ...READ],
    'beep does not ring the bell once',
  ],
  cursor: [['the program calls move(2, 3)', 'the cursor is at 2, 3'], 'getyx does not give the cursor'],
  text: [[...DRAW, 'row 0 shows "ab"', 'row 1 shows ""'], "a window's text cannot be read back"],
  screen: [
    [...DRAW, 'screen row 0 shows "ab"', 'screen row 1 shows ""'],
    'what it draws does not appear on an xterm',
  ],
};

/** Why each of these observations would differ in nearly every scenario. Those that work are not in the map. */
export async function unreliableObservations(
  prober: Prober,
  terminfo: TerminalForm,
  effects: readonly Effect[],
) {
  const unreliable = new Map<Effect, string>();
  for (const effect of effects) {
    const [steps, fault] = OBSERVATIONS[effect];
    prober.assume({ terminfo, observes: [effect] });
    const start = await opening(prober);
    const answer = await prober.ask(...start, ...steps);
    if (!answer) continue;
    const termios = spell(answer.calls.at(-1) ?? {}, 'termios');
    const bells = answer.calls.reduce((sum, facets) => sum + (facets.bells ?? 0), 0);
    if (answer.verdict.outcome !== 'match' || (effect === 'bells' && bells !== 1))
      unreliable.set(effect, fault);
    else if (effect === 'termios' && start.length === 2 && termios !== USUAL_TERMIOS)
      unreliable.set(effect, `${fault} (${termios}, not ${USUAL_TERMIOS})`);
  }
  return unreliable;
}

/** Whether wide text that is put into a window is read back as it is, wherever in a row it stands. */
export async function readsWideText(prober: Prober, terminfo: TerminalForm): Promise<boolean> {
  prober.assume({ terminfo, observes: ['text'] });
  const rows = ['a日本é', '日', '日本 語'];
  const answer = await prober.ask(
    ...rows.map((text, y) => `the program calls move(${y}, 0); addstr("${text}")`),
    ...rows.map((text, y) => `row ${y} shows "${text}"`),
  );
  return answer?.verdict.outcome === 'match';
}

const GAPS = [7, 23, 149];

/** Measures the subject's timing errors: when it sees a byte, and when a timeout ends. */
export async function strayTimes(prober: Prober): Promise<{ text: string; most: number }[]> {
  const kinds = [
    ['input is seen', (ms: number) => [`the terminal sends "a" after ${ms}ms`, 'the program calls getch()']],
    ['timeouts end', (ms: number) => [`the program calls timeout(${ms}); getch()`]],
  ] as const;
  const found = [];
  for (const [what, steps] of kinds) {
    const times: number[] = [];
    for (const gap of GAPS) {
      const last = (await prober.ask(...(await opening(prober)), ...steps(gap)))?.calls.at(-1);
      times.push(last && last.returns !== BLOCKS ? last.after! : gap);
    }
    const most = Math.max(...times.map((time, i) => Math.abs(time - GAPS[i]!)));
    const step = times.reduce(divisor);
    const how = step > 1 && most < step ? `at times rounded to ${step} ms` : `up to ${most} ms off`;
    const sample = GAPS.map((gap, i) => `${times[i]} for ${gap}`).join(', ');
    if (most > 0) found.push({ text: `${what} ${how} (${sample})`, most: most < step ? step : most });
  }
  return found;
}

const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
