// Finds where a side breaks a stated value, differs from the reference, or fails.
import { crashMessageIn } from '../engine/processes/crash-message.js';
import { facetsAt, lastOutputOf, listing, shorten, type Side } from '../run/verdict/comparison.js';
import { cutShort, MOMENTS, summaryOfDifferences } from '../run/verdict/difference-text.js';
import type { Difference, FailedVerdict, Verdict } from '../run/verdict/result.js';
import { classOf, FACET, FACETS, isResult, isSame, spell } from '../scenario/facets.js';
import { exitOf } from '../scenario/failure.js';
import { signatureOf } from '../scenario/functions.js';
import { BLOCKS, type Facet, type Facets, HIDDEN } from '../scenario/observations.js';
import { formatRows } from '../scenario/results.js';
import { type Action, describeAction, type Script } from '../scenario/script.js';
import { type Choice, choicesOf, type Expectation, type LookUp, observedText } from '../scenario/stated.js';
import { describeReturn } from '../scenario/trace.js';
import { isExtendedKey } from '../scenario/values.js';
import { type Located, symptomsIn } from './causes/symptom-list.js';
import type { Symptom } from './results.js';
import { timelineOf } from './timeline.js';

const TIMELINE_ROWS = 24;

const reports = (side: Side, facet: Facet) => FACET[facet].role !== 'effect' || side.observes.includes(facet);

interface Discrepancy {
  verdict: FailedVerdict;
  difference: Pick<Difference, 'action' | 'facet' | 'expected' | 'got' | 'stated'>;
  /** What is known of a crash or a hang. */
  ending?: Partial<Pick<Symptom, 'moment' | 'message' | 'exit' | 'breaksProtocol'>>;
}

/** `sides` is one side, or the reference and then the side under test. The verdict tells of the first difference. */
export function compare(script: Script, sides: Side[], lookUp: LookUp, atLevel = false): Verdict {
  const statedOnly = atLevel || script.expectations.some((one) => choosesOtherwise(sides, one, lookUp));
  const stated = new Map<number, Expectation[]>();
  for (const expectation of script.expectations) {
    stated.set(expectation.action, [...(stated.get(expectation.action) ?? []), expectation]);
  }

  const stepOf = ({ verdict, index }: { verdict: FailedVerdict; index: number }) =>
    verdict.step ?? script.steps[index] ?? script.steps.at(-1) ?? 0;
  const found: (Discrepancy & { index: number })[] = [];
  const located: Located[] = [];
  for (let index = 0; index <= script.actions.length; index++) {
    const failure = failureAt(index, sides);
    const broken = failure ? [failure] : brokenStatements(script, stated.get(index) ?? [], sides, lookUp);
    const others = failure ? [] : differences(script.actions[index], index, sides);
    const ofFacet = (some: Discrepancy[], { difference }: Discrepancy) =>
      some.find((one) => one.difference.facet === difference.facet);
    const unstated = others.filter((one) => !ofFacet(broken, one));
    // A wrong result ranks before a wrong effect, whichever of them a step states.
    const rank = ({ difference }: Discrepancy) => FACETS.indexOf(difference.facet as Facet);
    for (const discrepancy of [...broken, ...unstated].sort(
      (a, b) => Math.min(rank(a), 3) - Math.min(rank(b), 3),
    )) {
      const { difference, ending, verdict } = discrepancy;
      if (difference.stated || !statedOnly) found.push({ ...discrepancy, index });
      // A step may state a single row, but the search for causes needs each side's whole screen.
      const whole = failure
        ? { expected: sides.length > 1 ? (facetsAt(sides[0]!, index).returns ?? '') : '' }
        : ofFacet(others, discrepancy)?.difference;
      located.push({
        ...difference,
        ...whole,
        step: stepOf({ verdict, index }),
        index,
        moment: momentOf(script.actions[index]),
        ...ending,
      });
    }
    if (failure) break;
  }
  const [first] = found;
  if (!first) return { outcome: 'match' };

  const all = found.map((one) => ({ ...one.difference, step: stepOf(one) }));
  const leading = independentDifferences(all, (i) => found[i]!.index, script);
  const rest = all.filter((difference) => !leading.includes(difference));
  const action = script.actions[first.index];
  const started = sides.every(({ trace }) => trace.observations.length > 0);
  return {
    ...first.verdict,
    step: stepOf(first),
    kind: `${!started ? 'start' : action?.type === 'call' ? action.call.name : (action?.type ?? 'end')} ${first.verdict.kind}`,
    ...(!started && { atStart: true }),
    ...(found.some(({ verdict }) => verdict.notTheSubject) && { notTheSubject: true }),
    timeline: timelineOf(
      Object.fromEntries(sides.map(({ name, trace }) => [name, trace])),
      first.index,
      TIMELINE_ROWS,
    ),
    differences: leading.map((one) => ({ ...one, expected: cutShort(one.expected), got: cutShort(one.got) })),
    ...(rest.length > 0 && { furtherDifferences: summaryOfDifferences(rest) }),
    symptoms: symptomsIn(script, located, statedOnly, (index) => sides.map((side) => facetsAt(side, index))),
  };
}

