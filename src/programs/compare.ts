// Finds where a whole program breaks a stated value, differs from its reference, or fails.
import { type Bytes, quote, utf8 } from '../scenario/bytes.js';
import { type Facet, FACET } from '../scenario/facets.js';
import { RUNNING } from '../scenario/failure.js';
import { differingCells, parsePicture, type Picture, quoteRow, textOfRow } from '../scenario/picture.js';
import { type Action, describeAction, type Expectation, type Script } from '../scenario/script.js';
import { lastOutputOf, listing, sequelOf, type Side } from '../calls/compare.js';
import { cutShort, fingerprint } from '../run/verdict/difference-text.js';
import { brokenStatement } from './statements.js';
import type { Difference, Look, Verdict } from '../run/verdict/result.js';
import { holds, statedValues } from '../scenario/stated.js';
import { isFatal } from '../calls/causes/symptom-kinds.js';

/** The looks that a failure keeps, up to the one at fault. */
const MOST_LOOKS = 20;

interface Found {
  index: number;
  difference: Difference;
  reason: string;
  details: string[];
  cells?: [y: number, x: number][];
  /** Only colours, attributes, the cursor or a running program's modes differ. */
  isCosmetic?: boolean;
  isOfReference?: boolean;
}

type LookUp = (capability: string) => Bytes;

const facetsAt = (side: Side, index: number) => side.trace.observations[index]?.facets ?? {};

function failureOf(script: Script, side: Side): Found | undefined {
  const { failure, observations } = side.trace;
  if (!failure) return undefined;
  const index = observations.length - 1;
  const facet = failure.kind === 'hang' ? 'hang' : 'crash';
  const action = index < 0 ? 'before the first step' : 'while it was played';
  return {
    index: Math.max(index, 0),
    difference: {
      step: script.steps[index] ?? 0,
      action,
      facet,
      expected: '',
      got: failure.cause,
      stated: true,
    },
    reason: `the ${side.name} ${failure.cause}`,
    details: lastOutputOf(failure),
    isOfReference: side.isReference,
  };
}

function brokenBy(script: Script, side: Side, expectation: Expectation, lookUp: LookUp): Found | undefined {
  const { action: index, facet, step } = expectation;
  const facets = facetsAt(side, index);
  if (Object.keys(facets).length === 0) return undefined;
  const action = script.actions[index]!;
  const [allowed, got] = [expectation.part ? [] : statedValues(expectation, lookUp), facets[facet] ?? ''];
  const broken = expectation.part
    ? brokenStatement(parsePicture(got), expectation, lookUp)
    : !allowed.some((value) => holds(facet, value, got, 0)) && {
        aspect: aspectOf(facet, action),
        expected: allowed.join(' or '),
        got,
        cells: [],
      };
  if (!broken) return undefined;
  return {
    index,
    difference: {
      step,
      action: describeAction(action),
      facet,
      expected: broken.expected,
      got: broken.got,
      stated: true,
    },
    reason: `the ${side.name} broke what the scenario states about ${broken.aspect}`,
    details: listing([
      ['stated', broken.expected],
      [side.name, broken.got + (action.type === 'await' ? ', however long it is waited for' : '')],
    ]),
    cells: broken.cells,
    isOfReference: side.isReference,
  };
}

const aspectOf = (facet: Facet, action: Action) =>
  action.type === 'file' ? `the file ${quote(utf8(action.name))}` : FACET[facet].aspect;

/** What tells two pictures apart, in a line for each. Undefined if they look the same. */
function differenceOfPictures(texts: string[]) {
  const pictures = texts.map(parsePicture) as [Picture, Picture];
  const cells = differingCells(...pictures);
  const [ofText] = cells.filter(
    ([y, x]) => pictures[0].rows[y]?.[x]?.text !== pictures[1].rows[y]?.[x]?.text,
  );
  const [y = 0, x = 0] = ofText ?? cells[0] ?? [];
  const cursors = pictures.map(({ cursor }) => cursor);
  if (cells.length === 0 && (cursors[0] === cursors[1] || cursors.includes('may vary'))) return undefined;
  const values = pictures.map(({ rows, cursor }) => {
    if (ofText) return `row ${y} ${quoteRow(textOfRow(rows[y] ?? []))}`;
    return cells.length > 0 ? `${rows[y]![x]!.style || 'plain'} at ${y}, ${x}` : `cursor ${cursor}`;
  });
  const aspect = ofText
    ? "the screen's text"
    : cells.length > 0
      ? "the screen's colours or attributes"
      : "the screen's cursor";
  return { values, aspect, cells, isCosmetic: !ofText };
}

