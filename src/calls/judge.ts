// Judges one scenario: plans it, plays the plan, and compares.
import type { Description } from '../engine/pty/description.js';
import { type ClockChoice, ClockLost } from '../run/real-time.js';
import { BASELINE } from '../run/store/format.js';
import type { Terminals } from '../run/terminals.js';
import { beforeFailure, type Side } from '../run/verdict/comparison.js';
import { because } from '../run/verdict/reasons.js';
import { type FailedVerdict, isFailure, type Verdict } from '../run/verdict/result.js';
import { exitOf, type Failure } from '../scenario/failure.js';
import { comparesStatedOnly } from '../scenario/levels.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { defaultSetup, describeSetup, emptyScript, firstActions, type Script } from '../scenario/script.js';
import { dialectOf } from './applicability.js';
import { compare } from './compare.js';
import type { Implementation } from './implementation.js';
import { forNormalKeypad, showsChangedByte } from './normal-keypad.js';
import { type Plan, planFor } from './plan.js';
import type { Conditions } from './player/calls-part.js';
import type { Declaration } from './protocol/declaration.js';
import type { Expected, Reference } from './reference.js';
import { becauseOfCalls } from './stored-text.js';
import { type Timing, timingOn, unfitFor } from './timing.js';

/** The subject of a run, and the reference that it is compared with. */
export interface Comparison {
  tested: Implementation;
  reference: Reference;
  terminals: Terminals;
}

export async function judge(
  comparison: Comparison,
  scenario: CompiledScenario,
  clock: ClockChoice,
): Promise<Verdict> {
  const { script, tags } = scenario;
  const expected =
    dialectOf(tags) === (comparison.reference.dialect ?? 'ncurses')
      ? await comparison.reference.find(scenario)
      : undefined;
  if (expected && 'outcome' in expected) return expected;
  const description = expected?.description ?? (await comparison.terminals.describe(script.setup.terminal));
  const played = await attempt(
    comparison,
    scenario,
    description,
    timingOn(clock, await comparison.tested.timing()),
    expected,
  );
  if ('outcome' in played) return played;
  const statedOnly = comparesStatedOnly(comparison.tested.settings.level ?? 'all', tags);
  const { failure, observations } = played.at(-1)!.trace;
  const neverStarted =
    failure && !failure.atEnd && observations.length === 0 && describeSetup(script.setup).length === 0;
  const verdict = compare(script, played, description.lookUp, statedOnly);
  return neverStarted && isFailure(verdict) ? { ...verdict, neverStarted } : verdict;
}

/** The sides to compare, or a verdict that says why there are none. */
export type Attempt = Side[] | Verdict;

/** All that is needed to play one scenario, on any clock. */
interface Match {
  tested: Implementation;
  declaration: Declaration;
  script: Script;
  conditions: Conditions;
  expected: Expected | undefined;
}

/** Plays a scenario with one timing. Throws ClockLost if that clock cannot see how the program waits. */
export async function attempt(
  comparison: Comparison,
  { script, tags }: CompiledScenario,
  description: Description,
  timing: Timing,
  expected?: Expected,
): Promise<Attempt> {
  const { tested, reference } = comparison;
  const { name } = tested;
  const declaration = await tested.declaration();
  if ('cause' in declaration) {
    const side = {
      name,
      trace: { observations: [], margin: Infinity, failure: declaration },
      observes: [],
      tolerance: 0,
      isReference: false,
    };
    return { ...(compare(script, [side], description.lookUp) as FailedVerdict), neverStarted: true };
  }
  const conditions = { description, patch: reference.patch, dialect: dialectOf(tags) };
  const match = { tested, declaration, script, conditions, expected };

  const first = await planAndPlay(match, timing);
  if ('outcome' in first) return first;
  const { failure, observations } = first.at(-1)!.trace;
  if (!failure) return first;
  if (failure.kind === 'endless' || failure.kind === 'unseen') {
    const soFar = reference.version === BASELINE ? undefined : statedSoFar(script, first, description);
    if (failure.kind === 'unseen') throw new ClockLost(name, failure, soFar);
    return soFar && isFailure(soFar) ? soFar : because('cannotFollow', name, failure.cause);
  }
  if (observations.length > 0 || !(await onlyTerminalFails(comparison, script, conditions, failure)))
    return first;
  return { ...becauseOfCalls('cannotLoad', name), details: [`its last output: ${failure.output}`] };
}

