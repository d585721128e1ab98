// Registers the steps with Cucumber. A scenario is played whole before its first step, so that time
// never depends on Cucumber; each step then passes or fails by its part of the verdict.
import { AfterAll, Before, defineStep, type IWorld } from '@cucumber/cucumber';
import { InputError } from '../src/files/errors.js';
import { describeResult, withoutCdataEnd } from '../src/report/result-text.js';
import { takeResult } from '../src/run/handover.js';
import { closeSessions, sessionFor } from '../src/run/session.js';
import type { Settings } from '../src/run/settings.js';
import { type Result, RESULT_MEDIA_TYPE } from '../src/run/verdict/result.js';
import { droppedTextIn, suspectsIn } from '../src/scenario/features/dropped-text.js';
import { scenarioOf } from '../src/scenario/features/pickles.js';
import { placeOf } from '../src/scenario/scenario.js';
import { compile, DEFINITIONS, isStep, withOurSteps } from './compile.js';

type World = Partial<IWorld<{ cursesConformance?: Partial<Settings> }>>;

/** The error for a scenario that failed. It has no stack trace, as the harness's own location does not matter. */
class Difference extends Error {
  override name = 'Difference';
  override stack = this.message;
}

const progress = new WeakMap<World, { result: Result; step: number }>();

Before({ name: 'Play the scenario', timeout: -1 }, async function (this: World, { gherkinDocument, pickle }) {
  const whole = scenarioOf(gherkinDocument, pickle);
  let result = await takeResult(placeOf(whole));
  if (!result) {
    const scenario = withOurSteps(whole);
    if (scenario.steps.length === 0) return undefined;
    const dropped = droppedTextIn(suspectsIn(gherkinDocument), isStep);
    if (dropped.length > 0) throw new InputError(dropped.join('\n'));
    result = await sessionFor(this.parameters?.cursesConformance).judge(compile(scenario));
  }
  // A project's own World need have none of Cucumber's members.
  this.attach?.(JSON.stringify(result), RESULT_MEDIA_TYPE);
  progress.set(this, { result, step: 0 });
  if (result.status !== 'skipped') return undefined;
  this.log?.(withoutCdataEnd(describeResult(result)));
  return 'skipped';
});

for (const { pattern, takes } of DEFINITIONS) {
  const step = function (this: World) {
    const state = progress.get(this)!;
    if (state.result.status === 'failed' && state.step++ >= (state.result.step ?? 0)) {
      throw new Difference(withoutCdataEnd(describeResult(state.result)));
    }
  };
  // The step needs no arguments, and extracting them is the slowest part of Cucumber's matching.
  const withoutGroups = new RegExp(pattern.source.replace(/(?<!\\)\((?!\?)/g, '(?:'), pattern.flags);
  defineStep(
    withoutGroups,
    { timeout: -1 },
    Object.defineProperty(step, 'length', { value: Number(takes !== undefined) }),
  );
}

AfterAll({ timeout: -1 }, closeSessions);
