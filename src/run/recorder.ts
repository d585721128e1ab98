// Plays a scenario to the oracle, and stores what it did.
import { Description } from '../player/description.js';
import { Store } from '../recording/store.js';
import type { CompiledScenario } from '../script/scenario.js';
import { describeAction, describeSetup, functionsCalled } from '../script/script.js';
import type { Trace } from '../script/trace.js';
import { compare } from '../verdict/compare.js';
import type { Verdict } from '../verdict/result.js';
import { type Oracle, patchOf } from './oracle.js';
import { referenceLacks } from './reference.js';

export async function recordScenario(
  { contestant, declaration, version }: Oracle,
  store: Store,
  scenario: CompiledScenario,
  description: Description,
): Promise<Verdict> {
  const { script } = scenario;

  const lacks = functionsCalled(script).filter((name) => !declaration.calls.includes(name));
  let verdict = referenceLacks(version, lacks);
  let trace: Trace;
  if (lacks.length > 0) {
    trace = {
      observations: script.actions.map((action) => ({
        action: describeAction(action),
        at: 0,
        marks: [],
        facets: {},
      })),
      margin: Infinity,
    };
  } else {
    const side = {
      ...(await contestant.play(script, { description, patch: patchOf(version), dialect: 'ncurses' })),
      isReference: true,
    };
    verdict = compare(script, [side], description.lookUp);
    if (verdict.outcome !== 'match') return verdict;
    trace = side.trace;
  }
  const about = {
    feature: scenario.feature,
    scenario: scenario.title,
    terminal: description.name,
    terminfo: description.digest,
  };
  const setup = describeSetup(script.setup, true);
  store.write(
    scenario,
    { ...about, ncurses: version, setup, observes: declaration.observes, lacks, trace },
    description,
  );
  return verdict;
}