/** The terminal's modes count only at the end, as libraries set them differently for the same effect. */
function differencesAt(script: Script, index: number, sides: Side[]): Found[] {
  const action = script.actions[index]!;
  const both = sides.map((side) => facetsAt(side, index));
  if (both.some((facets) => Object.keys(facets).length === 0)) return [];
  const facets: Facet[] = [
    'exit',
    'picture',
    'file',
    'waiting',
    ...(index === script.stated ? (['termios'] as const) : []),
  ];
  return facets.flatMap((facet) => {
    const texts = both.map((one) => one[facet] ?? '');
    if (texts[0] === texts[1]) return [];
    const isCosmetic = facet === 'termios' && both[1]!.exit === RUNNING;
    const found =
      facet === 'picture'
        ? differenceOfPictures(texts)
        : { values: texts, aspect: aspectOf(facet, action), isCosmetic };
    if (!found) return [];
    const [expected = '', got = ''] = found.values;
    // A known failure must notice any other change in the picture too.
    const whole = facet === 'picture' ? ` (${fingerprint(texts[1]!)})` : '';
    return {
      ...found,
      index,
      difference: {
        step: script.steps[index] ?? 0,
        action: describeAction(action),
        facet,
        expected,
        got: got + whole,
      },
      reason: `the ${sides[1]!.name} differs from the ${sides[0]!.name} in ${found.aspect}`,
      details: listing(sides.map(({ name }, i) => [name, found.values[i]!])),
    };
  });
}

/** Each look up to the one at fault, with what the terminal did before it. */
function looksOf(script: Script, sides: Side[], { index, cells }: Found): Look[] {
  const looks: Look[] = [];
  let since: string[] = [];
  for (const [at, action] of script.actions.slice(0, index + 1).entries()) {
    const pictures = sides.map((side) => facetsAt(side, at).picture ?? '');
    if (action.type === 'event' || action.type === 'pass') since.push(cutShort(describeAction(action)));
    const isNew = since.length > 0 || at === index || String(pictures) !== String(looks.at(-1)?.pictures);
    if ((!pictures.some(Boolean) && !(at === index && since.length > 0)) || !isNew) continue;
    const [a, b] = pictures.filter(Boolean).map(parsePicture);
    const differing = a && b ? differingCells(a, b) : [];
    looks.push({
      after: since,
      pictures,
      marked: at === index && differing.length === 0 ? (cells ?? []) : differing,
    });
    since = [];
  }
  return looks.map((look, i) =>
    i < looks.length - MOST_LOOKS ? { ...look, pictures: [], marked: [] } : look,
  );
}

/** What may explain a failure that the program's screen does not. */
function notesOn({ name, trace }: Side, { index, difference }: Found): string[] {
  const exit = trace.observations.slice(0, index + 1).findLast(({ facets }) => facets.exit)?.facets.exit;
  return [
    exit !== undefined &&
      exit !== RUNNING &&
      difference.facet !== 'exit' &&
      `by then the ${name} had ended: it ${exit}`,
    trace.leftRunning &&
      `the ${name} left ${trace.leftRunning} process(es) running, as a daemon does; keep it in the foreground`,
    trace.usesNetwork &&
      `the ${name} uses the network; a wait for that is taken for idleness, and no answer is waited for`,
  ].filter((note) => typeof note === 'string');
}

/** `sides` is the command alone, or a reference and then the command. The verdict tells of the first difference that a user would mind. */
export function compareCommand(script: Script, sides: Side[], lookUp: LookUp): Verdict {
  const found = [
    ...sides.flatMap((side) =>
      script.expectations.flatMap((one) => brokenBy(script, side, one, lookUp) ?? []),
    ),
    ...(sides.length > 1 ? script.actions.flatMap((_, index) => differencesAt(script, index, sides)) : []),
    ...sides.flatMap((side) => failureOf(script, side) ?? []),
  ].sort((a, b) => a.index - b.index);
  const isFailure = ({ difference }: Found) => isFatal(difference);
  const first =
    found.find(({ isOfReference }) => isOfReference) ??
    found.find(({ isCosmetic }) => !isCosmetic) ??
    found[0];
  if (!first) return { outcome: 'match' };

  const { difference, reason, details, isOfReference, isCosmetic } = first;
  const listed = [first, ...found.filter((one) => one !== first && isFailure(one))];
  const rest = found.filter((one) => !listed.includes(one));
  const worst = listed.find(isFailure)?.difference.facet as 'crash' | 'hang' | undefined;
  return {
    outcome: worst ?? 'mismatch',
    reason,
    details: [...details, ...notesOn(isOfReference ? sides[0]! : sides.at(-1)!, first)],
    step: difference.step,
    kind: difference.facet,
    differences: listed.map(({ difference: one }) => ({
      ...one,
      expected: cutShort(one.expected),
      got: cutShort(one.got),
    })),
    ...(rest.length > 0 && { sequel: sequelOf(rest.map((one) => one.difference)) }),
    screens: { sides: sides.map(({ name }) => name), looks: looksOf(script, sides, first) },
    ...(isOfReference && { notTheSubject: true }),
    ...(isCosmetic && { isCosmetic }),
  };
}
