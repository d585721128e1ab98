// Registers the steps with Cucumber. A scenario is played whole before its first step, so that time
// never depends on Cucumber; each step then passes or fails by its part of the verdict.
import { AfterAll, Before, defineStep, type IWorld } from '@cucumber/cucumber';
import { describeResult } from '../src/report/result-text.js';
import { closeSessions, sessionFor } from '../src/run/session.js';
import type { Settings } from '../src/run/settings.js';
import { placeOf } from '../src/script/scenario.js';
import { scenarioOf } from '../src/suite/pickles.js';
import { type Result, RESULT_MEDIA_TYPE } from '../src/verdict/result.js';
import { compile, DEFINITIONS, withOurSteps } from './compile.js';

type World = IWorld<{ cursesConformance?: Partial<Settings> }>;

/** The scenario failed. Where in the harness that was noticed is of no interest. */
class Difference extends Error {
  override name = 'Difference';
  override stack = this.message;
}

const progress = new WeakMap<World, { result: Result; step: number }>();

Before({ name: 'Play the scenario', timeout: -1 }, async function (this: World, { gherkinDocument, pickle }) {
  const session = sessionFor(this.parameters.cursesConformance);
  const whole = scenarioOf(gherkinDocument, pickle);
  const compiled = session.compiled.get(placeOf(whole));
  const scenario = compiled ?? withOurSteps(whole);
  if (scenario.steps.length === 0) return undefined;
  const result = await session.judge(compiled ?? compile(scenario));
  this.attach(JSON.stringify(result), RESULT_MEDIA_TYPE);
  progress.set(this, { result, step: 0 });
  if (result.status !== 'skipped') return undefined;
  this.log(describeResult(result));
  return 'skipped';
});

for (const { pattern, takesTable } of DEFINITIONS) {
  const step = function (this: World) {
    const state = progress.get(this)!;
    if (state.result.status === 'failed' && state.step++ >= (state.result.step ?? 0)) {
      throw new Difference(describeResult(state.result));
    }
  };
  // The step needs no arguments, and finding them is the dearest thing that Cucumber does with it.
  const withoutGroups = new RegExp(pattern.source.replace(/(?<!\\)\((?!\?)/g, '(?:'), pattern.flags);
  defineStep(
    withoutGroups,
    { timeout: -1 },
    Object.defineProperty(step, 'length', { value: Number(takesTable) }),
  );
}

AfterAll({ timeout: -1 }, closeSessions);
