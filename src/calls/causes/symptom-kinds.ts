// Sorts differences into kinds. A kind leaves out the values that change when a scenario is made shorter.
import { symptomOf } from '../../run/verdict/difference-text.js';
import { isFatal } from '../../run/verdict/result.js';
import { utf8 } from '../../scenario/bytes.js';
import { classOf, partsOfScreen, partsOfWindow } from '../../scenario/facets.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import { BLOCKS } from '../../scenario/observations.js';
import type { Symptom } from '../results.js';

/** Every reader of keys counts as getch, and every reader of lines as getstr. */
export function familyOf(name: string): string {
  const { reads } = FUNCTIONS.get(name) ?? {};
  return reads === 'a line' ? 'getstr' : reads ? 'getch' : name;
}

export const failsOnNullWindow = (symptom: Omit<Symptom, 'kind'>): boolean =>
  isFatal(symptom) && symptom.nullWindow === true && !symptom.breaksProtocol;

/** The call gave no input. */
export const isNothing = (value: string): boolean => value === 'ERR' || value === BLOCKS;

/** Whether a crash names its own place in the source. */
export const isLocated = ({ message = '' }: Pick<Symptom, 'message'>): boolean => /\w\.\w+:\d/.test(message);

/** Undefined for a function that returns a plain value, and neither input nor a status. */
export function sortOfValue(name: string, value: string) {
  const { returns, reads } = FUNCTIONS.get(name) ?? {};
  if (!reads && returns !== 'status') return undefined;
  if (isNothing(value)) return 'nothing';
  const special = (['OK', 'KEY_RESIZE', 'KEY_MOUSE', 'KEY_CODE_YES'] as const).find((one) => one === value);
  if (special ?? returns === 'status') return special ?? 'number';
  return value.startsWith('KEY_') || Number(value) > 0xff ? 'key' : 'byte';
}

