// Turns a scenario's steps into a script.
import { dirname, resolve } from 'node:path';
import { closest } from 'fastest-levenshtein';
import { at, InputError, messageOf, OutOfPlaceError, unknown } from '../src/files/errors.js';
import { ScriptBuilder } from '../src/scenario/builder.js';
import { lookalikeIn } from '../src/scenario/lookalikes.js';
import { type CompiledScenario, placeOf, type Scenario, USUAL_KIND } from '../src/scenario/scenario.js';
import { DEFINITIONS, type StepDefinition } from './table.js';
import './calls.js';
import './effects.js';
import './events.js';
import './start-state.js';
import './programs.js';
import './decoders.js';

export { DEFINITIONS };

function match(text: string): [StepDefinition, string[]] | undefined {
  for (const definition of DEFINITIONS) {
    const parts = definition.pattern.exec(text);
    if (parts) return [definition, parts.slice(1).map((part) => part ?? '')];
  }
  return undefined;
}

/** Leaves out the steps of a user's own project. */
export const withOurSteps = (scenario: Scenario): Scenario => ({
  ...scenario,
  steps: scenario.steps.filter(({ text }) => match(text)),
});

function unknownStep(text: string): InputError {
  // What stands in quotes says nothing about which step was meant.
  const shapeOf = (step: string) => step.replace(/".*"/s, '""').slice(0, 200);
  const examples = new Map(DEFINITIONS.map(({ example }) => [shapeOf(example), example]));
  return unknown('step', text, [examples.get(closest(shapeOf(text), [...examples.keys()]))!]);
}

function withHint(text: string, work: () => void) {
  try {
    work();
  } catch (error) {
    const hint = error instanceof InputError && lookalikeIn(text);
    throw hint ? new InputError(`${messageOf(error)} (the step holds ${hint})`) : error;
  }
}

export function compile(scenario: Scenario): CompiledScenario {
  const matches = scenario.steps.map(({ text }) => match(text));
  const kind = matches.find((one) => one?.[0].kind)?.[0].kind;
  const builder = new (kind?.Builder ?? ScriptBuilder)();
  builder.folder = dirname(resolve(scenario.uri));
  builder.firstOwnStep = scenario.steps.filter((step) => step.inBackground).length;
  if (scenario.steps.length === builder.firstOwnStep) {
    throw new InputError(
      `${placeOf(scenario)}: the scenario has no steps; each starts with Given, When, Then or And`,
    );
  }
  for (const [index, { text, table, docString }] of scenario.steps.entries()) {
    const apply = () => {
      const [definition, parts = []] = matches[index] ?? [];
      if (!definition) throw unknownStep(text);
      if (definition.kind && definition.kind !== kind)
        throw new InputError(
          `this step is for ${definition.kind.name}, and an earlier one is for ${kind!.name}`,
        );
      const { takes } = definition;
      if (takes !== (table ? 'table' : docString === undefined ? undefined : 'text'))
        throw new InputError(
          takes
            ? `this step needs a ${takes === 'text' ? 'doc string' : takes}`
            : 'this step takes no table or text block',
        );
      builder.step = index;
      definition.apply(builder, parts, table ?? [], docString ?? '');
    };
    at(placeOf(scenario, index), () => withHint(text + (table?.flat().join(' ') ?? ''), apply));
  }
  return {
    ...scenario,
    kind: kind?.name ?? USUAL_KIND,
    script: at(placeOf(scenario), () => builder.finish()),
    terminalStep: builder.terminalStep,
  };
}

/** Whether a text is one of our steps with values that make sense, and not prose that reads like one. */
export function isStep(text: string): boolean {
  const [definition, parts = []] = match(text) ?? [];
  if (!definition || definition.takes || /<\w+>/.test(text)) return definition !== undefined;
  try {
    definition.apply(new (definition.kind?.Builder ?? ScriptBuilder)(), parts, [], '');
    return true;
  } catch (error) {
    return error instanceof OutOfPlaceError;
  }
}
