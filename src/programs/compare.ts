// Finds where a whole program breaks a stated value, differs from its reference, or fails.
import { facetsAt, lastOutputOf, listing, type Side } from '../run/verdict/comparison.js';
import { cutShort, fingerprint, MOMENTS, summaryOfDifferences } from '../run/verdict/difference-text.js';
import { type Difference, isFatal, type Verdict } from '../run/verdict/result.js';
import { asText, quote, utf8 } from '../scenario/bytes.js';
import { FACET, FACETS, spell } from '../scenario/facets.js';
import { describeExit } from '../scenario/failure.js';
import { groupBy } from '../scenario/groups.js';
import type { Facet, Facets } from '../scenario/observations.js';
import { differingCells } from '../scenario/picture.js';
import { type Action, describeAction, type Script } from '../scenario/script.js';
import { choicesOf, type Expectation, type LookUp } from '../scenario/stated.js';
import type { Trace } from '../scenario/trace.js';
import { deviationsOf } from './deviations.js';
import { type Change, differenceIn } from './differences.js';
import type { Look, Screens } from './results.js';
import { brokenStatement } from './statements.js';

/** The most looks that a failure's report keeps, counting back from the one at fault. */
const MOST_LOOKS = 20;

/** `trace` is what is recorded and compared. A side that was played also has its real looks, on which statements are checked. */
export interface PlayedSide extends Side {
  real?: Trace;
}

interface Found {
  index: number;
  difference: Difference;
  reason: string;
  details: string[];
  cells?: [y: number, x: number][];
  change?: Change | undefined;
  isCosmetic?: boolean;
  /** Known-failure files before format 5 were written without comparing this. */
  isNewer?: boolean;
  isOfReference?: boolean;
}

/** What the reference of a comparison is: the same program, or the same program over another library. */
export type Counterpart = 'itself' | 'library';

const hasFinished = ({ trace }: Side, index: number) =>
  index < trace.observations.length - Number(Boolean(trace.failure));

function failureOf(script: Script, side: Side): Found | undefined {
  const { failure, observations } = side.trace;
  if (!failure) return undefined;
  const index = observations.length - 1;
  const facet = failure.kind === 'unmet' ? 'picture' : failure.kind === 'hang' ? 'hang' : 'crash';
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
    details: failure.kind === 'unmet' ? [] : lastOutputOf(failure),
    isOfReference: side.isReference,
  };
}

