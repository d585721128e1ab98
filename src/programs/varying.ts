// Describes how the runs of one whole program differ, and suggests steps that would mask that.
import { toText } from '../scenario/bytes.js';
import type { Facets } from '../scenario/observations.js';
import {
  type Area,
  differingCells,
  isSameCursor,
  type Picture,
  runsOf,
  textOfRow,
  VARYING,
  withoutAreas,
} from '../scenario/picture.js';
import type { Script } from '../scenario/script.js';
import type { LookUp } from '../scenario/stated.js';
import type { Trace } from '../scenario/trace.js';
import { linesOf } from '../scenario/wrapped-lines.js';
import { type Command, patternOf } from './command.js';
import { compareCommand, type PlayedSide } from './compare.js';
import { comparable } from './masks.js';
import { describeArea, describePattern } from './stored-text.js';

/** Steps that would mask more than this share of the screen are no advice: the scenario would then test little. */
const LARGEST_SHARE = 0.5;
const MOST_PATTERNS = 6;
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

function varyingAreas([first, ...others]: Trace[]): Area[] {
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

const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** From the narrowest class of characters to the widest. */
const GENERALISATIONS: [RegExp, string][] = [
  [/\d+/, '\\d+'],
  [/[\da-f]*\d[\da-f]*/, '[\\da-f]+'],
  [/\w+/, '\\w+'],
];

/** A pattern for the forms that one word has had, tied to the word before it so that it masks nothing else. */
function patternFor(forms: string[], before: string | undefined): string {
  const shapes = GENERALISATIONS.map(
    ([run, source]) => new Set(forms.map((form) => form.split(run).map(escaped).join(source))),
  );
  const [shape = '\\S+'] = shapes.find(({ size }) => size === 1) ?? [];
  return before === undefined
    ? `^ *${shape}`
    : `(?<=${before.split(/\d+/).map(escaped).join('\\d+')}) +${shape}`;
}

const linesIn = ({ picture, scrolled = [], title = '', clipboard = '', file }: Facets): string[] => [
  ...linesOf([...scrolled, ...(picture?.rows ?? [])]).map(({ text }) => text),
  ...[title, clipboard, file?.type === 'bytes' ? file.bytes : ''].flatMap((bytes) =>
    toText(bytes).split('\n'),
  ),
];

function varyingPatterns(traces: Trace[]): string[] {
  const patterns = new Set<string>();
  for (const index of traces[0]!.observations.keys()) {
    const all = traces.map(({ observations }) => linesIn(observations[index]?.facets ?? {}));
    for (const y of all[0]!.keys()) {
      const lines = all.map((own) => (own[y] ?? '').split(' ').filter(Boolean));
      for (const [x, word] of lines[0]!.entries()) {
        const forms = lines.map((words) => words[x] ?? '');
        if (forms.some((form) => form !== word)) patterns.add(patternFor(forms, lines[0]![x - 1]));
      }
      if (patterns.size > MOST_PATTERNS) return [];
    }
  }
  return [...patterns];
}

type Masks = Pick<Command, 'varying' | 'patterns'>;

/** The largest share of a screen's cells that the masks take. */
function shareOf({ varying, patterns }: Masks, { observations }: Trace): number {
  const shares = observations.map(({ facets: { picture } }) => {
    if (!picture) return 0;
    const inAreas = withoutAreas(picture, varying)
      .rows.flat()
      .filter((cell) => cell === VARYING).length;
    const matches = patterns.flatMap((source) =>
      picture.rows.flatMap((row) => textOfRow(row).match(patternOf(source, 'g')) ?? []),
    );
    return (inAreas + matches.join('').length) / picture.rows.flat().length;
  });
  return shares.reduce((most, share) => Math.max(most, share), 0);
}

/**
 * The masks to add so that these plays agree: patterns if they do it, and otherwise areas. There are none for a program that
 * crashed or ended in different ways, or for most of the screen.
 */
export function masksFor(script: Script, sides: PlayedSide[], lookUp: LookUp): Masks | undefined {
  const traces = sides.map(({ trace }) => trace);
  if (traces.some(({ failure }) => failure)) return undefined;
  const own = script.setup.command!;
  const makesAgree = ({ varying, patterns }: Masks) => {
    const all = { varying: [...own.varying, ...varying], patterns: [...own.patterns, ...patterns] };
    const [first, ...others] = sides.map((side) => ({ ...side, trace: comparable(side.real!, all) }));
    return others.every(
      (other) => compareCommand({ ...script, expectations: [] }, [first!, other], lookUp).outcome === 'match',
    );
  };
  const candidates = [
    { varying: [], patterns: varyingPatterns(traces) },
    {
      varying: varyingAreas(sides.map(({ real }) => comparable(real!, { ...own, patterns: [] }))),
      patterns: [],
    },
  ];
  return candidates.find(
    (masks) =>
      masks.varying.length + masks.patterns.length > 0 &&
      shareOf(masks, traces[0]!) <= LARGEST_SHARE &&
      makesAgree(masks),
  );
}

/** Lines for a verdict's details. */
export function adviceOnVarying(script: Script, sides: PlayedSide[], lookUp: LookUp): string[] {
  const masks = masksFor(script, sides, lookUp);
  const steps = masks ? [...masks.patterns.map(describePattern), ...masks.varying.map(describeArea)] : [];
  return steps.length > 0
    ? ['these steps would cover what varies:', ...steps.map((step) => `  Given ${step}`)]
    : [];
}
