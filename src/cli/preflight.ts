// Reads and checks every selected scenario before anything is played.
import { parse as parseTags } from '@cucumber/tag-expressions';
import { compile, isStep } from '../../steps/compile.js';
import { dialectOf, whyNotApplicable } from '../calls/applicability.js';
import { at, InputError, messageOf } from '../files/errors.js';
import { kindOf, type RunContext } from '../run/kind.js';
import { fill } from '../scenario/bytes.js';
import { droppedTextIn } from '../scenario/features/dropped-text.js';
import type { FeatureFile } from '../scenario/features/feature-files.js';
import { COMMAND_TAG, isWithin, LEVELS } from '../scenario/levels.js';
import { type CompiledScenario, placeOf, type Scenario } from '../scenario/scenario.js';
import { templatesOf } from '../scenario/script.js';
import { templatesIn } from '../scenario/stated.js';
import { DEFAULT_PATCH } from '../terminal/dialects.js';
import type { Flags } from './flags.js';

const MOST_PROBLEMS = 20;

/** Matches the bundled scenarios of whole programs. A user's scenario may have the first tag, but has no level. */
const BUNDLED_COMMAND = `${COMMAND_TAG} and @quirk`;

export function tagExpressionOf({ tags = [], level = 'all', library, path, terminfo }: Flags): string {
  const above = LEVELS.filter((one) => !isWithin(level, one)).map((one) => `not @${one}`);
  const commands = (library ?? path ?? terminfo) === undefined ? [`not (${BUNDLED_COMMAND})`] : [];
  return [...tags, ...above, ...commands].map((expression) => `(${expression})`).join(' and ');
}

export function patternsOf({ name }: Flags): RegExp[] | undefined {
  try {
    return name?.map((pattern) => new RegExp(pattern));
  } catch (error) {
    throw new InputError(`bad --tags or --name: ${messageOf(error)}`);
  }
}

/** The scenarios that Cucumber will select, before sharding. */
function select(files: FeatureFile[], flags: Flags): Scenario[] {
  const names = patternsOf(flags);
  let tags;
  try {
    tags = parseTags(tagExpressionOf(flags));
  } catch (error) {
    throw new InputError(`bad --tags or --name: ${messageOf(error)}`);
  }
  const idle = names?.find(
    (pattern) => !files.some(({ scenarios }) => scenarios.some(({ name }) => pattern.test(name))),
  );
  if (idle) throw new InputError(`no scenario is selected by --name ${idle.source}`);
  return files.flatMap(({ scenarios, lines }) =>
    scenarios.filter(
      (scenario) =>
        (lines.length === 0 || lines.includes(scenario.line) || lines.includes(scenario.titleLine)) &&
        tags.evaluate(scenario.tags) &&
        (names?.some((pattern) => pattern.test(scenario.name)) ?? true),
    ),
  );
}

/** Changes a scenario for the command's own use, or throws if the command cannot play it. */
type Adapt = (scenario: CompiledScenario) => void;

async function check(
  scenario: Scenario,
  { settings, terminals }: RunContext,
  adapt?: Adapt,
): Promise<CompiledScenario> {
  const compiled = compile(scenario);
  adapt?.(compiled);
  // With neither recordings nor a database, the fault is the missing recording and not the terminal.
  const mayLackDefault = settings.mode === 'replay' || settings.mode === 'verify';
  const { script, terminalStep } = compiled;
  at(placeOf(scenario), () => [
    dialectOf(scenario.tags),
    whyNotApplicable(scenario.tags, DEFAULT_PATCH, process.arch),
  ]);
  kindOf(compiled).check?.(compiled, settings);
  const description = await terminals.describe(script.setup.terminal).catch((error: unknown) => {
    if (mayLackDefault && terminalStep === undefined && error instanceof InputError) return undefined;
    return at(placeOf(scenario, terminalStep), () => {
      throw error;
    });
  });
  const templates = [
    ...script.actions.flatMap((action, index) =>
      templatesOf(action).map((template) => [script.steps[index], template] as const),
    ),
    ...script.expectations.flatMap((one) =>
      templatesIn(one).map((template) => [one.step, template] as const),
    ),
  ];
  if (description)
    for (const [step, template] of templates)
      at(placeOf(scenario, step), () => fill(template, description.stored));
  return compiled;
}

export async function preflight(
  files: FeatureFile[],
  flags: Flags,
  context: RunContext,
  adapt?: Adapt,
): Promise<CompiledScenario[]> {
  const dropped = files.flatMap(({ suspects }) => droppedTextIn(suspects, isStep));
  if (dropped.length > 0) throw new InputError(dropped.slice(0, MOST_PROBLEMS).join('\n'));
  const scenarios = select(files, flags);
  if (scenarios.length === 0)
    throw new InputError(
      select(files, { ...flags, path: '' }).length > 0
        ? 'no scenario is selected: the bundled whole programs are played only with --library, --path or --terminfo'
        : 'no scenario is selected; check the paths, --tags, --name and --level',
    );
  const compiled: CompiledScenario[] = [];
  const problems = new Set<string>();
  for (const scenario of scenarios) {
    try {
      compiled.push(await check(scenario, context, adapt));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (problems.add(error.message).size === MOST_PROBLEMS) break;
    }
  }
  if (problems.size > 0) throw new InputError([...problems].join('\n'));
  return compiled;
}