function brokenBy(
  script: Script,
  side: PlayedSide,
  expectation: Expectation,
  lookUp: LookUp,
): Found | undefined {
  const { action: index, facet, step } = expectation;
  if (!side.real || !hasFinished(side, index)) return undefined;
  const { facets } = side.real.observations[index]!;
  const action = script.actions[index]!;
  const choices = choicesOf(expectation, lookUp);
  const broken =
    'part' in expectation
      ? brokenStatement(facets, facetsAt(side, index).picture!, expectation, lookUp)
      : !choices.some(({ holds }) => holds(facets)) && {
          aspect: undefined,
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
    reason: `the ${side.name} broke what the scenario states about ${broken.aspect ?? aspectOf(facet, action)}`,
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

/** Every facet is compared, in this order and then in the table's. */
const FIRST_FACETS: Facet[] = ['exit', 'picture', 'file', 'waiting', 'termios'];
const COMPARED = [...new Set([...FIRST_FACETS, ...FACETS])];
const MODES: Facet[] = ['termios', 'modes', 'state'];

/** Known failures before format 5 pin only these, and the termios of the closing look. */
const PINNED_BEFORE: Facet[] = ['exit', 'picture', 'file', 'waiting'];

function differencesAt(script: Script, index: number, sides: Side[]): Found[] {
  const action = script.actions[index]!;
  const [reference, subject] = sides.map((side) => facetsAt(side, index)) as [Facets, Facets];
  if (!sides.every((side) => hasFinished(side, index))) return [];
  const isRunning = subject.exit === 'running' && !subject.stopped;
  return COMPARED.flatMap((facet) => {
    const found = differenceIn(facet, [reference, subject], isRunning);
    if (!found) return [];
    const [expected = '', got = ''] = found.values;
    // A known failure must notice any other change in the rows too.
    const whole =
      facet === 'picture' || facet === 'scrolled' ? ` (${fingerprint(spell(subject, facet))})` : '';
    return {
      ...found,
      index,
      isNewer: !PINNED_BEFORE.includes(facet) && !(facet === 'termios' && index === script.stated),
      difference: {
        step: script.steps[index] ?? 0,
        action: describeAction(action),
        facet,
        expected,
        got: got + whole,
      },
      reason: `the ${sides[1]!.name} differs from the ${sides[0]!.name} in ${facet === 'file' ? aspectOf(facet, action) : found.aspect}`,
      details: listing(sides.map(({ name }, i) => [name, found.values[i]!])),
    };
  });
}

/** Libraries set modes differently for the same effect, so between two of them modes count only where they outlast the program. */
const isOfRunningModes = ({ difference, isCosmetic }: Found) =>
  MODES.includes(difference.facet as Facet) && isCosmetic;

/** A line for each other facet that differs, so that the first difference hides none. */
function othersOf(first: Found, all: Found[]): string[] {
  const byFacet = groupBy(all, ({ difference }) => (isFatal(difference) ? [] : [difference.facet]));
  byFacet.delete(first.difference.facet as Facet);
  return [...byFacet.values()].map(
    ([one]) =>
      `also: ${one!.reason}: ${one!.details.map((line) => line.replace(/: +/, ' has ')).join(', and ')}`,
  );
}

/** Each look up to the one at fault, with what the terminal did before it. */
function looksOf(script: Script, sides: Side[], { index, cells }: Pick<Found, 'index' | 'cells'>): Look[] {
  const looks: Look[] = [];
  let since: string[] = [];
  for (const [at, action] of script.actions.slice(0, index + 1).entries()) {
    const pictures = sides.map((side) => spell(facetsAt(side, at), 'picture'));
    if (action.type === 'event' || action.type === 'pass')
      since.push(cutShort(asText(describeAction(action))));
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

/** Whether a program failed, or ended with an error, before the terminal had done anything to it. */
function endedAtOnce({ trace: { observations, failure } }: Side): boolean {
  const exit = observations.find(({ facets }) => facets.exit)?.facets.exit;
  const hasEnded = failure?.kind === 'crash' || (typeof exit === 'object' && exit.status !== 0);
  return hasEnded && observations.every(({ marks }) => marks.length === 0);
}

/** The screens of a scenario that has passed. */
export const screensOf = (script: Script, side: Side): Screens => ({
  sides: [side.name],
  looks: looksOf(script, [side], { index: script.stated }),
});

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
    ...deviationsOf(trace),
  ].filter((note) => typeof note === 'string');
}

/** `sides` is the command alone, or a reference and then the command. The verdict tells of the first difference that a user would mind. */
export function compareCommand(
  script: Script,
  sides: PlayedSide[],
  lookUp: LookUp,
  counterpart: Counterpart = 'itself',
): Verdict {
  const compared =
    sides.length > 1 ? script.actions.flatMap((_, index) => differencesAt(script, index, sides)) : [];
  const ignored = new Set(counterpart === 'library' ? compared.filter(isOfRunningModes) : []);
  const all = [
    ...sides.flatMap((side) =>
      script.expectations.flatMap((one) => brokenBy(script, side, one, lookUp) ?? []),
    ),
    ...compared.filter((one) => !ignored.has(one)),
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
  // The fourth edition compared the termios of a program that was still running at the end.
  if (!first)
    return { outcome: 'match', ...([...ignored].some(({ isNewer }) => !isNewer) && { relaxedIn: 5 }) };

  const { difference, reason, details, isOfReference } = first;
  const listed = [first, ...found.filter((one) => one !== first && ends(one))];
  const rest = found.filter((one) => !listed.includes(one));
  const worst = listed.find(ends)?.difference.facet as 'crash' | 'hang' | undefined;
  return {
    outcome: worst ?? 'mismatch',
    reason,
    details: [
      ...details,
      ...othersOf(first, all),
      ...notesOn(isOfReference ? sides[0]! : sides.at(-1)!, first),
    ].map(asText),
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
    ...(endedAtOnce(sides.at(-1)!) && sides.length > 1 && !endedAtOnce(sides[0]!) && { atStart: true }),
    ...(first.change && { change: first.change }),
    ...(isOfReference && { notTheSubject: true }),
    ...(all.every((one) => one.isCosmetic) && { isCosmetic: true }),
  };
}
