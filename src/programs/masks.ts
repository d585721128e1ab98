// Turns what a look found into what is recorded and compared: without what may vary, and in what a recording's format holds.
import { isUtf8 } from 'node:buffer';
import { type Bytes, toBuffer, toText, utf8 } from '../scenario/bytes.js';
import { byObject } from '../scenario/memo.js';
import type { Facets } from '../scenario/observations.js';
import {
  BLANK,
  type Cell,
  cellOf,
  linkWord,
  type Picture,
  type Row,
  VARYING,
  withoutAreas,
  wordsOfStyle,
} from '../scenario/picture.js';
import type { Trace } from '../scenario/trace.js';
import { cellIndexesOf, type Line, linesOf } from '../scenario/wrapped-lines.js';
import { type Command, patternOf } from './command.js';

/** A full-screen program draws through the margin by chance. A row that ends in blanks is taken to be complete. */
const runsOn = (row: Row) => row.wraps && !row.slice(-2).every(({ text }) => text === ' ');

/** For each cell of a line: `first` if a match starts there, `rest` if it is within one. */
function matchesIn(line: Line, patterns: RegExp[]): ('first' | 'rest' | undefined)[] | undefined {
  const matches = patterns.flatMap((pattern) =>
    [...line.text.trimEnd().matchAll(pattern)].filter(([text]) => text),
  );
  if (matches.length === 0) return undefined;
  const [indexes, isMatched] = [cellIndexesOf(line), Array<boolean>(line.cells.length).fill(false)];
  for (const { 0: text, index } of matches)
    isMatched.fill(true, indexes[index], Math.max(indexes[index + text.length]!, indexes[index]! + 1));
  return isMatched.map((is, i) => (!is ? undefined : isMatched[i - 1] ? 'rest' : 'first'));
}

/** Cuts cells into rows of this width, keeping the halves of a wide character together. */
function wrapped(cells: Cell[], width: number, filler: Cell): Row[] {
  const rows: Row[] = [];
  for (let at = 0; at === 0 || at < cells.length;) {
    const row = cells.slice(at, at + width - Number(cells[at + width]?.text === ''));
    at += Math.max(row.length, 1);
    rows.push([...row, ...Array<Cell>(width - row.length).fill(filler)]);
  }
  return rows;
}

/** Each match becomes one cell. What follows it on its line closes up, and so does the cursor. */
function withoutMatches({ rows, cursor }: Picture, patterns: RegExp[]): Picture {
  const masked: Row[] = [];
  let place = cursor;
  for (const line of linesOf(rows, runsOn)) {
    const [matches, width] = [matchesIn(line, patterns), rows[line.y]!.length];
    if (typeof cursor !== 'string' && cursor[0] >= line.y && cursor[0] < line.y + line.height) {
      const index = (cursor[0] - line.y) * width + cursor[1];
      const moved = index - (matches?.slice(0, index + 1).filter((one) => one === 'rest').length ?? 0);
      place = [masked.length + Math.floor(moved / width), moved % width];
    }
    if (!matches) {
      for (const row of rows.slice(line.y, line.y + line.height)) masked.push(row);
      continue;
    }
    const cells = line.cells.flatMap((cell, i) =>
      matches[i] === 'rest' ? [] : matches[i] ? cellOf(VARYING.text, cell.style) : cell,
    );
    const filler = cells.at(-1)?.text === ' ' ? cells.at(-1)! : BLANK;
    while (cells.at(-1) === filler) cells.pop();
    for (const row of wrapped(cells, width, filler)) masked.push(row);
  }
  return { rows: masked, cursor: place };
}

const trimmed = byObject((row: Row): Row => row.slice(0, row.findLastIndex((cell) => cell !== BLANK) + 1));

/** Rewrites the style of each cell, and returns the same row if none changes. */
export const restyling = (rewrite: (style: string) => string): ((row: Row) => Row) =>
  byObject((row: Row) => {
    const cells = row.map((cell) =>
      cell.style && rewrite(cell.style) !== cell.style ? cellOf(cell.text, rewrite(cell.style)) : cell,
    );
    return cells.every((cell, x) => cell === row[x]) ? row : Object.assign(cells, { wraps: row.wraps });
  });

