// How two looks at a whole program differ in one facet.
import { cutShort } from '../run/verdict/difference-text.js';
import { AS_AT_START, FACET, isSame, spell, writeState } from '../scenario/facets.js';
import type { Facet, Facets, TerminalState } from '../scenario/observations.js';
import {
  BLANK,
  differingCells,
  differingColumns,
  isSameCursor,
  type Picture,
  quoteRow,
  type Row,
  textOfRow,
} from '../scenario/picture.js';
import { PICTURE_TEXT } from './stored-text.js';

type Pair<Value> = [reference: Value, subject: Value];

export interface FacetDifference {
  /** What differs, as in "the screen's text". */
  aspect: string;
  /** Each side's value, as known failures hold it. */
  values: string[];
  /** The change alone, without its place. Equal changes in several scenarios are one cause. */
  change?: Change | undefined;
  cells?: [y: number, x: number][];
  /** A user would see it, but the program does the same. */
  isCosmetic: boolean;
}

export interface Change {
  of: 'text' | 'style' | Facet;
  was: string;
  is: string;
}

/** The words that one text has and the other lacks. */
function changeOfText(texts: string[]): Change | undefined {
  const [a = [], b = []] = texts.map((text) => text.split(/\s+/).filter(Boolean));
  const [was = '', is = ''] = [
    a.filter((word) => !b.includes(word)),
    b.filter((word) => !a.includes(word)),
  ].map((words) => (words.length > 0 ? quoteRow(cutShort(words.join(' '), 50)) : ''));
  return was || is ? { of: 'text', was, is } : undefined;
}

const changeOfStyle = (rows: (Row | undefined)[], x: number): Change => {
  const [was = '', is = ''] = rows.map((row) => PICTURE_TEXT.style(row?.[x]?.style ?? ''));
  return { of: 'style', was, is };
};

function ofPictures(pictures: Pair<Picture>): FacetDifference | undefined {
  const cells = differingCells(...pictures);
  const [ofText] = cells.filter(
    ([y, x]) => pictures[0].rows[y]?.[x]?.text !== pictures[1].rows[y]?.[x]?.text,
  );
  const [y = 0, x = 0] = ofText ?? cells[0] ?? [];
  const rows = pictures.map((picture) => picture.rows[y] ?? []);
  if (ofText) {
    const texts = rows.map(textOfRow);
    const values = texts.map((text) => PICTURE_TEXT.row(y, text));
    return { aspect: "the screen's text", values, change: changeOfText(texts), cells, isCosmetic: false };
  }
  if (cells.length > 0) {
    const values = rows.map((row) => PICTURE_TEXT.styleAt(row[x]!.style, y, x));
    const change = changeOfStyle(rows, x);
    const isOfLink = new Set(rows.map((row) => /link=.*/.exec(row[x]!.style)?.[0])).size > 1;
    return {
      aspect: isOfLink ? 'a link on the screen' : "the screen's colours or attributes",
      values,
      change,
      cells,
      isCosmetic: !isOfLink,
    };
  }
  if (isSameCursor(pictures[0].cursor, pictures[1].cursor)) return undefined;
  return {
    aspect: "the screen's cursor",
    values: pictures.map(({ cursor }) => PICTURE_TEXT.cursor(cursor)),
    cells,
    isCosmetic: true,
  };
}

function ofScrolled([a, b]: Pair<Row[]>): FacetDifference | undefined {
  const { aspect } = FACET.scrolled;
  let ofStyle: FacetDifference | undefined;
  for (let y = 0; y < Math.max(a.length, b.length); y++) {
    const [rows, [x]] = [[a[y], b[y]], differingColumns(a[y], b[y], BLANK)];
    if (x === undefined && a[y] && b[y]) continue;
    const texts = rows.map((row) => row && textOfRow(row).trimEnd());
    if (texts[0] !== texts[1]) {
      const change = a[y] && b[y] && changeOfText(texts as string[]);
      return { aspect, values: texts.map((text) => PICTURE_TEXT.line(y, text)), change, isCosmetic: false };
    }
    const values = rows.map((row) => PICTURE_TEXT.styleAt(row![x!]?.style ?? '', y, x!));
    ofStyle ??= { aspect, values, change: changeOfStyle(rows, x!), isCosmetic: true };
  }
  return ofStyle;
}

function ofStates(states: Pair<TerminalState>, isRunning: boolean): FacetDifference | undefined {
  const names = Object.keys({ ...states[0], ...states[1] })
    .filter((name) => states[0][name] !== states[1][name])
    .sort();
  if (names.length === 0) return undefined;
  const values = states.map((state) =>
    writeState(Object.fromEntries(names.map((name) => [name, state[name] ?? AS_AT_START]))),
  );
  const [before, after] = states.map((state) => names.map((name) => state[name] ?? AS_AT_START)) as Pair<
    string[]
  >;
  const is = names.map((name, i) => `${name} is ${after[i]}`).join(' and its ');
  const change = { of: 'state', was: before.join(' and '), is } as const;
  return { aspect: `the terminal's ${names.join(', ')}`, values, change, isCosmetic: isRunning };
}

export function differenceIn(
  facet: Facet,
  looks: Pair<Facets>,
  isRunning: boolean,
): FacetDifference | undefined {
  const [a, b] = looks;
  if (a[facet] === b[facet]) return undefined;
  if (a[facet] && b[facet]) {
    if (facet === 'picture') return ofPictures([a.picture!, b.picture!]);
    if (facet === 'scrolled') return ofScrolled([a.scrolled!, b.scrolled!]);
    if (facet === 'state') return ofStates([a.state!, b.state!], isRunning);
  }
  if (isSame(facet, a, b)) return undefined;
  const values = looks.map((look) => spell(look, facet));
  const isCosmetic =
    facet === 'termios' || facet === 'modes'
      ? isRunning
      : ['bells', 'flashes', 'title', 'unknown'].includes(facet);
  const [was = '', is = ''] = values.map((value) => cutShort(value, 60));
  return { aspect: FACET[facet].aspect, values, change: { of: facet, was, is }, isCosmetic };
}