/** Checks the stated values of the actions that the subject finished before its clock failed. */
function statedSoFar(script: Script, sides: Side[], { lookUp }: Description): Verdict {
  const subject = beforeFailure(sides.at(-1)!);
  return compare(
    firstActions(script, subject.trace.observations.length),
    sides.with(-1, subject),
    lookUp,
    true,
  );
}

async function planAndPlay(match: Match, timing: Timing): Promise<Attempt> {
  const { tested, declaration, script, conditions, expected } = match;
  const { dialect, description } = conditions;
  const plan = planFor(script, {
    name: tested.name,
    declaration,
    timing,
    dialect,
    hasReference: expected !== undefined,
  });
  if ('outcome' in plan) return plan;
  const asPlayed = declaration.features.includes('normal-keypad')
    ? forNormalKeypad(script, description.terminfo, description.lookUp)
    : script;
  if (!asPlayed) return becauseOfCalls('needsKeypadMode');
  const played = await play(plan, { ...match, script: asPlayed });
  if ('outcome' in played || !expected || asPlayed === script || played.at(-1)!.trace.failure) return played;
  return showsChangedByte(played[0]!.trace) ? becauseOfCalls('needsKeypadMode') : played;
}

/**
 * Plays both sides. If the plan needs an exact trace first, that is played first, and may show that this timing cannot
 * judge the scenario.
 */
async function play(
  { timing, guide: guidance }: Plan,
  { tested, script, conditions, expected }: Match,
): Promise<Attempt> {
  const guidedBy = (side: Promise<Side>) =>
    tested.play(script, { ...conditions, guide: side.then(({ trace }) => trace) }, timing);
  if (guidance === 'nobody') {
    const side = expected?.side();
    return Promise.all(side ? [side, guidedBy(side)] : [tested.play(script, conditions, timing)]);
  }

  const check = (...sides: Side[]) => compare(script, sides, conditions.description.lookUp);
  const guide = await (expected?.side() ?? tested.play(script, conditions));
  const ofGuide = check(guide);
  if (ofGuide.outcome !== 'match') return ofGuide;
  const unfit = unfitFor(timing, guide.trace);
  if (unfit) return unfit;

  const [side, control] = await Promise.all([
    guidedBy(Promise.resolve(guide)),
    expected?.inRealTime?.(guide.trace),
  ]);
  const ofControl = control ? check(guide, control) : ofGuide;
  return ofControl.outcome === 'match'
    ? expected
      ? [guide, side]
      : [side]
    : { ...ofControl, notTheSubject: true };
}

/**
 * Whether the program exited deliberately. A wrapper such as a shell reports a crash as status 128 plus the signal, or
 * in its output.
 */
function endedByChoice(failure: Failure): boolean {
  const exit = exitOf(failure);
  if (!exit || exit.signal || (exit.status > 128 && exit.status <= 128 + 64)) return false;
  return !/Sanitizer|Segmentation fault|core dumped|Assertion/.test(failure.output);
}

/** Whether a subject that failed to start does start on the default terminal. */
async function onlyTerminalFails(
  { tested, terminals }: Comparison,
  script: Script,
  conditions: Conditions,
  failure: Failure,
) {
  const { terminal } = defaultSetup();
  const gaveUp = failure.kind === 'refused' || endedByChoice(failure);
  // The built-in library must load whatever ncurses does.
  if (!gaveUp || script.setup.terminal === terminal || tested.name === 'oracle' || !tested.settings.subject)
    return false;
  const description = await terminals.describe(terminal).catch(() => undefined);
  if (!description) return false;
  const control = emptyScript({ ...script.setup, terminal });
  return !(await tested.play(control, { ...conditions, description }, await tested.timing())).trace.failure;
}
