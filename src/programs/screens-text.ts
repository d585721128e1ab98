// Draws a whole program's screens for a terminal, with the cells that differ marked.
import { asText } from '../scenario/bytes.js';
import { AT_START, FACET, FACETS, spell } from '../scenario/facets.js';
import type { Facets } from '../scenario/observations.js';
import { describeCursor, parsePicture, type Picture, textOfRow } from '../scenario/picture.js';
import type { Trace } from '../scenario/trace.js';
import type { Screens } from './results.js';

const MOST_KEYS = 12;
/** A screen shows at most this many rows with marked cells, and this many rows around each. */
const MOST_MARKED_ROWS = 6;
const CONTEXT = 2;
const MOST_ROWS = 30;

const cursorOf = ({ cursor }: Picture) =>
  `the cursor ${cursor === 'varying' ? 'where the screen may vary' : describeCursor(cursor)}`;

/**
 * Draws one screen, or two as a diff in which a row that differs comes first with `-` and then with `+`. With no cell marked,
 * all rows are shown but the blank ones in a run.
 */
function drawRows(pictures: Picture[], marked: [y: number, x: number][], mostRows: number): string[] {
  const { rows } = pictures.toSorted((a, b) => b.rows.length - a.rows.length)[0]!;
  const markedRows = [...new Set(marked.map(([y]) => y))];
  const isBlank = (y: number) => textOfRow(rows[y] ?? []).trim() === '';
  const isShown = (y: number) =>
    markedRows.length > 0
      ? markedRows.slice(0, MOST_MARKED_ROWS).some((at) => Math.abs(at - y) <= CONTEXT)
      : !isBlank(y) || (!isBlank(y - 1) && !isBlank(y + 1));
  const shown = [...rows.keys()].filter(isShown).slice(0, mostRows);
  const lines = shown.flatMap((y, i) => {
    const columns = new Set(marked.flatMap(([row, x]) => (row === y ? x : [])));
    const texts = [...new Set(pictures.map((picture) => textOfRow(picture.rows[y] ?? [])))];
    const signs = texts.length > 1 ? '-+' : ' ';
    return [
      ...(y > (shown[i - 1] ?? -1) + 1 ? ['   ⋮'] : []),
      ...texts.map((text, side) => `${signs[side]}${String(y).padStart(3)} │${text}│`),
      ...(columns.size > 0
        ? [`      ${rows[y]!.map((_, x) => (columns.has(x) ? '^' : ' ')).join('')}`.trimEnd()]
        : []),
    ];
  });
  const unshown = markedRows.filter((y) => !shown.includes(y)).length;
  if (unshown > 0) return [...lines, `   ⋮ ${unshown} more row(s) differ`];
  return shown.length === 0 ? ['   (blank)'] : shown.at(-1)! < rows.length - 1 ? [...lines, '   ⋮'] : lines;
}

/** A whole recording: each action, and whatever has changed. */
export function drawLooks({ observations }: Trace): string[] {
  const earlier: Facets = { ...AT_START };
  return observations.flatMap(({ at, action, facets }) => {
    const { picture } = facets;
    const changed = FACETS.filter(
      (facet) => facets[facet] !== undefined && spell(facets, facet) !== spell(earlier, facet),
    );
    const scrolled = changed.includes('scrolled') ? spell(facets, 'scrolled', earlier).split('\n') : [];
    Object.assign(
      earlier,
      Object.fromEntries(
        changed.filter((facet) => FACET[facet].lasting).map((facet) => [facet, facets[facet]]),
      ),
    );
    return [
      `${at} ms: ${asText(action)}`,
      ...changed.flatMap((facet) =>
        facet === 'picture' || facet === 'scrolled'
          ? []
          : `  ${FACET[facet].aspect}: ${asText(spell(facets, facet))}`,
      ),
      ...scrolled.map((line, i) => (i === 0 ? `  ${FACET.scrolled.aspect}, ${line}:` : `    ${line}`)),
      ...(picture && changed.includes('picture')
        ? [`the screen, with ${cursorOf(picture)}:`, ...drawRows([picture], [], Infinity)]
        : []),
    ];
  });
}

/** What the terminal did, and then the screen at the step that failed. */
export function drawScreens({ sides, looks }: Screens): string[] {
  const keys = looks.flatMap(({ after }) => after);
  const { pictures: texts = [], marked: cells = [] } = looks.at(-1) ?? {};
  const [names, pictures] = [sides.filter((_, side) => texts[side]), texts.filter(Boolean).map(parsePicture)];
  // Not every row can be shown, so those whose text differs come before those that differ in colour.
  const [a, b] = pictures;
  const isOfText = ([y, x]: [number, number]) => Number(a?.rows[y]?.[x]?.text !== b?.rows[y]?.[x]?.text);
  const marked = b ? cells.toSorted((one, other) => isOfText(other) - isOfText(one)) : cells;
  const heads = pictures.map(
    (picture, side) => `${b ? `${'-+'[side]} ` : ''}the ${names[side]}, with ${cursorOf(picture)}`,
  );
  return [
    ...(keys.length > 0 ? ['after:'] : []),
    ...(keys.length > MOST_KEYS ? [`  ${keys.length - MOST_KEYS} earlier step(s)`] : []),
    ...keys.slice(-MOST_KEYS).map((key) => `  ${key}`),
    ...(a ? [...heads, ...drawRows(pictures, marked, MOST_ROWS)] : []),
  ];
}
