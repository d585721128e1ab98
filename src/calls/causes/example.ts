// Writes a shrunk scenario up as a bug report.
import type { Finding } from '../../report/causes.js';
import { cutShort } from '../../run/verdict/difference-text.js';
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
import type { Bug } from './naming.js';
import { textOfPart } from './parts.js';
import { circumstancesOf } from './required-steps.js';
import { isSevere } from './symptom-kinds.js';
import { titleOf } from './titles.js';

type Example = Omit<Finding, 'scenarios' | 'violates'>;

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
      return part !== 'height' && row !== undefined && `row ${row}${of} shows ${rowOf(expected, row)}`;
    case 'screen':
      return part === 'cursor' || row === undefined
        ? `the screen's cursor is at ${partsOfScreen(expected).cursor}`
        : `screen row ${row} shows ${rowOf(expected, row)}`;
    case 'modes':
      return part && `the terminal's ${expected.split(' ')[0]!.replace('=', ' mode is ')}`;
    case 'termios':
      return part && `the terminal's modes include "${expected}"`;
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

function answerOf(facets: Facets, symptom: Symptom): string {
  const { facet } = symptom;
  if (!isResult(facet) && facet !== 'crash' && facet !== 'hang')
    return (
      (facet === 'screen' || facet === 'text' ? spell(facets, facet) : textOfPart(facets, symptom)) || 'none'
    );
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

/** The changes under which the reference gives the subject's answer. */
function asIf({ change, beside, version }: Bug): string | undefined {
  if (version) return `as ncurses does ${version.side} patch ${version.patch}`;
  return change && `as if ${[change, ...beside].map(({ words }) => words).join(' and ')}`;
}

export function exampleOf(bug: Bug): Example {
  const { key, symptom, experiment, isFixedByRefresh } = bug;
  const { draft, script, sides, description } = experiment;
  const call = bug.change?.call;
  const [reference, subject] = sides.map(({ observations }) => observations[symptom.index]?.facets ?? {}) as [
    Facets,
    Facets,
  ];
  const valueIn = (facets: Facets) =>
    isFatal(symptom)
      ? ''
      : symptom.facet === 'termios' || symptom.facet === 'modes'
        ? textOfPart(facets, symptom)
        : spell(facets, symptom.facet as Facet);
  const whole = { expected: valueIn(reference), got: valueIn(subject) };
  const statement = statementOf(symptom, script.actions[symptom.index], whole.expected, whole.got);
  const named = [symptom.call, call && formatCall(call), bug.change?.words].flatMap((text) => text ?? []);
  const title = [
    titleOf({ ...symptom, ...(symptom.facet === 'with' && whole) }, isFixedByRefresh),
    asIf(bug),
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
    ...(symptom.breaksProtocol
      ? { breaksProtocol: true, noReproducer: 'it is no bug of the library' }
      : reproducerOf(title, { script, trace: sides[0]!, description, normal }, symptom)),
    key,
    title,
    example: writeFeature('A bug at its shortest', 'The values are those of ncurses.', [scenario]),
    answers: [
      `ncurses: ${expected}`,
      `subject: ${isFatal(symptom) ? [symptom.got, symptom.message].filter(Boolean).join('; it said: ') : cutShort(answerOf(subject, symptom))}`,
    ],
    shrunk: true,
    ...(bug.version && { upstream: bug.version.patch }),
    shows: { index: symptom.index, facet: symptom.facet, part: symptom.part, got: symptom.got },
    ...(isSevere(symptom) && { fatal: true }),
  };
}
