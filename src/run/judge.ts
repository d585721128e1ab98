// Judges one scenario: plans it, plays the plan, and compares.
import type { Conditions } from '../player/playback.js';
import type { CompiledScenario } from '../script/scenario.js';
import type { Script } from '../script/script.js';
import { dialectOf, unfitForRealClock } from '../verdict/applicability.js';
import { compare, type Side } from '../verdict/compare.js';
import { planFor, skipped } from '../verdict/plan.js';
import type { Verdict } from '../verdict/result.js';
import { Contestant } from './contestant.js';
import type { Expected, Reference } from './reference.js';
import { Terminals } from './terminals.js';

/** Who is tested in a run, and against what. */
export interface Parties {
  tested: Contestant;
  reference: Reference;
  terminals: Terminals;
}

export async function judge(
  { tested, reference, terminals }: Parties,
  scenario: CompiledScenario,
): Promise<Verdict> {
  const { script } = scenario;
  const dialect = dialectOf(scenario.tags);
  const expected = dialect === 'ncurses' ? await reference.find(scenario) : undefined;
  if (expected && 'outcome' in expected) return expected;
  const description = expected?.description ?? (await terminals.describe(script.setup.terminal));
  const check = (sides: Side[]) => compare(script, sides, description.lookUp);

  const declaration = await tested.declaration();
  const { name } = tested;
  if ('cause' in declaration) {
    const trace = { observations: [], margin: Infinity, failure: declaration };
    return check([{ name, trace, observes: [], tolerance: 0, isReference: false }]);
  }
  const timing = await tested.timing();
  const plan = planFor(script, { name, declaration, timing, dialect, hasReference: expected !== undefined });
  if ('outcome' in plan) return plan;
  const played = await play(plan, tested, script, { description, patch: reference.patch, dialect }, expected);
  return 'outcome' in played ? played : check(played);
}

/** The sides to compare, or a verdict if the guide shows that comparing would prove nothing. */
async function play(
  plan: Plan,
  tested: Contestant,
  script: Script,
  conditions: Conditions,
  expected: Expected | undefined,
): Promise<Side[] | Verdict> {
  if (plan.guide === 'nobody')
    return Promise.all([
      ...(expected ? [expected.side()] : []),
      tested.play(script, conditions, plan.timing),
    ]);

  const check = (...sides: Side[]) => compare(script, sides, conditions.description.lookUp);
  const guide = await (expected?.side() ?? tested.play(script, conditions));
  const ofGuide = check(guide);
  if (ofGuide.outcome !== 'match') return ofGuide;
  const unfit = unfitForRealClock(guide.trace);
  if (unfit) return skipped(unfit);
  const [side, control] = await Promise.all([
    tested.play(script, { ...conditions, guide: guide.trace }, plan.timing),
    expected?.inRealTime?.(guide.trace),
  ]);
  const ofControl = control ? check(guide, control) : ofGuide;
  if (ofControl.outcome !== 'match') return { ...ofControl, notTheSubject: true };
  return expected ? [guide, side] : [side];
}
