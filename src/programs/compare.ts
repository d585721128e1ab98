// Finds where a whole program breaks a stated value, differs from its reference, or fails.
import { facetsAt, lastOutputOf, listing, type Side } from '../run/verdict/comparison.js';
import {
  cutShort,
  describeDifference,
  fingerprint,
  MOMENTS,
  summaryOfDifferences,
} from '../run/verdict/difference-text.js';
import { type Difference, isFatal, type Verdict } from '../run/verdict/result.js';
import { quote, utf8 } from '../scenario/bytes.js';
import { FACET, FACETS, isSame, spell } from '../scenario/facets.js';
import { describeExit } from '../scenario/failure.js';
import type { Facet, Facets } from '../scenario/observations.js';
import { differingCells, isSameCursor, type Picture, textOfRow } from '../scenario/picture.js';
import { type Action, describeAction, type Script } from '../scenario/script.js';
import { choicesOf, type Expectation, type LookUp } from '../scenario/stated.js';
import type { Look } from './results.js';
import { brokenStatement } from './statements.js';
import { PICTURE_TEXT } from './stored-text.js';

/** The most looks that a failure's report keeps, counting back from the one at fault. */
const MOST_LOOKS = 20;

interface Found {
  index: number;
  difference: Difference;
  reason: string;
  details: string[];
  cells?: [y: number, x: number][];
  /** Only colours, attributes, the cursor, the bells or a running program's modes differ. */
  isCosmetic?: boolean;
  /** Known-failure files before format 5 were written without comparing this. */
  isNewer?: boolean;
  isOfReference?: boolean;
}

/** What the reference of a comparison is: the same program, or the same program over another library. */
export type Counterpart = 'itself' | 'library';

