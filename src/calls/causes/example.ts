// Writes a shrunk scenario up as a bug report.
import type { Finding } from '../../report/causes.js';
import { cutShort, modesMissingFrom } from '../../run/verdict/difference-text.js';
import { isFatal } from '../../run/verdict/result.js';
import { formatCall, STDSCR, windowOf } from '../../scenario/call.js';
import { HANDLED_SIGNALS } from '../../scenario/events.js';
import { isResult, partsOfScreen, spell } from '../../scenario/facets.js';
import { writeFeature } from '../../scenario/features/feature-text.js';
import { BLOCKS, type Facet, type Facets } from '../../scenario/observations.js';
import { rowOf } from '../../scenario/results.js';
import type { Action } from '../../scenario/script.js';
import { describeReturn, type Trace } from '../../scenario/trace.js';
import { reproducerOf } from '../export/reproducer.js';
import { forNormalKeypad } from '../normal-keypad.js';
import type { Symptom } from '../results.js';
import type { Experiment } from './experiments.js';
import type { FaultyStep } from './faulty-step.js';
import { circumstancesOf } from './required-steps.js';
import { isSevere } from './symptom-kinds.js';
import { titleOf } from './titles.js';

export type Example = Omit<Finding, 'scenarios' | 'violates'>;

function firstOddRow(expected: string, got: string): number | undefined {
  const rows = [...`${expected} ${got}`.matchAll(/(\d+):"/g)].map(([, y]) => Number(y));
  return rows.sort((a, b) => a - b).find((y) => rowOf(expected, y) !== rowOf(got, y));
}

/** The step that states the effect that differs. Results are stated in any case. */
function statementOf({ facet, part }: Symptom, action: Action | undefined, expected: string, got: string) {
  const window =
    action?.type === 'look' ? action.window : action?.type === 'call' ? windowOf(action.call) : STDSCR;
  const of = window === STDSCR ? '' : ` of ${window}`;
  const row = firstOddRow(expected, got);
  switch (facet) {
    case 'cursor':
      return /^\d/.test(expected) && `the cursor${of} is at ${expected}`;
    case 'text':
      return row !== undefined && `row ${row}${of} shows ${rowOf(expected, row)}`;
    case 'screen':
      return part === 'cursor' || row === undefined
        ? `the screen's cursor is at ${partsOfScreen(expected).cursor}`
        : `screen row ${row} shows ${rowOf(expected, row)}`;
    case 'modes':
      return `the terminal's ${modesMissingFrom(expected, got).split(' ')[0]!.replace('=', ' mode is ')}`;
    case 'termios': {
      const flags = modesMissingFrom(got, expected).match(/(?<!\S)-?[a-z\d]+(?! [\^\du])(?!\S)/g) ?? [];
      const undone = flags.map((flag) => (flag.startsWith('-') ? flag.slice(1) : `-${flag}`)).join(' ');
      const words =
        modesMissingFrom(expected, got).replace(/fresh|hung up/, '') ||
        undone.replace(/-(?:fresh|hung|up|undef)/g, '').trim();
      return words !== '' && `the terminal's modes include "${words}"`;
    }
    case 'bells':
      return `the bell rang ${expected || 0} time${expected === '1' ? '' : 's'}`;
    case 'errno':
      return `errno is ${expected ? '' : 'not '}EINTR`;
    case 'signals':
      return !expected.includes(' ') && `the program has handled ${expected || 'no signal'}`;
    default:
      return false;
  }
}

function answerOf(facets: Facets, { facet }: Symptom): string {
  if (!isResult(facet) && facet !== 'crash' && facet !== 'hang') return spell(facets, facet) || 'none';
  if (facets.returns === undefined) return 'goes on';
  return describeReturn(facets) + (facets.returns === BLOCKS ? '' : ` after ${facets.after}ms`);
}

/** Every subject has these handlers, and a program that is written from the example must have them too. */
function handlersIn({ observations }: Trace): string[] {
  const handled = observations.flatMap(({ facets }) => facets.signals ?? []);
  return HANDLED_SIGNALS.filter((signal) => handled.includes(signal)).map(
    (signal) => `the program has a handler for ${signal}`,
  );
}

/** The change under which the reference gives the subject's answer. */
function asIf({ call, taken, lacksExtended, change }: FaultyStep): string | undefined {
  if (call) return `as if ${formatCall(call)} ${taken ? `were ${formatCall(taken)}` : 'had not been called'}`;
  if (change) return `as if it were ncurses ${change.side} patch ${change.patch}`;
  return lacksExtended && "as if the terminal's description had no extended capabilities";
}

export function exampleOf(
  faulty: FaultyStep,
  { draft, script, sides, description }: Experiment,
  symptom: Symptom,
  isFixedByRefresh: boolean,
): Example {
  const { key, call } = faulty;
  const [reference, subject] = sides.map(({ observations }) => observations[symptom.index]?.facets ?? {}) as [
    Facets,
    Facets,
  ];
  const valueIn = (facets: Facets) => (isFatal(symptom) ? '' : spell(facets, symptom.facet as Facet));
  const whole = { expected: valueIn(reference), got: valueIn(subject) };
  const statement = statementOf(symptom, script.actions[symptom.index], whole.expected, whole.got);
  const named = [symptom.call, ...(call ? [formatCall(call)] : [])];
  const title = [
    titleOf({ ...symptom, ...(symptom.facet === 'with' && whole) }, isFixedByRefresh),
    asIf(faulty),
    circumstancesOf(draft, named),
  ]
    .filter(Boolean)
    .join(', ');
  const scenario = {
    title,
    script,
    trace: sides[0]!,
    opening: handlersIn(sides[0]!),
    closing: statement ? [statement] : draft.actions.length > 0 ? [] : ['0ms pass'],
  };
  const expected = symptom.moment === 'start' ? 'starts' : cutShort(answerOf(reference, symptom));
  const normal = forNormalKeypad(script, description.terminfo, description.lookUp);
  return {
    ...reproducerOf(title, { script, trace: sides[0]!, description, normal }, symptom),
    key,
    title,
    example: writeFeature('A bug at its shortest', 'The values are those of ncurses.', [scenario]),
    answers: [
      `ncurses: ${expected}`,
      `subject: ${isFatal(symptom) ? [symptom.got, symptom.message].filter(Boolean).join('; it said: ') : cutShort(answerOf(subject, symptom))}`,
    ],
    shrunk: true,
    shows: { index: symptom.index, facet: symptom.facet, part: symptom.part, got: symptom.got },
    ...(isSevere(symptom) && { fatal: true }),
  };
}
