// Finds the first point at which a side breaks a stated value, differs from the reference, or fails.
import type { Bytes } from '../script/bytes.js';
import {
  BLOCKS,
  type Expectation,
  type Facet,
  FACETS,
  RESULT_FACETS,
  type Script,
} from '../script/script.js';
import { describeReturn, type Facets, type Trace } from '../script/trace.js';
import type { Verdict } from './result.js';
import { holds, observedValue, sameValue, statedValue } from './stated.js';
import { timelineOf } from './timeline.js';

export interface Side {
  name: string;
  trace: Trace;
  observes: readonly string[];
  /** In milliseconds; 0 on the virtual clock. */
  tolerance: number;
  /** True for the oracle and for a recording, when they serve as the reference. */
  isReference: boolean;
}

const ASPECTS: Record<Facet, string> = {
  returns: 'the return value',
  with: 'the stored result',
  after: 'the time taken',
  errno: 'errno',
  signals: 'the signals handled',
  termios: "the terminal's modes",
  modes: 'the mode switches',
  bells: 'the number of bells',
  cursor: 'the cursor',
  text: "the window's text",
  screen: 'the screen',
};

const TIMELINE_ROWS = 24;
const LONGEST_VALUE = 400;

const isResult = (facet: Facet) => (RESULT_FACETS as readonly Facet[]).includes(facet);
const reports = (side: Side, facet: Facet) => isResult(facet) || side.observes.includes(facet);

/** `sides` is one side, or the reference and then the side under test. */
export function compare(script: Script, sides: Side[], lookUp: (capability: string) => Bytes): Verdict {
  const stated = new Map<number, Expectation[]>();
  for (const expectation of script.expectations) {
    stated.set(expectation.action, [...(stated.get(expectation.action) ?? []), expectation]);
  }

  for (let index = 0; index <= script.actions.length; index++) {
    const finding =
      failureAt(index, sides) ??
      brokenStatement(index, stated.get(index) ?? [], sides, lookUp) ??
      difference(index, sides);
    if (!finding) continue;
    const action = script.actions[index];
    const started = sides.every(({ trace }) => trace.observations.length > 0);
    return {
      step: script.steps[index] ?? script.steps.at(-1)!,
      ...finding,
      kind: `${!started ? 'start' : action?.type === 'call' ? action.call.name : (action?.type ?? 'end')} ${finding.kind}`,
      timeline: timelineOf(
        Object.fromEntries(sides.map(({ name, trace }) => [name, trace])),
        index,
        TIMELINE_ROWS,
      ),
    };
  }
  return { outcome: 'match' };
}

const facetsAt = (index: number, side: Side) => side.trace.observations[index]?.facets ?? {};
const actionAt = (index: number, [side]: Side[]) =>
  shorten(side!.trace.observations[index]?.action ?? '', 0, 80);

function shorten(text: string, from = 0, most = LONGEST_VALUE): string {
  const start = text.length > most ? Math.max(0, from - 40) : 0;
  return (start > 0 ? '…' : '') + text.slice(start, start + most) + (text.length > start + most ? '…' : '');
}

/** One line for each, with the values lined up and long ones cut to where they part. */
function listing(entries: [string, string][]): string[] {
  const [first = '', second = ''] = entries.map(([, value]) => value);
  let common = 0;
  while (common < first.length && first[common] === second[common]) common++;
  const width = Math.max(...entries.map(([name]) => name.length)) + 1;
  return entries.map(([name, value]) => `${`${name}:`.padEnd(width)} ${shorten(value, common) || 'none'}`);
}

function show(facets: Facets, facet: Facet, row?: number): string {
  if (!isResult(facet)) return observedValue(facets, facet, row);
  if (facets.returns === undefined) return 'never reached: an earlier call blocks';
  return describeReturn(facets) + (facets.returns === BLOCKS ? '' : ` after ${facets.after}ms`);
}

function failureAt(index: number, sides: Side[]): Verdict | undefined {
  const side = sides.find(
    ({ trace: { failure, observations } }) =>
      failure && observations.length <= index + Number(!failure.atEnd),
  );
  if (!side) return undefined;
  const { cause, output, atEnd } = side.trace.failure!;
  const kind = side.trace.failure!.kind === 'hang' ? 'hang' : 'crash';
  const when = atEnd
    ? 'when it was told to end'
    : side.trace.observations.length === 0
      ? 'before the first step'
      : `at ${actionAt(index, [side])}`;
  return {
    outcome: side.isReference ? 'error' : kind,
    reason: `the ${side.name} ${cause}, ${when}`,
    details: output === '""' ? [] : [`its last output: ${output}`],
    kind,
    ...(side.isReference && { notTheSubject: true }),
  };
}

function brokenStatement(
  index: number,
  expectations: Expectation[],
  sides: Side[],
  lookUp: (capability: string) => Bytes,
) {
  for (const expectation of expectations) {
    const { facet, row, step } = expectation;
    const stated = statedValue(expectation, lookUp);
    const checked = sides.filter((side) => reports(side, facet));
    const breakers = checked.filter(
      (side) => !holds(facet, stated, observedValue(facetsAt(index, side), facet, row), side.tolerance),
    );
    if (breakers.length === 0) continue;
    const who = breakers.map(({ name }) => `the ${name}`).join(' and ');
    const aspect = row === undefined ? ASPECTS[facet] : `row ${row} of ${ASPECTS[facet]}`;
    return {
      outcome: 'mismatch',
      step,
      reason: `${actionAt(index, sides)}: ${who} broke what the scenario states about ${aspect}`,
      details: listing([
        ['stated', facet === 'after' ? `after ${stated}ms` : stated],
        ...checked.map((side): [string, string] => [side.name, show(facetsAt(index, side), facet, row)]),
      ]),
      kind: facet,
      ...(breakers.some(({ isReference }) => isReference) && { notTheSubject: true }),
    } satisfies Verdict;
  }
  return undefined;
}

function difference(index: number, sides: Side[]): Verdict | undefined {
  const [reference, tested] = sides;
  if (!reference || !tested) return undefined;
  const [expected, actual] = [facetsAt(index, reference), facetsAt(index, tested)];
  const facet = FACETS.find((facet) => {
    // How long a call has blocked for is not a fact about it.
    if (facet === 'after' && expected.returns === BLOCKS) return false;
    if (expected[facet] === actual[facet] || !reports(reference, facet) || !reports(tested, facet))
      return false;
    return !sameValue(facet, expected[facet] ?? '', actual[facet] ?? '', tested.tolerance);
  });
  if (!facet) return undefined;
  return {
    outcome: 'mismatch',
    reason: `${actionAt(index, sides)} differs in ${ASPECTS[facet]}`,
    details: listing(sides.map((side) => [side.name, show(facetsAt(index, side), facet)])),
    kind: facet,
  };
}
