// Writes a shrunk scenario up as a bug report.
import { STDSCR } from '../script/call.js';
import { rowOf } from '../script/results.js';
import { BLOCKS, type Facet } from '../script/script.js';
import { describeReturn, type Facets } from '../script/trace.js';
import { circumstancesOf } from '../shrink/ingredients.js';
import { writeFeature } from '../suite/feature-text.js';
import { type Finding, isHarmful } from '../verdict/causes.js';
import type { Symptom } from '../verdict/result.js';
import { isFatal } from '../verdict/symptom-kinds.js';
import { beyond, cutShort, isResult, partsOfScreen } from '../verdict/symptoms.js';
import { titleOf } from '../verdict/titles.js';
import type { Experiment } from './experiments.js';
import { headerOf } from '../binaries/recipe.js';
import { reproducerOf } from '../export/reproducer.js';
import { forNormalKeypad } from '../verdict/normal-keypad.js';

export type Proof = Omit<Finding, 'scenarios' | 'breaks'>;

function firstOddRow(expected: string, got: string): number | undefined {
  const rows = [...`${expected} ${got}`.matchAll(/(\d+):"/g)].map(([, y]) => Number(y));
  return rows.sort((a, b) => a - b).find((y) => rowOf(expected, y) !== rowOf(got, y));
}

/** The step that states the effect that differs. Results are stated in any case. */
function statementOf({ facet, action, kind }: Symptom, expected: string, got: string): string | false {
  const window = action.replace(/^look at |^(?:\w+ = )?\w+\((?=[a-z])|[,)].*/g, '');
  const of = window === STDSCR || !/^\w+$/.test(window) ? '' : ` of ${window}`;
  const row = firstOddRow(expected, got);
  switch (facet) {
    case 'cursor':
      return /^\d/.test(expected) && `the cursor${of} is at ${expected}`;
    case 'text':
      return row !== undefined && `row ${row}${of} shows ${rowOf(expected, row)}`;
    case 'screen':
      return kind.startsWith('cursor') || row === undefined
        ? `the screen's cursor is at ${partsOfScreen(expected).cursor}`
        : `screen row ${row} shows ${rowOf(expected, row)}`;
    case 'modes':
      return `the terminal's ${beyond(expected, got).split(' ')[0]!.replace('=', ' mode is ')}`;
    case 'termios': {
      const flags = beyond(got, expected).match(/(?<!\S)-?[a-z\d]+(?! [\^\du])(?!\S)/g) ?? [];
      const undone = flags.map((flag) => (flag.startsWith('-') ? flag.slice(1) : `-${flag}`)).join(' ');
      const words =
        beyond(expected, got).replace(/fresh|hung up/, '') ||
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
  if (!isResult(facet) && facet !== 'crash' && facet !== 'hang') return facets[facet] ?? 'none';
  if (facets.returns === undefined) return 'goes on';
  return describeReturn(facets) + (facets.returns === BLOCKS ? '' : ` after ${facets.after}ms`);
}

export function proofOf(
  key: string,
  { draft, script, sides, description, declaration }: Experiment,
  symptom: Symptom,
  isMendedByRefresh: boolean,
): Proof {
  const [reference, subject] = sides.map(({ observations }) => observations[symptom.index]?.facets ?? {}) as [
    Facets,
    Facets,
  ];
  const valueIn = (facets: Facets) => facets[symptom.facet as Facet] ?? '';
  const statement = statementOf(symptom, valueIn(reference), valueIn(subject));
  const title = [titleOf(symptom, isMendedByRefresh), circumstancesOf(draft, symptom.call)]
    .filter(Boolean)
    .join(', ');
  const atStart = symptom.action === 'before the first step';
  const scenario = {
    title,
    script,
    trace: sides[0]!,
    closing: statement ? [statement] : draft.actions.length > 0 ? [] : ['0ms pass'],
  };
  const expected = atStart ? 'starts' : cutShort(answerOf(reference, symptom));
  const asPlayed =
    declaration.features.includes('normal-keypad') &&
    forNormalKeypad(script, description.terminfo, description.lookUp);
  const bug = {
    title,
    expected,
    script,
    sides,
    symptom,
    description,
    form: declaration.terminfo,
    header: headerOf(declaration),
  };
  return {
    ...(asPlayed && asPlayed !== script
      ? { noReproducer: 'the subject is sent other bytes than ncurses, as it never switches keypad mode on' }
      : reproducerOf(bug)),
    key,
    title,
    example: writeFeature('A bug at its shortest', 'The values are those of ncurses.', [scenario]),
    answers: [
      `ncurses: ${expected}`,
      `subject: ${isFatal(symptom) ? [symptom.got, symptom.message].filter(Boolean).join('; it said: ') : cutShort(answerOf(subject, symptom))}`,
    ],
    shrunk: true,
    ...(isHarmful(symptom) && { fatal: true }),
  };
}
