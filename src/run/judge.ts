// Judges one scenario: plans it, plays the plan, and compares.
import { Description } from '../player/description.js';
import type { Conditions } from '../player/playback.js';
import type { CompiledScenario } from '../script/scenario.js';
import { defaultSetup, emptyScript, type Script } from '../script/script.js';
import type { Failure } from '../script/trace.js';
import { dialectOf } from '../verdict/applicability.js';
import { compare, type Side } from '../verdict/compare.js';
import { forNormalKeypad, NEEDS_KEYPAD_MODE, showsChangedByte } from '../verdict/normal-keypad.js';
import { type Plan, planFor, skipped } from '../verdict/plan.js';
import type { Verdict } from '../verdict/result.js';
import { fallbackTiming, type Timing, unfitFor } from '../verdict/timing.js';
import { Contestant } from './contestant.js';
import type { Expected, Reference } from './reference.js';
import { Terminals } from './terminals.js';
import { comparesStatedOnly } from '../script/levels.js';

/** Who is tested in a run, and against what. */
export interface Parties {
  tested: Contestant;
  reference: Reference;
  terminals: Terminals;
}

export async function judge(parties: Parties, scenario: CompiledScenario): Promise<Verdict> {
  const { script, tags } = scenario;
  const expected =
    dialectOf(tags) === (parties.reference.dialect ?? 'ncurses')
      ? await parties.reference.find(scenario)
      : undefined;
  if (expected && 'outcome' in expected) return expected;
  const description = expected?.description ?? (await parties.terminals.describe(script.setup.terminal));
  const played = await attempt(parties, scenario, description, await parties.tested.timing(), expected);
  if ('outcome' in played) return played;
  const statedOnly = comparesStatedOnly(parties.tested.settings.level ?? 'all', tags);
  return { ...compare(script, played.sides, description.lookUp, statedOnly), ...played.notes };
}

interface Attempt {
  sides: Side[];
  notes?: Pick<Verdict, 'inRealTime'>;
}

/** Plans a scenario and plays the plan. A verdict says why there is nothing to compare. */
export async function attempt(
  parties: Parties,
  { script, tags }: CompiledScenario,
  description: Description,
  timing: Timing,
  expected?: Expected,
): Promise<Attempt | Verdict> {
  const { tested, reference } = parties;
  const { name } = tested;
  const declaration = await tested.declaration();
  if ('cause' in declaration) {
    const trace = { observations: [], margin: Infinity, failure: declaration };
    return compare(
      script,
      [{ name, trace, observes: [], tolerance: 0, isReference: false }],
      description.lookUp,
    );
  }
  const conditions = { description, patch: reference.patch, dialect: dialectOf(tags) };
  const circumstances = {
    name,
    declaration,
    timing,
    dialect: conditions.dialect,
    hasReference: expected !== undefined,
  };
  const plan = planFor(script, circumstances);
  if ('outcome' in plan) return plan;
  const asPlayed = declaration.features.includes('normal-keypad')
    ? forNormalKeypad(script, description.terminfo, description.lookUp)
    : script;
  if (!asPlayed) return NEEDS_KEYPAD_MODE;
  const sides = await play(plan, tested, asPlayed, conditions, expected);
  if ('outcome' in sides) return sides;
  if (expected && asPlayed !== script && showsChangedByte(sides[0]!.trace)) return NEEDS_KEYPAD_MODE;

  const { failure, observations } = sides.at(-1)!.trace;
  if (failure?.kind === 'endless') return { ...skipped(`the ${name} ${failure.cause}`), dodged: true };
  if (failure?.kind === 'unseen') {
    const notes = { inRealTime: `the ${name} ${failure.cause}` };
    const real = planFor(script, { ...circumstances, timing: fallbackTiming(timing.tolerance) });
    const again = 'outcome' in real ? real : await play(real, tested, asPlayed, conditions, expected);
    if (!('outcome' in again)) return { sides: again, notes };
    return { ...again, ...notes, ...(again.outcome === 'skipped' && { dodged: true }) };
  }
  if (
    failure &&
    observations.length === 0 &&
    (await onlyTerminalFails(parties, script, conditions, failure))
  ) {
    const reason = `the ${name} cannot load this terminal`;
    return { outcome: 'unsupported', reason, details: [`its last output: ${failure.output}`], dodged: true };
  }
  return { sides };
}

/** A shell or another wrapper outlives the program, and tells of its death by a status of 128 and the signal, or in words. */
const reportsDeath = ({ cause, output }: Failure) =>
  (Number(/\d+$/.exec(cause)?.[0]) > 128 && Number(/\d+$/.exec(cause)?.[0]) <= 128 + 64) ||
  /Sanitizer|Segmentation fault|core dumped|Assertion/.test(output);

/** Whether a subject that gave up at the start does start when nothing is changed but the terminal. */
async function onlyTerminalFails(
  { tested, terminals }: Parties,
  script: Script,
  conditions: Conditions,
  failure: Failure,
) {
  const { terminal } = defaultSetup();
  const gaveUp = failure.kind === 'refused' || (failure.cause.startsWith('exited') && !reportsDeath(failure));
  // The built-in library must load whatever ncurses does.
  if (!gaveUp || script.setup.terminal === terminal || tested.name === 'oracle' || !tested.settings.subject)
    return false;
  const description = await terminals.describe(terminal).catch(() => undefined);
  if (!description) return false;
  const control = emptyScript({ ...script.setup, terminal });
  return !(await tested.play(control, { ...conditions, description }, await tested.timing())).trace.failure;
}

/** The sides to compare, or a verdict if the guide shows that comparing would prove nothing. */
async function play(
  { timing, guide: guidance }: Plan,
  tested: Contestant,
  script: Script,
  conditions: Conditions,
  expected: Expected | undefined,
): Promise<Side[] | Verdict> {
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
  if (unfit) return { ...skipped(unfit), ...(timing.source !== 'real' && { needsExactTime: true }) };
  const [side, control] = await Promise.all([
    guidedBy(Promise.resolve(guide)),
    expected?.inRealTime?.(guide.trace),
  ]);
  const ofControl = control ? check(guide, control) : ofGuide;
  if (ofControl.outcome !== 'match') return { ...ofControl, notTheSubject: true };
  return expected ? [guide, side] : [side];
}
