// Describes how the runs of one whole program differ, and suggests steps that would mask that.
import { type Area, differingCells, isSameCursor, type Picture, runsOf } from '../scenario/picture.js';
import type { Trace } from '../scenario/trace.js';
import { describeArea } from './stored-text.js';

/** With more areas than this, one around them all is offered. */
const MOST_AREAS = 8;

/** A number or a name that varies may be longer the next time, so its whole word is covered. */
function wordAround(pictures: readonly Picture[], y: number, x: number): number[] {
  const isLetter = (at: number) =>
    pictures.some(({ rows }) => /[\p{L}\p{N}.:]/u.test(rows[y]?.[at]?.text ?? ''));
  let [from, to] = [x, x];
  while (isLetter(x) && isLetter(from - 1)) from--;
  while (isLetter(x) && isLetter(to + 1)) to++;
  return Array.from({ length: to - from + 1 }, (_, i) => from + i);
}

export function varyingAreas([first, ...others]: Trace[]): Area[] {
  const varies: boolean[][] = [];
  for (const [index, { facets }] of first!.observations.entries()) {
    for (const other of others.map(({ observations }) => observations[index]?.facets.picture)) {
      if (!facets.picture || !other) continue;
      const pictures = [facets.picture, other] as const;
      const cursors = isSameCursor(pictures[0].cursor, pictures[1].cursor)
        ? []
        : pictures.flatMap(({ cursor }) => (typeof cursor === 'string' ? [] : [cursor]));
      for (const [y, x] of [...differingCells(...pictures), ...cursors])
        for (const at of wordAround(pictures, y, x)) (varies[y] ??= [])[at] = true;
    }
  }
  const areas: Area[] = [];
  for (const [y, row = []] of varies.entries()) {
    for (const { from, to } of runsOf([...row]).filter(({ value }) => value)) {
      const above = areas.find(
        ([, left, bottom, right]) => bottom === y - 1 && left === from && right === to,
      );
      if (above) above[2] = y;
      else areas.push([y, from, y, to]);
    }
  }
  const edge = (index: number, pick: typeof Math.min) =>
    areas.reduce((most, area) => pick(most, area[index]!), areas[0]![index]!);
  return areas.length > MOST_AREAS
    ? [[edge(0, Math.min), edge(1, Math.min), edge(2, Math.max), edge(3, Math.max)]]
    : areas;
}

/** Lines for a verdict's details. */
export function adviceOnVarying(traces: Trace[]): string[] {
  const areas = varyingAreas(traces);
  return areas.length > 0
    ? [
        'these steps would cover what varies on the screen:',
        ...areas.map((area) => `  Given ${describeArea(area)}`),
      ]
    : [];
}
