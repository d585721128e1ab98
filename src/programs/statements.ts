// Checks what a step states about a whole program's screen.
import { type Bytes, fill, quote, toText, utf8 } from '../scenario/bytes.js';
import {
  ATTRIBUTES,
  type Cell,
  type Picture,
  quoteRow,
  textOfRow,
  VARYING,
  wordsOfStyle,
} from '../scenario/picture.js';
import type { Expectation } from '../scenario/script.js';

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
    got: y < picture.rows.length ? quoteRow(textOfRow(row)) : 'no such row',
    cells: misfits(row, allowed[0]!).map((x) => [y, x]),
  };
}

/** Undefined if the statement holds. */
export function brokenStatement(
  picture: Picture,
  { part, expected, others = [] }: Expectation,
  lookUp: (capability: string) => Bytes,
): BrokenStatement | undefined {
  const allowed = [expected, ...others].map((value) =>
    typeof value === 'string' ? value : toText(fill(value, lookUp)),
  );
  switch (part!.type) {
    case 'row':
      return brokenRow(picture, part!.y, allowed);
    case 'rows': {
      const lines = allowed[0]!.split('\n');
      const count = Math.max(lines.length, picture.rows.length);
      const broken = Array.from(
        { length: count },
        (_, y) => brokenRow(picture, y, [lines[y] ?? '']) ?? [],
      ).flat();
      return broken[0] && { ...broken[0], cells: broken.flatMap(({ cells }) => cells) };
    }
    case 'cursor': {
      const isRight = picture.cursor === allowed[0] || picture.cursor === 'may vary';
      return isRight
        ? undefined
        : { aspect: "the screen's cursor", expected: allowed[0]!, got: picture.cursor, cells: [] };
    }
    case 'style': {
      const { y, x } = part!;
      const cell = picture.rows[y]?.[x];
      const stated = (word: string) => word.includes('=') || (ATTRIBUTES as readonly string[]).includes(word);
      const got = cell ? wordsOfStyle(cell.style).filter(stated).join(' ') : 'outside the screen';
      if (allowed.includes(got) || cell?.style === VARYING.style) return undefined;
      const expected = allowed.map((style) => style || 'plain').join(' or ');
      return { aspect: `the cell at ${y}, ${x}`, expected, got: got || 'plain', cells: [[y, x]] };
    }
    case 'text': {
      const y = picture.rows.findIndex((row) => allowed.some((text) => textOfRow(row).includes(text)));
      const texts = allowed.map((text) => quote(utf8(text))).join(' or ');
      if (y >= 0 === part!.isShown) return undefined;
      return y < 0
        ? { aspect: 'the screen', expected: `shows ${texts}`, got: 'does not show it', cells: [] }
        : {
            aspect: 'the screen',
            expected: `does not show ${texts}`,
            got: `shows it in row ${y}`,
            cells: [],
          };
    }
  }
}
