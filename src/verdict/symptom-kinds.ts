// Sorts differences into kinds. A kind leaves out the values that change when a scenario is made shorter.
import { parseBytes, utf8 } from '../script/bytes.js';
import { FUNCTIONS } from '../script/functions.js';
import { BLOCKS } from '../script/script.js';
import type { Difference, Symptom } from './result.js';
import { classOf, partsOfScreen, symptomOf } from './symptoms.js';

export const functionIn = (call: string): string => /(\w+)\(/.exec(call)?.[1] ?? '';

/** Every reader of keys counts as getch, and every reader of lines as getstr. */
export function familyOf(call: string): string {
  const name = functionIn(call);
  return FUNCTIONS.get(name)?.reads ? (name.endsWith('str') ? 'getstr' : 'getch') : name;
}

const takesNullWindow = (call: string): boolean =>
  FUNCTIONS.get(functionIn(call))?.args[0] === 'window' && /^[^(]*\(NULL\b/.test(call);

export const isFatal = ({ facet }: Difference): boolean => facet === 'crash' || facet === 'hang';

export const NULL_WINDOW = 'fails on a null window';
export const isNothing = (value: string): boolean => value === 'ERR' || value === BLOCKS;

/** The line in which a dying program says why, less what changes from run to run. `output` is quoted. */
export function lastWordsIn(output: string): string | undefined {
  return parseBytes(output.slice(1, -1))
    .replace(/\x1b(?:\[[ -?]*[@-~]|[()].|[^[])/g, '\n')
    .split(/[^ -~]+/)
    .find((line) => /assert|abort|error|panic|fatal|exception|unable|cannot|\w\.\w+:\d/i.test(line))
    ?.replace(/0x[\da-f]{6,}/gi, '0x…')
    .replace(/==\d+==|^[\w.-]+: (?=\S+:\d)/g, '')
    .trim()
    .slice(0, 160);
}

/** Whether a crash names its own place in the source. */
export const isLocated = ({ message = '' }: Pick<Symptom, 'message'>): boolean => /\w\.\w+:\d/.test(message);

function kindOfReturn(call: string, expected: string, got: string): string {
  if (isNothing(expected) && isNothing(got)) return `${got} for ${expected}`;
  const { returns, reads } = FUNCTIONS.get(functionIn(call)) ?? {};
  if (!reads && returns !== 'status') return 'another value';
  const sortOf = (value: string) => {
    if (isNothing(value)) return 'nothing';
    if (/^(?:OK|KEY_(?:RESIZE|MOUSE|CODE_YES))$/.test(value)) return value;
    if (returns === 'status') return 'a number';
    return value.startsWith('KEY_') || Number(value) > 0xff ? 'a key' : 'a byte';
  };
  // Two keys that come out as different wrong keys are two mistakes in a table.
  const isTelling = returns === 'key' && /^(?:KEY_|\d\d?$|127$)/.test(got);
  return `${sortOf(got)} for ${sortOf(expected)}${isTelling ? ` (${got})` : ''}`;
}

function kindOfText(expected: string, got: string): string {
  const lengthOf = (text: string) =>
    utf8(text.replace(/\\s|[ "]|\d+:|blank/g, '').replace(/\\(?:x..|.)/g, '_')).length;
  return ['less', 'other', 'more'][Math.sign(lengthOf(got) - lengthOf(expected)) + 1]!;
}

function kindOfCursor(expected: string, got: string): string {
  const [[y0 = 0, x0 = 0] = [], [y = 0, x = 0] = []] = [expected, got].map((place) =>
    place.split(',').map(Number),
  );
  return `cursor ${y !== y0 ? (y < y0 ? 'above' : 'below') : x < x0 ? 'left' : 'right'}`;
}

/** A screen can be wrong in two ways at once: in its text and in its cursor. */
export function kindsOf(difference: Difference, call: string, message?: string): string[] {
  const { facet, expected, got } = difference;
  switch (facet) {
    case 'crash':
    case 'hang': {
      if (takesNullWindow(call)) return [NULL_WINDOW];
      const due = isLocated({ message }) || !isNothing(expected) ? '' : 'where nothing is due';
      return [[facet, facet === 'crash' && got, message, due].filter(Boolean).join(' ')];
    }
    case 'returns':
      return [`returns ${kindOfReturn(call, expected, got)}`];
    case 'with':
      return [`stores ${got.startsWith('"') ? kindOfText(expected, got) : 'other'}`];
    case 'after':
    case 'termios':
    case 'modes':
      return [symptomOf(difference, true)];
    case 'cursor':
      return [kindOfCursor(expected, got)];
    case 'text':
      return [`text ${kindOfText(expected, got)}`];
    case 'screen': {
      const [was, is] = [partsOfScreen(expected), partsOfScreen(got)];
      return [
        ...(was.text === is.text ? [] : [`screen ${kindOfText(was.text, is.text)}`]),
        ...(was.cursor === is.cursor ? [] : [kindOfCursor(was.cursor, is.cursor)]),
      ];
    }
    default:
      return [`${facet} ${Number(got) > Number(expected) || !expected ? 'more' : 'less'}`];
  }
}

/** Failures with one signature may be one bug. Those with different signatures are joined only by experiment. */
export function signatureOfSymptom(symptom: Symptom): string {
  const { kind, call } = symptom;
  return kind === NULL_WINDOW || isLocated(symptom) ? kind : `${familyOf(call)} ${kind}`;
}

/** Whether an earlier symptom of the same call is reason enough for a later one. */
export function explains(earlier: Symptom, later: Symptom): boolean {
  if (earlier.call !== later.call || isFatal(later)) return false;
  if (classOf(earlier.facet) === 'display') return classOf(later.facet) === 'display';
  // A read that ends too soon misses the signal that was to end it.
  if (earlier.facet === 'after') return later.facet === 'errno' || later.facet === 'signals';
  // A call that succeeds with an odd status has still done its work.
  return (
    earlier.facet === 'with' || (earlier.facet === 'returns' && earlier.kind !== 'returns a number for OK')
  );
}