/**
 * The differences that do not follow from an earlier one: the first of each class, until a read goes wrong and the
 * sides no longer have the same input. A crash and the first broken stated value always count.
 */
function independentDifferences(
  all: Difference[],
  actionOf: (i: number) => number,
  script: Script,
): Difference[] {
  const seen = new Set<string>();
  let parted = false;
  return all.filter(({ facet, stated }, i) => {
    const action = script.actions[actionOf(i)];
    const name = action?.type === 'call' && isResult(facet) ? action.call.name : '';
    const key = `${classOf(facet)} ${name}`;
    const isIndependent =
      (!parted && !seen.has(key)) || (stated && !seen.has('stated')) || facet === 'crash' || facet === 'hang';
    seen.add(key).add(stated ? 'stated' : '');
    parted ||= name !== '' && signatureOf(name).reads !== undefined;
    return isIndependent;
  });
}

/** Which of a step's allowed values a side gave, or -1. */
const choiceOf = (side: Side, { action }: Expectation, choices: Choice[]): number =>
  choices.findIndex(({ holds }) => holds(facetsAt(side, action), side.tolerance));

/** Whether the sides give different answers that a step allows with `or`. What follows from that may then differ too. */
function choosesOtherwise(sides: Side[], expectation: Expectation, lookUp: LookUp): boolean {
  if (expectation.allowed.length < 2) return false;
  const choices = sides.map((side) => choiceOf(side, expectation, choicesOf(expectation, lookUp)));
  return !choices.includes(-1) && new Set(choices).size > 1;
}

function momentOf(action: Action | undefined): Symptom['moment'] {
  if (!action) return 'end';
  return action.type === 'call'
    ? 'call'
    : action.type === 'event' || action.type === 'pass'
      ? 'other'
      : 'look';
}

const actionAt = (index: number, [side]: Side[]) =>
  shorten(side!.trace.observations[index]?.action ?? '', 0, 80);

function show(facets: Facets, facet: Facet, row?: number): string {
  if (Object.keys(facets).length === 0) return 'never reached: an earlier call blocks';
  if (!isResult(facet)) return observedText(facets, facet, row);
  return describeReturn(facets) + (facets.returns === BLOCKS ? '' : ` after ${facets.after}ms`);
}

function failureAt(index: number, sides: Side[]): Discrepancy | undefined {
  const side = sides.find(
    ({ trace: { failure, observations } }) =>
      failure && observations.length <= index + Number(!failure.atEnd),
  );
  if (!side) return undefined;
  const failure = side.trace.failure!;
  const { cause, output, atEnd } = failure;
  const kind = failure.kind === 'hang' ? 'hang' : 'crash';
  const moment = atEnd ? 'end' : side.trace.observations.length === 0 ? 'start' : undefined;
  const when = moment ? MOMENTS[moment] : MOMENTS.at(actionAt(index, [side]));
  const verdict: FailedVerdict = {
    outcome: side.isReference ? 'error' : kind,
    reason: `the ${side.name} ${cause}, ${when}`,
    details: lastOutputOf(failure),
    kind,
    ...(side.isReference && { notTheSubject: true }),
  };
  const difference = { action: when, facet: kind, expected: '', got: cause, stated: true } as const;
  const message = failure.type === 'sanitizer' ? failure.facts[0] : crashMessageIn(output);
  const ending =
    failure.type === 'protocol' ? { breaksProtocol: true as const } : { message, exit: exitOf(failure) };
  return { verdict, difference, ending: { ...(moment && { moment }), ...ending } };
}

