// The attributes and colours that text is written in, as the sequence SGR sets them.
import type { Bytes } from '../../scenario/bytes.js';
import { byObject } from '../../scenario/memo.js';
import {
  type Attribute,
  ATTRIBUTES,
  type Cell,
  cellOf,
  isLine,
  wordsOfStyle,
} from '../../scenario/picture.js';

/** A number up to 255, or `#rrggbb`. The default colour is ''. */
type Colour = string;

export interface Pen {
  attributes: readonly (Attribute | 'invisible')[];
  fg: Colour;
  bg: Colour;
  /** The colour of an underline. */
  ul: Colour;
  link: string;
  /** The background that SGR last set. Restoring the cursor leaves it, and xterm goes back to it when reverse video is switched. */
  lastBg: Colour;
}

export const PLAIN_PEN: Pen = { attributes: [], fg: '', bg: '', ul: '', link: '', lastBg: '' };

/** By the number after `4:`, from 1. */
const UNDERLINES = [
  'underline',
  'double-underline',
  'curly-underline',
  'dotted-underline',
  'dashed-underline',
] as const;

/** Each attribute with the numbers that set and clear it, in the order in which xterm reports them. */
export const SGR_NUMBERS = [
  ['bold', 1, 22],
  ['underline', 4, 24],
  ['blink', 5, 25],
  ['reverse', 7, 27],
  ['invisible', 8, 28],
  ['dim', 2, 22],
  ['italic', 3, 23],
  ['strike', 9, 29],
  ['double-underline', 21, 24],
  ['overline', 53, 55],
] as const;

const RAPID_BLINK = 6;
const COLOURS: Record<number, 'fg' | 'bg' | 'ul'> = { 3: 'fg', 4: 'bg', 5: 'ul', 9: 'fg', 10: 'bg' };

export const hexOf = (levels: number[]): string =>
  `#${levels.map((level) => level.toString(16).padStart(2, '0')).join('')}`;

/** `numbers` follow 38, 48 or 58. */
function colourFrom([form, ...numbers]: number[]): Colour | undefined {
  if (numbers.some((number) => number > 255)) return undefined;
  if (form === 5 && numbers.length === 1) return String(numbers[0]);
  return form === 2 && numbers.length >= 3
    ? hexOf(numbers.length > 3 ? numbers.slice(1, 4) : numbers)
    : undefined;
}

function withParameter(pen: Pen, [number = 0, ...more]: number[]): Pen | undefined {
  const without = (names: readonly string[]) => pen.attributes.filter((name) => !names.includes(name));
  if (number === 4 && more.length === 1 && more[0]! <= UNDERLINES.length)
    return {
      ...pen,
      attributes: [...without(UNDERLINES), ...UNDERLINES.slice(Math.max(0, more[0]! - 1), more[0])],
    };
  const [tens, units] = [Math.floor(number / 10), number % 10];
  const target = COLOURS[tens];
  if (target && tens < 6 && units === 8) {
    const colour = colourFrom(more);
    return colour === undefined ? undefined : { ...pen, [target]: colour };
  }
  if (more.length > 0) return undefined;
  if (number === 0) return { ...PLAIN_PEN, link: pen.link };
  if (target && tens < 6 && units === 9) return { ...pen, [target]: '' };
  if (target && target !== 'ul' && units < 8) return { ...pen, [target]: String(units + (tens > 6 ? 8 : 0)) };
  if (number === 24) return { ...pen, attributes: without(UNDERLINES) };
  const [set] = SGR_NUMBERS.find(([, on]) => on === (number === RAPID_BLINK ? 5 : number)) ?? [];
  if (set)
    return {
      ...pen,
      attributes: [...without(set === 'underline' ? [set, ...UNDERLINES.slice(2)] : [set]), set],
    };
  const cleared = SGR_NUMBERS.flatMap(([name, , off]) => (off === number ? name : []));
  // 10 chooses the usual font, which is the only one here.
  return cleared.length > 0 || number === 10 ? { ...pen, attributes: without(cleared) } : undefined;
}

/** The pen after SGR with these parameters, and those of them that were not understood. */
export function applySgr(before: Pen, parameters: Bytes, isXterm = true): [pen: Pen, unknown: string[]] {
  const [list, unknown] = [parameters.split(';'), [] as string[]];
  let pen = before;
  while (list.length > 0) {
    const count = /^0*[345]8$/.test(list[0]!) ? (Number(list[1]) === 5 ? 3 : 5) : 1;
    const taken = list.splice(0, count).join(';');
    const next = withParameter(pen, taken.split(/[;:]/).map(Number));
    const number = parseInt(taken) || 0;
    const setsBg = number === 0 || COLOURS[Math.floor(number / 10)] === 'bg';
    if (!next) unknown.push(taken);
    else if (setsBg) pen = { ...next, lastBg: next.bg };
    else pen = isXterm && (number === 7 || number === 27) ? { ...next, bg: next.lastBg } : next;
  }
  return [pen, unknown];
}

/** A pen as the style of a cell. */
export const styleOf = byObject(({ attributes, fg, bg, ul, link }: Pen): string => {
  const underline = UNDERLINES.findLast((name) => attributes.includes(name));
  const isShown = (name: Attribute) =>
    name.endsWith('underline') ? name === underline : attributes.includes(name);
  const values = Object.entries({ fg, bg, ul: underline && ul, link });
  return [
    ...ATTRIBUTES.filter(isShown),
    ...values.flatMap(([name, value]) => (value ? `${name}=${value}` : [])),
  ].join(' ');
});

/** A cell without what cannot be seen. A blank that is not reversed, lined or linked keeps only its background. */
export const visibleCell = byObject((cell: Cell): Cell => {
  const words = wordsOfStyle(cell.style);
  if (cell.text !== ' ' || words.some((word) => word === 'reverse' || isLine(word))) return cell;
  return cellOf(' ', words.find((word) => word.startsWith('bg=')) ?? '');
});
