// Plays a scenario to the oracle, and stores what it did.
import { Description } from '../engine/pty/description.js';
import type { Recording } from '../run/store/format.js';
import { Store } from '../run/store/store.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { describeAction, describeSetup, functionsCalled } from '../scenario/script.js';
import { compare, type Side } from './compare.js';
import { because } from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import { type Oracle, patchOf } from './oracle.js';

/** Of what a side did, or of what it lacked. */
export function recordingOf(
  { feature, title, script }: CompiledScenario,
  version: string,
  description: Description,
  outcome: Side | string[],
  observes = Array.isArray(outcome) ? [] : outcome.observes,
): Recording {
  const played = Array.isArray(outcome) ? undefined : outcome.trace;
  // Actions that were not reached are listed too, since they say which scenario this is.
  const observations = script.actions.map((action, i) => ({
    ...(played?.observations[i] ?? { at: 0, marks: [], facets: {} }),
    action: describeAction(action),
  }));
  const failure = played?.failure && { ...played.failure, output: '""' };
  return {
    feature,
    scenario: title,
    ncurses: version,
    terminal: description.name,
    terminfo: description.digest,
    setup: describeSetup(script.setup, true),
    observes: [...observes],
    lacks: Array.isArray(outcome) ? outcome : [],
    trace: { observations, margin: played?.margin ?? Infinity, failure },
    reached: failure && played.observations.length,
  };
}

export async function recordScenario(
  { implementation, declaration, version }: Oracle,
  store: Store,
  scenario: CompiledScenario,
  description: Description,
): Promise<Verdict> {
  const { script } = scenario;
  const save = (outcome: Side | string[]) =>
    store.write(
      scenario,
      recordingOf(scenario, version, description, outcome, declaration.observes),
      description,
    );
  const lacks = [
    ...functionsCalled(script).filter((name) => !declaration.calls.includes(name)),
    ...script.setup.starts.filter((start) => !declaration.starts.includes(start)),
  ];
  if (lacks.length > 0) {
    save(lacks);
    return because('referenceLacks', version, lacks);
  }
  const side = await implementation.play(script, {
    description,
    patch: patchOf(version),
    dialect: 'ncurses',
  });
  const verdict = compare(script, [{ ...side, isReference: true }], description.lookUp);
  if (verdict.outcome === 'match') save(side);
  return verdict;
}
