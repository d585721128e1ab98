// Checks what a step states about a look at a whole program.
import { fill, quote, type Template, toText, utf8 } from '../scenario/bytes.js';
import { AS_AT_START, spell, writeState } from '../scenario/facets.js';
import type { Facets } from '../scenario/observations.js';
import {
  type Cell,
  describeCursor,
  type Picture,
  quoteRow,
  type Row,
  textOfRow,
  VARYING,
  wordsAt,
} from '../scenario/picture.js';
import type { LookStatement, LookUp } from '../scenario/stated.js';
import { applyStty } from '../scenario/stty.js';
import { linesOf, placeOfText } from '../scenario/wrapped-lines.js';
import { patternOf } from './command.js';
import { HIDDEN_CURSOR, NOT_RESTORED, PICTURE_TEXT } from './stored-text.js';

export interface BrokenStatement {
  /** What the step is about, as in "row 2 of the screen", where that is less than a facet. */
  aspect?: string | undefined;
  expected: string;
  got: string;
  /** The cells to mark. */
  cells: [y: number, x: number][];
}

/** The columns at which a row is not this text. Blanks at the end do not count, and ░ in the text stands for what may vary. */
function misfits(row: Cell[], text: string, masked: Cell[] = []): number[] {
  if (text.includes(VARYING.text) && textOfRow(masked).trimEnd() === text.trimEnd()) return [];
  let rest = text;
  const columns = row.flatMap((cell, x) => {
    const isAny = rest.startsWith(VARYING.text) && masked[x]?.style === VARYING.style;
    const fits = isAny || (rest || ' ').startsWith(cell.text);
    rest = rest.slice(fits && !isAny ? cell.text.length : ([...rest.slice(0, 2)][0] ?? '').length);
    return fits ? [] : x;
  });
  return rest.trim() === '' ? columns : [...columns, row.length - 1];
}

function brokenRow(
  picture: Picture,
  masked: Picture,
  y: number,
  allowed: string[],
): BrokenStatement | undefined {
  const row = picture.rows[y] ?? [];
  if (allowed.some((text) => misfits(row, text, masked.rows[y]).length === 0)) return undefined;
  return {
    aspect: `row ${y} of the screen`,
    expected: allowed.map(quoteRow).join(' or '),
    got: y < picture.rows.length ? quoteRow(textOfRow(row)) : PICTURE_TEXT.noRow,
    cells: misfits(row, allowed[0]!, masked.rows[y]).map((x) => [y, x]),
  };
}

function brokenStyle(picture: Picture, masked: Picture, y: number, x: number, allowed: string[]) {
  const row = picture.rows[y];
  const style = row?.[x]?.style;
  // A step need not say that a character is wide or has combining marks.
  const holds = (words: string) =>
    words === VARYING.style
      ? masked.rows[y]?.[x]?.style === VARYING.style
      : words === style || words === wordsAt(row!, x) || words === masked.rows[y]?.[x]?.style;
  if (style !== undefined && allowed.some(holds)) return undefined;
  return {
    aspect: `the cell at ${y}, ${x}`,
    expected: allowed.map(PICTURE_TEXT.style).join(' or '),
    got: style === undefined ? PICTURE_TEXT.noCell : PICTURE_TEXT.style(style),
    cells: [[y, x]] as [number, number][],
  };
}

/** The row in which one of the texts starts. It is negative, and counted from the screen's top, for a line that scrolled off. */
function rowShowing(texts: string[], above: Row[], { rows }: Picture): number | undefined {
  const found = texts.flatMap((text) => placeOfText([...above, ...rows], text)?.[0] ?? []);
  return found.length > 0 ? Math.min(...found) - above.length : undefined;
}

function brokenText(texts: string[], isShown: boolean, above: Row[], picture: Picture, masked: Picture) {
  const y =
    rowShowing(texts, above, picture) ??
    rowShowing(
      texts.filter((text) => text.includes(VARYING.text)),
      [],
      masked,
    );
  if ((y !== undefined) === isShown) return undefined;
  const quoted = texts.map((text) => quote(utf8(text))).join(' or ');
  if (y === undefined) return { expected: PICTURE_TEXT.shows(quoted), got: PICTURE_TEXT.notShown };
  const got = y < 0 ? PICTURE_TEXT.scrolledOff(above.length + y) : PICTURE_TEXT.shownIn(y);
  return { expected: PICTURE_TEXT.doesNotShow(quoted), got };
}

