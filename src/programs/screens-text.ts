// Draws a whole program's screens for a terminal, with the cells that differ marked.
import { spell } from '../scenario/facets.js';
import { describeCursor, formatPicture, parsePicture, type Picture, textOfRow } from '../scenario/picture.js';
import type { Trace } from '../scenario/trace.js';
import type { Screens } from './results.js';

const MOST_KEYS = 12;
/** A screen shows at most this many rows with marked cells, and this many rows around each. */
const MOST_MARKED_ROWS = 6;
const CONTEXT = 2;
const MOST_ROWS = 30;

/** With no cell marked, all rows are shown but the blank ones in a run. */
export function drawPicture(
  name: string,
  { rows, cursor }: Picture,
  marked: [y: number, x: number][] = [],
  mostRows = MOST_ROWS,
): string[] {
  const markedRows = [...new Set(marked.map(([y]) => y))];
  const isBlank = (y: number) => textOfRow(rows[y] ?? []).trim() === '';
  const isShown = (y: number) =>
    markedRows.length > 0
      ? markedRows.slice(0, MOST_MARKED_ROWS).some((at) => Math.abs(at - y) <= CONTEXT)
      : !isBlank(y) || (!isBlank(y - 1) && !isBlank(y + 1));
  const shown = [...rows.keys()].filter(isShown).slice(0, mostRows);
  const lines = shown.flatMap((y, i) => {
    const columns = new Set(marked.flatMap(([row, x]) => (row === y ? x : [])));
    return [
      ...(y > (shown[i - 1] ?? -1) + 1 ? ['  ⋮'] : []),
      `${String(y).padStart(3)} │${textOfRow(rows[y]!)}│`,
      ...(columns.size > 0
        ? [`     ${rows[y]!.map((_, x) => (columns.has(x) ? '^' : ' ')).join('')}`.trimEnd()]
        : []),
    ];
  });
  const unshown = markedRows.filter((y) => !shown.includes(y)).length;
  const rest =
    unshown > 0
      ? [`  ⋮ ${unshown} more row(s) differ`]
      : (shown.at(-1) ?? -1) < rows.length - 1
        ? ['  ⋮']
        : [];
  return [
    `${name}${shown.length === 0 ? ', blank' : ''}, with the cursor ${cursor === 'varying' ? 'where the screen may vary' : describeCursor(cursor)}:`,
    ...lines,
    ...rest,
  ];
}

/** A whole recording: each action, and the screen wherever it has changed. */
export function drawLooks({ observations }: Trace): string[] {
  let shown = '';
  return observations.flatMap(({ at, action, facets }) => {
    const { picture, exit } = facets;
    const isNew = picture && shown !== (shown = formatPicture(picture));
    const found = spell(facets, 'file') || (exit !== 'running' && spell(facets, 'exit'));
    return [
      `${at} ms: ${action}${found ? `: ${found}` : ''}`,
      ...(picture && isNew ? drawPicture('the screen', picture, [], Infinity) : []),
    ];
  });
}

/** What the terminal did, and then each side's screen at the step that failed. */
export function drawScreens({ sides, looks }: Screens): string[] {
  const keys = looks.flatMap(({ after }) => after);
  const { pictures = [], marked: cells = [] } = looks.at(-1) ?? {};
  // Not every row can be shown, so those whose text differs come before those that differ in colour.
  const [a, b] = pictures.filter(Boolean).map(parsePicture);
  const isOfText = ([y, x]: [number, number]) => Number(a?.rows[y]?.[x]?.text !== b?.rows[y]?.[x]?.text);
  const marked = b ? cells.toSorted((one, other) => isOfText(other) - isOfText(one)) : cells;
  return [
    ...(keys.length > 0 ? ['after:'] : []),
    ...(keys.length > MOST_KEYS ? [`  ${keys.length - MOST_KEYS} earlier step(s)`] : []),
    ...keys.slice(-MOST_KEYS).map((key) => `  ${key}`),
    ...pictures.flatMap((picture, side) =>
      picture ? drawPicture(`the ${sides[side]}`, parsePicture(picture), marked) : [],
    ),
  ];
}