function brokenStatements(
  { actions }: Script,
  expectations: Expectation[],
  sides: Side[],
  lookUp: LookUp,
): Discrepancy[] {
  return expectations.flatMap((expectation) => {
    const { action: index, facet, row, step } = expectation;
    const choices = choicesOf(expectation, lookUp);
    const allowed = choices.map(({ text }) => text);
    const stated = allowed.join(' or ');
    const observed = (side: Side) => observedText(facetsAt(side, index), facet, row);
    const isHidden = (side: Side) =>
      facet === 'returns' && facetsAt(side, index).returns === HIDDEN && stated !== BLOCKS;
    const checked = sides.filter((side) => reports(side, facet) && !isHidden(side));
    const breakers = checked.filter((side) => choiceOf(side, expectation, choices) < 0);
    if (breakers.length === 0) return [];
    const who = breakers.map(({ name }) => `the ${name}`).join(' and ');
    const aspect = (row === undefined ? '' : `row ${row} of `) + FACET[facet].aspect;
    const action = actionAt(index, sides);
    const verdict: FailedVerdict = {
      outcome: 'mismatch',
      step,
      reason: `${actions[index]!.type === 'call' ? `${action}: ` : ''}${who} broke what the scenario states about ${aspect}`,
      details: listing([
        ['stated', facet === 'after' ? `after ${allowed.join('ms or ')}ms` : stated],
        ...checked.map((side): [string, string] => [side.name, show(facetsAt(side, index), facet, row)]),
      ]),
      kind: facet,
      ...(breakers.some(({ isReference }) => isReference) && { notTheSubject: true }),
    };
    // A step names only some modes, or several answers, and the reference has the one whole value.
    const expected =
      breakers.length < checked.length &&
      (allowed.length > 1 || isExtendedKey(stated) || facet === 'termios' || facet === 'modes')
        ? observed(checked[0]!)
        : stated;
    return {
      verdict,
      difference: { action, facet, expected, got: observed(breakers.at(-1)!), stated: true },
    };
  });
}

function reasonFor(action: Action, facet: Facet, expected: Facets, actual: Facets): string {
  if (action.type === 'call')
    return `${shorten(describeAction(action), 0, 80)} differs in ${FACET[facet].aspect}`;
  if (action.type === 'look') return `the ${facet} of ${action.window} differs`;
  if (facet === 'waiting') return 'the input that waits differs';
  const [was, is] = [expected, actual].map(({ screen }) => screen && formatRows(screen.rows));
  return `the screen's ${was === is ? 'cursor' : 'text'} differs`;
}

export const hasWideText = ({ text }: Facets): boolean =>
  text?.some((row) => /[\x80-\xff]/.test(row)) ?? false;

function differences(action: Action | undefined, index: number, sides: Side[]): Discrepancy[] {
  const [reference, tested] = sides;
  if (!action || !reference || !tested) return [];
  const [expected, actual] = [facetsAt(reference, index), facetsAt(tested, index)];
  const facets = FACETS.filter((facet) => {
    // The duration of a call that blocks is not compared.
    if (facet === 'after' && (expected.returns === BLOCKS || actual.returns === BLOCKS)) return false;
    if (expected[facet] === actual[facet] || !reports(reference, facet) || !reports(tested, facet))
      return false;
    if (facet === 'returns' && actual.returns === HIDDEN && expected.returns !== BLOCKS) return false;
    // A subject need not report a cursor for a call on a null window.
    if (facet === 'cursor' && action.type === 'call' && actual.cursor === null) return false;
    if (facet === 'text' && tested.readsOnlyAscii && [expected, actual].some(hasWideText)) return false;
    return !isSame(facet, expected, actual, tested.tolerance);
  });
  return facets.map((facet) => ({
    verdict: {
      outcome: 'mismatch',
      reason: reasonFor(action, facet, expected, actual),
      details: listing(sides.map((side) => [side.name, show(facetsAt(side, index), facet)])),
      kind: facet,
    },
    difference: {
      action: actionAt(index, sides),
      facet,
      expected: spell(expected, facet),
      got: spell(actual, facet),
    },
  }));
}