/** `^` and `$` hold at the ends of each row, and at those of each line that wraps over several. */
function brokenPattern({ rows }: Picture, source: string, isShown: boolean) {
  const texts = [linesOf(rows).map(({ text }) => text), rows.map(textOfRow)];
  const [match] = texts.flatMap(
    (lines) => patternOf(source, 'm').exec(lines.map((line) => line.trimEnd()).join('\n')) ?? [],
  );
  if ((match !== undefined) === isShown) return undefined;
  return match === undefined
    ? { expected: PICTURE_TEXT.matches(source), got: PICTURE_TEXT.noMatch }
    : { expected: PICTURE_TEXT.doesNotMatch(source), got: PICTURE_TEXT.shows(quoteRow(match)) };
}

function notRestored({ state = {}, termios, picture }: Facets, stty: string) {
  const [now, atStart] = [spell({ termios }, 'termios'), spell({ termios: applyStty(stty) }, 'termios')];
  const left = {
    ...Object.fromEntries(
      Object.entries(state).filter(([name]) => !Object.values(NOT_RESTORED).includes(name)),
    ),
    ...(picture?.cursor === 'hidden' && HIDDEN_CURSOR),
    ...(now !== atStart && { termios: now }),
  };
  return Object.keys(left).length > 0 ? { expected: AS_AT_START, got: writeState(left) } : undefined;
}

/**
 * How a look breaks a statement, or undefined if the statement holds. `facets` are the real ones, and `masked` is the
 * screen as it is recorded.
 */
export function brokenStatement(
  facets: Facets,
  masked: Picture,
  statement: LookStatement,
  lookUp: LookUp,
): BrokenStatement | undefined {
  const textsOf = (templates: Template[]) => templates.map((template) => toText(fill(template, lookUp)));
  const about = (aspect: string | undefined, values: Pick<BrokenStatement, 'expected' | 'got'> | undefined) =>
    values && { aspect, cells: [], ...values };
  const unless = (holds: boolean, expected: string) =>
    holds ? undefined : { cells: [], expected, got: spell(facets, statement.facet) };
  const picture = facets.picture!;
  switch (statement.part) {
    case 'row':
      return brokenRow(picture, masked, statement.y, textsOf(statement.allowed));
    case 'rows': {
      const lines = textsOf(statement.allowed)[0]!.split('\n');
      const count = Math.max(lines.length, picture.rows.length);
      const broken = Array.from(
        { length: count },
        (_, y) => brokenRow(picture, masked, y, [lines[y] ?? '']) ?? [],
      ).flat();
      return broken[0] && { ...broken[0], cells: broken.flatMap(({ cells }) => cells) };
    }
    case 'cursor': {
      const [expected, got] = [statement.allowed[0]!, picture.cursor].map(describeCursor) as [string, string];
      return about("the screen's cursor", expected === got ? undefined : { expected, got });
    }
    case 'style':
      return brokenStyle(picture, masked, statement.y, statement.x, statement.allowed);
    case 'text':
      return about(
        'the screen',
        brokenText(textsOf(statement.allowed), statement.isShown, [], picture, masked),
      );
    case 'output':
      return about(
        'the output',
        brokenText(textsOf(statement.allowed), statement.isShown, facets.scrolled!, picture, masked),
      );
    case 'pattern':
      return about('the screen', brokenPattern(picture, statement.allowed[0]!, statement.isShown));
    case 'restored':
      return about(undefined, notRestored(facets, statement.allowed[0]));
    case 'child':
      return unless(facets.children!.includes(statement.allowed[0]), statement.allowed[0]);
    case 'missing':
      return unless(facets.file!.type === 'missing', spell({ file: { type: 'missing' } }, 'file'));
    case 'contains': {
      const [{ file }, parts] = [facets, statement.allowed.map((template) => fill(template, lookUp))];
      const holds = file?.type === 'bytes' && parts.some((part) => file.bytes.includes(part));
      return unless(holds, PICTURE_TEXT.contains(parts.map(quote).join(' or ')));
    }
  }
}