function failureOf(script: Script, side: Side): Found | undefined {
  const { failure, observations } = side.trace;
  if (!failure) return undefined;
  const index = observations.length - 1;
  const facet = failure.kind === 'hang' ? 'hang' : 'crash';
  const action = index < 0 ? MOMENTS.start : MOMENTS.during;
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
  const choices = choicesOf(expectation, lookUp);
  const broken =
    expectation.facet === 'picture'
      ? brokenStatement(facets.picture!, expectation, lookUp)
      : !choices.some(({ holds }) => holds(facets)) && {
          aspect: aspectOf(facet, action),
          expected: choices.map(({ text }) => text).join(' or '),
          got: spell(facets, facet),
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
function differenceOfPictures(pictures: [Picture, Picture]) {
  const cells = differingCells(...pictures);
  const [ofText] = cells.filter(
    ([y, x]) => pictures[0].rows[y]?.[x]?.text !== pictures[1].rows[y]?.[x]?.text,
  );
  const [y = 0, x = 0] = ofText ?? cells[0] ?? [];
  if (cells.length === 0 && isSameCursor(pictures[0].cursor, pictures[1].cursor)) return undefined;
  const values = pictures.map(({ rows, cursor }) => {
    if (ofText) return PICTURE_TEXT.row(y, textOfRow(rows[y] ?? []));
    return cells.length > 0 ? PICTURE_TEXT.styleAt(rows[y]![x]!.style, y, x) : PICTURE_TEXT.cursor(cursor);
  });
  const aspect = ofText
    ? "the screen's text"
    : cells.length > 0
      ? "the screen's colours or attributes"
      : "the screen's cursor";
  return { values, aspect, cells, isCosmetic: !ofText };
}

/** Every facet is compared, in this order and then in the table's. */
const FIRST_FACETS: Facet[] = ['exit', 'picture', 'file', 'waiting', 'termios'];
const COMPARED = [...new Set([...FIRST_FACETS, ...FACETS])];

/** Libraries set modes differently for the same effect, so between two of them modes count only where they outlast the program. */
function counts(facet: Facet, counterpart: Counterpart, isLast: boolean, { exit }: Facets): boolean {
  if (counterpart === 'itself' || (facet !== 'termios' && facet !== 'modes')) return true;
  return exit !== 'running' || (facet === 'termios' && isLast);
}

function differencesAt(script: Script, index: number, sides: Side[], counterpart: Counterpart): Found[] {
  const action = script.actions[index]!;
  const [reference, subject] = sides.map((side) => facetsAt(side, index)) as [Facets, Facets];
  if ([reference, subject].some((facets) => Object.keys(facets).length === 0)) return [];
  const isLast = index === script.stated;
  return COMPARED.flatMap((facet) => {
    if (reference[facet] === subject[facet] || !counts(facet, counterpart, isLast, subject)) return [];
    const isOfModes = facet === 'termios' || facet === 'modes';
    const found =
      facet === 'picture'
        ? differenceOfPictures([reference.picture!, subject.picture!])
        : !isSame(facet, reference, subject) && {
            values: [spell(reference, facet), spell(subject, facet)],
            aspect: aspectOf(facet, action),
            isCosmetic: facet === 'bells' || (isOfModes && subject.exit === 'running'),
            isNewer: facet === 'bells' || (isOfModes && !(facet === 'termios' && isLast)),
          };
    if (!found) return [];
    const [expected = '', got = ''] = found.values;
    // A known failure must notice any other change in the picture too.
    const whole = facet === 'picture' ? ` (${fingerprint(spell(subject, facet))})` : '';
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
    const pictures = sides.map((side) => spell(facetsAt(side, at), 'picture'));
    if (action.type === 'event' || action.type === 'pass') since.push(cutShort(describeAction(action)));
    const isNew = since.length > 0 || at === index || String(pictures) !== String(looks.at(-1)?.pictures);
    if ((!pictures.some(Boolean) && !(at === index && since.length > 0)) || !isNew) continue;
    const [a, b] = sides.flatMap((side) => facetsAt(side, at).picture ?? []);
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
      exit !== 'running' &&
      difference.facet !== 'exit' &&
      `by then the ${name} had ended: it ${describeExit(exit)}`,
    trace.leftRunning &&
      `the ${name} left ${trace.leftRunning} process(es) running, as a daemon does; keep it in the foreground`,
    trace.usesNetwork &&
      `the ${name} uses the network; a wait for that is taken for idleness, and no answer is waited for`,
  ].filter((note) => typeof note === 'string');
}

/** `sides` is the command alone, or a reference and then the command. The verdict tells of the first difference that a user would mind. */
export function compareCommand(
  script: Script,
  sides: Side[],
  lookUp: LookUp,
  counterpart: Counterpart = 'itself',
): Verdict {
  const all = [
    ...sides.flatMap((side) =>
      script.expectations.flatMap((one) => brokenBy(script, side, one, lookUp) ?? []),
    ),
    ...(sides.length > 1
      ? script.actions.flatMap((_, index) => differencesAt(script, index, sides, counterpart))
      : []),
    ...sides.flatMap((side) => failureOf(script, side) ?? []),
  ].sort((a, b) => a.index - b.index);
  // A newly compared difference comes first only if it is alone, so that older known failures still match.
  const [older, newer] = [all.filter(({ isNewer }) => !isNewer), all.filter(({ isNewer }) => isNewer)];
  const found = older.length > 0 ? older : newer;
  const ends = ({ difference }: Found) => isFatal(difference);
  const first =
    found.find(({ isOfReference }) => isOfReference) ??
    found.find(({ isCosmetic }) => !isCosmetic) ??
    found[0];
  if (!first) return { outcome: 'match' };

  const { difference, reason, details, isOfReference } = first;
  const listed = [first, ...found.filter((one) => one !== first && ends(one))];
  const rest = found.filter((one) => !listed.includes(one));
  const worst = listed.find(ends)?.difference.facet as 'crash' | 'hang' | undefined;
  return {
    outcome: worst ?? 'mismatch',
    reason,
    details: [
      ...details,
      ...(older.length > 0 ? newer.slice(0, 1) : []).map(
        (one) => `also: ${describeDifference(one.difference)}`,
      ),
      ...notesOn(isOfReference ? sides[0]! : sides.at(-1)!, first),
    ],
    step: difference.step,
    kind: difference.facet,
    differences: listed.map(({ difference: one }) => ({
      ...one,
      expected: cutShort(one.expected),
      got: cutShort(one.got),
    })),
    ...(rest.length > 0 && { furtherDifferences: summaryOfDifferences(rest.map((one) => one.difference)) }),
    ...(older.length > 0 &&
      newer.length > 0 && { newerDifferences: summaryOfDifferences(newer.map((one) => one.difference)) }),
    ...(sides.at(-1)!.trace.failure?.type === 'neverRan' && { cannotBeListed: true }),
    screens: { sides: sides.map(({ name }) => name), looks: looksOf(script, sides, first) },
    ...(isOfReference && { notTheSubject: true }),
    ...(all.every((one) => one.isCosmetic) && { isCosmetic: true }),
  };
}
