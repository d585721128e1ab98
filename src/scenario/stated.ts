// The values that a scenario states, and whether an observation has them.
import { type Bytes, fill, quote, type Template } from './bytes.js';
import { isSame, spell, writeScreenCursor, writeSwitches } from './facets.js';
import type { Facet, Facets, Observed, Position, SwitchStates } from './observations.js';
import { formatRow } from './results.js';
import { applyStty, formatStty } from './stty.js';
import { isExtendedKey, isKeyNumber } from './values.js';

/** Each step that states something allows one value, or several with `or` between. */
interface StatedValues {
  returns: string;
  /** A string may name capabilities. */
  with: string | Template;
  after: number;
  errno: string | undefined;
  signals: string[] | undefined;
  /** Some of stty's words. The other modes may be anything. */
  termios: string;
  modes: Partial<SwitchStates>;
  bells: number | undefined;
  cursor: Position;
  waiting: boolean;
  exit: Observed['exit'];
  file: Template;
  title: Bytes;
  clipboard: Bytes;
}

export type Statement =
  | {
      [Name in keyof StatedValues]: { facet: Name; allowed: StatedValues[Name][]; row?: never };
    }[keyof StatedValues]
  | { facet: 'text' | 'screen'; row: number; allowed: Template[] }
  | { facet: 'screen'; row?: never; allowed: Position[] }
  | ({ row?: never } & LookStatement);

/** `text` may stand in any row, `output` also in a line that has scrolled off, and `rows` is the whole screen. */
export type PictureStatement =
  | { part: 'row'; y: number; allowed: Template[] }
  | { part: 'rows'; allowed: Template[] }
  | { part: 'text' | 'output'; isShown: boolean; allowed: Template[] }
  | { part: 'pattern'; isShown: boolean; allowed: string[] }
  | { part: 'cursor'; allowed: Position[] }
  | { part: 'style'; y: number; x: number; allowed: string[] };

/** A statement about one part of what a look at a whole program has found. Each has a check of its own. */
export type LookStatement =
  | ({ facet: 'picture' } & PictureStatement)
  | { facet: 'state'; part: 'restored'; allowed: [termios: string] }
  | { facet: 'children'; part: 'child'; allowed: [signal: string] }
  | { facet: 'file'; part: 'contains'; allowed: Template[] }
  | { facet: 'file'; part: 'missing'; allowed: [] };

/** A statement with the indexes of its step and of the action that it is about. */
export type Expectation = Statement & { action: number; step: number };

/** One of the values that a statement allows. */
export interface Choice {
  /** In the facet's stored spelling. */
  text: string;
  holds(facets: Facets, tolerance?: number): boolean;
}

export type LookUp = (capability: string) => Bytes;

/** The stored text of what a statement is about: a facet, or one row of it. */
export function observedText(facets: Facets, facet: Facet, row?: number): string {
  if (row === undefined || facets[facet] === undefined) return spell(facets, facet);
  return formatRow((facet === 'screen' ? facets.screen!.rows : facets.text)?.[row] ?? '');
}

function exactly(facet: Facet, value: unknown): Choice {
  const stated = { [facet]: value };
  return { text: spell(stated, facet), holds: (facets, ms) => isSame(facet, stated, facets, ms) };
}

const hasSettings = (words: string, termios: Facets['termios']) =>
  typeof termios === 'object' && formatStty(applyStty(words, termios)) === formatStty(termios);

/** One for each value that a step allows. A statement about part of a look has none. */
export function choicesOf(statement: Statement, lookUp: LookUp): Choice[] {
  if ('part' in statement) return [];
  if (statement.row !== undefined)
    return statement.allowed.map((template) => {
      const text = formatRow(fill(template, lookUp));
      return { text, holds: (facets) => observedText(facets, statement.facet, statement.row) === text };
    });
  const { facet } = statement;
  switch (facet) {
    case 'returns':
    case 'with':
      return statement.allowed.map((value) =>
        typeof value === 'string' && isExtendedKey(value)
          ? { text: value, holds: (facets) => isKeyNumber(Number(facets[facet])) }
          : exactly(facet, typeof value === 'string' ? value : quote(fill(value, lookUp))),
      );
    case 'termios':
      return statement.allowed.map((text) => ({ text, holds: ({ termios }) => hasSettings(text, termios) }));
    case 'modes':
      return statement.allowed.map((some) => ({
        text: writeSwitches(some),
        holds: ({ modes }) =>
          modes !== undefined && writeSwitches({ ...modes, ...some }) === writeSwitches(modes),
      }));
    case 'screen':
      return statement.allowed.map((cursor) => ({
        text: writeScreenCursor(cursor),
        holds: ({ screen }) => String(screen?.cursor) === String(cursor),
      }));
    case 'file':
      return statement.allowed.map((bytes) => exactly(facet, { type: 'bytes', bytes: fill(bytes, lookUp) }));
    default:
      return statement.allowed.map((value) => exactly(facet, value));
  }
}

/** The stated values that hold bytes, and so may name capabilities. */
export const templatesIn = ({ allowed }: Statement): Template[] =>
  (allowed as unknown[]).filter(
    (value): value is Template => Array.isArray(value) && value.every((piece) => typeof piece !== 'number'),
  );
