// Plays a scenario to the oracle, and stores what it did.
import type { Description } from '../engine/pty/description.js';
import { recordingOf } from '../run/store/format.js';
import type { Store } from '../run/store/store.js';
import type { Side } from '../run/verdict/comparison.js';
import type { Verdict } from '../run/verdict/result.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { functionsCalled } from '../scenario/script.js';
import { compare } from './compare.js';
import { type Oracle, patchOf } from './oracle.js';
import { becauseOfCalls } from './stored-text.js';

export async function recordScenario(
  { implementation, declaration, version }: Oracle,
  store: Store,
  scenario: CompiledScenario,
  description: Description,
): Promise<Verdict> {
  const { script } = scenario;
  const save = (outcome: Side | string[]) =>
    store.write(
      version,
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
    return becauseOfCalls('referenceLacks', version, lacks);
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
