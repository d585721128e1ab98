// Checks what a step states about a whole program's screen.
import { fill, quote, type Template, toText, utf8 } from '../scenario/bytes.js';
import {
  ATTRIBUTES,
  type Cell,
  describeCursor,
  isSameCursor,
  type Picture,
  quoteRow,
  textOfRow,
  VARYING,
  wordsOfStyle,
} from '../scenario/picture.js';
import type { LookUp, PictureStatement } from '../scenario/stated.js';
import { PICTURE_TEXT } from './stored-text.js';

export interface BrokenStatement {
  /** What the step is about, as in "row 2 of the screen". */
  aspect: string;
  expected: string;
  got: string;
  /** The cells to mark. */
  cells: [y: number, x: number][];
}

/** The columns at which a row is not this text. Blanks at the end do not count, and a cell that may vary fits any character. */
function misfits(row: Cell[], text: string): number[] {
  let rest = text;
  const columns = row.flatMap((cell, x) => {
    const fits = cell.style === VARYING.style || (rest || ' ').startsWith(cell.text);
    rest = rest.slice(
      fits && cell.style !== VARYING.style ? cell.text.length : ([...rest.slice(0, 2)][0] ?? '').length,
    );
    return fits ? [] : x;
  });
  return rest.trim() === '' ? columns : [...columns, row.length - 1];
}

function brokenRow(picture: Picture, y: number, allowed: string[]): BrokenStatement | undefined {
  const row = picture.rows[y] ?? [];
  if (allowed.some((text) => misfits(row, text).length === 0)) return undefined;
  return {
    aspect: `row ${y} of the screen`,
    expected: allowed.map(quoteRow).join(' or '),
    got: y < picture.rows.length ? quoteRow(textOfRow(row)) : PICTURE_TEXT.noRow,
    cells: misfits(row, allowed[0]!).map((x) => [y, x]),
  };
}

/** How a screen breaks a statement, or undefined if the statement holds. */
export function brokenStatement(
  picture: Picture,
  statement: PictureStatement,
  lookUp: LookUp,
): BrokenStatement | undefined {
  const textsOf = (templates: Template[]) => templates.map((template) => toText(fill(template, lookUp)));
  switch (statement.part) {
    case 'row':
      return brokenRow(picture, statement.y, textsOf(statement.allowed));
    case 'rows': {
      const lines = textsOf(statement.allowed)[0]!.split('\n');
      const count = Math.max(lines.length, picture.rows.length);
      const broken = Array.from(
        { length: count },
        (_, y) => brokenRow(picture, y, [lines[y] ?? '']) ?? [],
      ).flat();
      return broken[0] && { ...broken[0], cells: broken.flatMap(({ cells }) => cells) };
    }
    case 'cursor': {
      const [stated, { cursor }] = [statement.allowed[0]!, picture];
      if (isSameCursor(stated, cursor)) return undefined;
      return {
        aspect: "the screen's cursor",
        expected: describeCursor(stated),
        got: describeCursor(cursor),
        cells: [],
      };
    }
    case 'style': {
      const { y, x, allowed } = statement;
      const cell = picture.rows[y]?.[x];
      const canBeStated = (word: string) =>
        word.includes('=') || (ATTRIBUTES as readonly string[]).includes(word);
      const style = cell && wordsOfStyle(cell.style).filter(canBeStated).join(' ');
      if (allowed.includes(style!) || cell?.style === VARYING.style) return undefined;
      return {
        aspect: `the cell at ${y}, ${x}`,
        expected: allowed.map(PICTURE_TEXT.style).join(' or '),
        got: style === undefined ? PICTURE_TEXT.noCell : PICTURE_TEXT.style(style),
        cells: [[y, x]],
      };
    }
    case 'text': {
      const allowed = textsOf(statement.allowed);
      const y = picture.rows.findIndex((row) => allowed.some((text) => textOfRow(row).includes(text)));
      if (y >= 0 === statement.isShown) return undefined;
      const texts = allowed.map((text) => quote(utf8(text))).join(' or ');
      const [expected, got] =
        y < 0
          ? [PICTURE_TEXT.shows(texts), PICTURE_TEXT.notShown]
          : [PICTURE_TEXT.doesNotShow(texts), PICTURE_TEXT.shownIn(y)];
      return { aspect: 'the screen', expected, got, cells: [] };
    }
  }
}