function kindOfReturn(name: string, expected: string, got: string): string {
  if (isNothing(expected) && isNothing(got)) return `${got} for ${expected}`;
  if (!sortOfValue(name, got)) return 'another value';
  // Two keys that come out as different wrong keys are two mistakes in a table. Where ESC was due, any key would do.
  const isTelling =
    FUNCTIONS.get(name)!.returns === 'key' && expected !== '27' && /^(?:KEY_|\d\d?$|127$)/.test(got);
  return `${sortOfValue(name, got)} for ${sortOfValue(name, expected)}${isTelling ? ` (${got})` : ''}`;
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

function kindOf(symptom: Omit<Symptom, 'kind'>): string {
  const { facet, expected, got, name, message } = symptom;
  switch (facet) {
    case 'crash':
    case 'hang': {
      if (symptom.breaksProtocol) return got.split('"')[0]!;
      if (failsOnNullWindow(symptom)) return 'fails on a null window';
      const due = isLocated(symptom) || !isNothing(expected) ? '' : 'where nothing is due';
      return [facet, facet === 'crash' && got, message, due].filter(Boolean).join(' ');
    }
    case 'returns':
      return `returns ${kindOfReturn(name, expected, got)}`;
    case 'with':
      return `stores ${got.startsWith('"') ? kindOfText(expected, got) : 'other'}`;
    case 'after':
      return symptomOf(symptom, true);
    case 'termios':
    case 'modes':
      // A count such as VTIME takes its value from an argument, and is one mistake whatever that is.
      return `${facet} ${got.replace(/ \d+/g, '')}`;
    case 'cursor':
      return kindOfCursor(expected, got);
    case 'text':
      return `text ${kindOfText(expected, got)}`;
    default:
      return `${facet} ${Number(got) > Number(expected) || !expected ? 'more' : 'less'}`;
  }
}

type Kind = Pick<Symptom, 'kind' | 'part'>;

function kindsOfWindow(symptom: Omit<Symptom, 'kind'>): Kind[] {
  const [was, is] = [partsOfWindow(symptom.expected), partsOfWindow(symptom.got)];
  if (was.height === is.height || !was.height || !is.height) return [{ kind: kindOf(symptom) }];
  const height = {
    kind: `window ${parseInt(is.height) > parseInt(was.height) ? 'taller' : 'shorter'}`,
    part: 'height',
  };
  return was.text === is.text
    ? [height]
    : [height, { kind: `text ${kindOfText(was.text, is.text)}`, part: 'text' }];
}

/** A screen can be wrong in its text and in its cursor at once, and a window in its text and in its height. */
export function symptomKindsOf(symptom: Omit<Symptom, 'kind'>): Kind[] {
  if (symptom.facet === 'text') return kindsOfWindow(symptom);
  if (symptom.facet !== 'screen') return [{ kind: kindOf(symptom) }];
  const [was, is] = [partsOfScreen(symptom.expected), partsOfScreen(symptom.got)];
  const kinds = {
    text: `screen ${kindOfText(was.text, is.text)}`,
    cursor: kindOfCursor(was.cursor, is.cursor),
  };
  return (['text', 'cursor'] as const).flatMap((part) =>
    was[part] === is[part] ? [] : { kind: kinds[part], part },
  );
}

/** Such a crash names its own bug, whatever call led to it. */
export const namesItsBug = (symptom: Symptom): boolean =>
  symptom.breaksProtocol || failsOnNullWindow(symptom) || isLocated(symptom);

/** A crash or hang, unless at a call that ncurses refuses or in a polite refusal to start. */
export const isSevere = (symptom: Symptom): boolean =>
  isFatal(symptom) &&
  !symptom.nullWindow &&
  !symptom.breaksProtocol &&
  (symptom.expected !== 'ERR' ||
    symptom.name === 'getmouse' ||
    FUNCTIONS.get(symptom.name)?.reads !== undefined) &&
  !(symptom.moment === 'start' && symptom.exit && !symptom.exit.signal);

/** Failures with one signature may be one bug. Those with different signatures are joined only by experiment. */
export function signatureOfSymptom(symptom: Symptom): string {
  return namesItsBug(symptom) || symptom.part === 'height'
    ? symptom.kind
    : `${familyOf(symptom.name)} ${symptom.kind}`;
}

/** A call that succeeds with an odd status has still done its work. */
const isOddSuccess = ({ facet, name, expected, got }: Symptom) =>
  facet === 'returns' && expected === 'OK' && sortOfValue(name, got) === 'number';

/** A read gave another result, so the two sides may no longer have the same input. */
export const isWrongRead = (symptom: Symptom): boolean =>
  (symptom.facet === 'returns' || symptom.facet === 'with') &&
  FUNCTIONS.get(symptom.name)?.reads !== undefined &&
  !isOddSuccess(symptom);

/** Whether a later symptom of the same call is the earlier one over again, as a wrong character is also echoed wrongly. */
export function explains(earlier: Symptom, later: Symptom): boolean {
  if (earlier.call !== later.call || isFatal(later)) return false;
  if (earlier.part === 'height' || later.part === 'height') return false;
  if (later.moment === 'call' && earlier.index !== later.index) return false;
  if (earlier.facet === 'text') return classOf(later.facet) === 'display';
  if (earlier.facet === 'cursor') return later.facet === 'cursor' || later.part === 'cursor';
  if (earlier.facet === 'screen') return earlier.part === 'text' && later.part === 'cursor';
  // A read that ends too soon misses the signal that was to end it.
  if (earlier.facet === 'after') return later.facet === 'errno' || later.facet === 'signals';
  return earlier.facet === 'with' || (earlier.facet === 'returns' && !isOddSuccess(earlier));
}

/** Whether a later difference may only follow from an earlier one. */
export const mayFollow = (earlier: Symptom, later: Symptom): boolean =>
  isWrongRead(earlier) || explains(earlier, later);
