// Reads and checks every selected scenario before anything is played.
import { parse as parseTags } from '@cucumber/tag-expressions';
import { compile, isStep } from '../../steps/compile.js';
import type { Terminals } from '../run/terminals.js';
import { fill } from '../scenario/bytes.js';
import { at, FOR_DECODERS, InputError, messageOf } from '../files/errors.js';
import { COMMAND_TAG, isWithin, LEVELS } from '../scenario/levels.js';
import { type CompiledScenario, placeOf, type Scenario } from '../scenario/scenario.js';
import { type Action, templatesOf } from '../scenario/script.js';
import type { FeatureFile } from '../scenario/features/feature-files.js';
import { droppedTextIn } from '../scenario/features/dropped-text.js';
import { DEFAULT_PATCH } from '../terminal/dialects.js';
import { dialectOf, whyNotApplicable } from '../calls/applicability.js';
import type { Flags } from './flags.js';

const MOST_PROBLEMS = 20;

/** A user's own scenario may have the tag too, and has no level. */
const BUNDLED_COMMAND = `${COMMAND_TAG} and @quirk`;

export function tagExpressionOf({ tags = [], level = 'all', library, path }: Flags): string {
  const above = LEVELS.filter((one) => !isWithin(level, one)).map((one) => `not @${one}`);
  const commands = (library ?? path) === undefined ? [`not (${BUNDLED_COMMAND})`] : [];
  return [...tags, ...above, ...commands].map((expression) => `(${expression})`).join(' and ');
}

export function patternsOf({ name }: Flags): RegExp[] | undefined {
  try {
    return name?.map((pattern) => new RegExp(pattern));
  } catch (error) {
    throw new InputError(`bad --tags or --name: ${messageOf(error)}`);
  }
}

/** What Cucumber will select, before it takes a shard. */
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

/** A scenario is for a subject or for a key decoder, and each has steps that the other cannot play. */
function checkKind(scenario: CompiledScenario, forDecoder: boolean) {
  const { actions, steps, stated, setup } = scenario.script;
  const fits = (action: Action) =>
    forDecoder
      ? ['reports', 'pass'].includes(action.type) ||
        (action.type === 'event' && action.event.type !== 'resume')
      : action.type !== 'reports';
  const odd = actions.slice(0, stated).findIndex((action) => !fits(action));
  const cause = forDecoder ? 'a key decoder makes no calls, and is only asked what it reports' : FOR_DECODERS;
  if (
    odd >= 0 ||
    (forDecoder && Number(setup.command !== undefined) + setup.starts.length + setup.before.length > 0)
  )
    throw new InputError(`${placeOf(scenario, steps[odd])}: ${cause}`);
  if (forDecoder && !actions.some(({ type }) => type === 'reports'))
    throw new InputError(`${placeOf(scenario)}: the scenario never says what the decoder reports`);
}

async function check(
  scenario: Scenario,
  terminals: Terminals,
  mayLackDefault: boolean,
  { decoder, terminal }: Flags,
): Promise<CompiledScenario> {
  const compiled = compile(scenario);
  if (terminal && compiled.terminalStep === undefined) compiled.script.setup.terminal = terminal;
  const { script, terminalStep } = compiled;
  at(placeOf(scenario), () => [
    dialectOf(scenario.tags),
    whyNotApplicable(scenario.tags, DEFAULT_PATCH, process.arch),
  ]);
  checkKind(compiled, decoder !== undefined);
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
    ...script.expectations.flatMap(({ step, expected }) =>
      typeof expected === 'string' ? [] : [[step, expected] as const],
    ),
  ];
  if (description)
    for (const [step, template] of templates)
      at(placeOf(scenario, step), () => fill(template, description.stored));
  return compiled;
}

/** `mayLackDefault`: with neither recordings nor a database, the fault is the missing recording and not the terminal. */
export async function preflight(
  files: FeatureFile[],
  flags: Flags,
  terminals: Terminals,
  mayLackDefault: boolean,
): Promise<CompiledScenario[]> {
  const dropped = files.flatMap(({ suspects }) => droppedTextIn(suspects, isStep));
  if (dropped.length > 0) throw new InputError(dropped.slice(0, MOST_PROBLEMS).join('\n'));
  const scenarios = select(files, flags);
  if (scenarios.length === 0)
    throw new InputError(
      select(files, { ...flags, path: '' }).length > 0
        ? 'no scenario is selected: the bundled whole programs are played only with --library or --path'
        : 'no scenario is selected; check the paths, --tags, --name and --level',
    );
  const compiled: CompiledScenario[] = [];
  const problems = new Set<string>();
  for (const scenario of scenarios) {
    try {
      compiled.push(await check(scenario, terminals, mayLackDefault, flags));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (problems.add(error.message).size === MOST_PROBLEMS) break;
    }
  }
  if (problems.size > 0) throw new InputError([...problems].join('\n'));
  return compiled;
}