/** Format 2 had one word for every underline and for a link, and no overline or colour of an underline. */
const inFormat2 = restyling((style) => {
  const words = wordsOfStyle(style);
  const isUnderlined = words.some((word) => /underline$|^link=/.test(word));
  const kept = words.filter((word) => !/line$|^(?:ul|link)=/.test(word));
  const place = kept.filter((word) => ['bold', 'dim', 'italic'].includes(word)).length;
  return (isUnderlined ? kept.toSpliced(place, 0, 'underline') : kept).join(' ');
});

function asFormat2({ termios, modes, bells, picture, exit, file, waiting }: Facets): Facets {
  const older = {
    termios,
    modes,
    bells,
    picture: picture && { ...picture, rows: picture.rows.map(inFormat2) },
    exit,
    file,
    waiting,
  };
  return Object.fromEntries(Object.entries(older).filter(([, value]) => value !== undefined));
}

function maskerOf({
  varying,
  patterns: sources,
}: Pick<Command, 'varying' | 'patterns'>): (facets: Facets) => Facets {
  const patterns = sources.map((source) => patternOf(source, 'g'));
  const inText = (text: string) =>
    patterns.reduce((rest, pattern) => rest.replace(pattern, (match) => match && VARYING.text), text);
  // Decoding would make all stray bytes alike, so a line that has any is matched byte by byte.
  const inBytes = (bytes: Bytes) =>
    bytes.replace(/.+/g, (line) =>
      isUtf8(toBuffer(line))
        ? utf8(inText(toText(line)))
        : inText(line).replaceAll(VARYING.text, utf8(VARYING.text)),
    );
  const inLinks = restyling((style) => style.replace(/(?<=link=)\S+/, (target) => linkWord(inBytes(target))));
  const inRows = (picture: Picture) =>
    patterns.length > 0 ? withoutMatches({ ...picture, rows: picture.rows.map(inLinks) }, patterns) : picture;
  const inPicture = (picture: Picture): Picture => {
    const { rows, cursor } = inRows(varying.length > 0 ? withoutAreas(picture, varying) : picture);
    return { rows: picture.rows.map((row, y) => rows[y] ?? row.map(() => BLANK)), cursor };
  };
  // Rows that an earlier look had stay the same objects, so that a recording holds each once.
  const known = new Map<string, Row>();
  const shared = byObject((row: Row): Row => {
    const key = row.map(({ text, style }) => (style ? `${text}\0${style}\0` : text || '\0')).join('');
    return known.get(key) ?? known.set(key, row).get(key)!;
  });
  const inScrolled = byObject((rows: Row[]) =>
    inRows({ rows, cursor: 'hidden' }).rows.map(trimmed).map(shared),
  );

  return (facets) => {
    const { picture, scrolled, file } = facets;
    const masked = { ...facets };
    if (picture) masked.picture = inPicture(picture);
    if (scrolled) masked.scrolled = inScrolled(scrolled);
    if (patterns.length === 0) return masked;
    if (file?.type === 'bytes') masked.file = { ...file, bytes: inBytes(file.bytes) };
    for (const facet of ['title', 'clipboard', 'unknown'] as const)
      if (facets[facet]) masked[facet] = inBytes(facets[facet]);
    return masked;
  };
}

/** `format` is that of the recording that the trace will be compared with. */
export function comparable(trace: Trace, command: Pick<Command, 'varying' | 'patterns'>, format = 3): Trace {
  const mask = maskerOf(command);
  const observations = trace.observations.map((observation) => {
    const facets = format === 2 ? asFormat2(observation.facets) : { ...observation.facets };
    // `state` says all that `modes` does, and does not depend on which bytes set it.
    if (format > 2) delete facets.modes;
    return { ...observation, facets: mask(facets) };
  });
  return { ...trace, observations };
}
