import decoders from '../decoders/kind.js';
import { existenceOfCases, termsOfDecoder } from '../decoders/pins.js';
import { KEYS } from '../decoders/results.js';
import { COMMON_TERMINALS, noticeOfRealTime } from '../decoders/runner.js';
import { InputError } from '../files/errors.js';
import type { Job, RunContext } from '../run/kind.js';
import { installedTerminals } from '../run/terminals.js';
import type { Result } from '../run/verdict/result.js';
import { loadFeatureFiles } from '../scenario/features/feature-files.js';
import { existenceTest, tellApart } from '../scenario/features/ids.js';
import { type CompiledScenario, placeOf } from '../scenario/scenario.js';
import type { Action } from '../scenario/script.js';
import { type Flags, settingsOf } from './flags.js';
import { idsListed } from './known-files.js';
import { patternsOf, preflight } from './preflight.js';
import { runPlan } from './run-plan.js';

/** Makes a scenario a decoder's, on `terminal` if it names none. Refuses one with steps that a decoder cannot play. */
function adaptForDecoder(scenario: CompiledScenario, terminal: string | undefined) {
  const { actions, steps, stated, setup } = scenario.script;
  const fits = (action: Action) =>
    ['reports', 'pass'].includes(action.type) || (action.type === 'event' && action.event.type !== 'resume');
  const odd = actions.slice(0, stated).findIndex((action) => !fits(action));
  if (odd >= 0 || setup.moreSteps || setup.starts.length + setup.before.length > 0)
    throw new InputError(
      `${placeOf(scenario, steps[odd])}: a key decoder makes no calls, and is only asked what it reports`,
    );
  if (scenario.kind !== decoders.name)
    throw new InputError(`${placeOf(scenario)}: the scenario never says what the decoder reports`);
  if (terminal && scenario.terminalStep === undefined) setup.terminal = terminal;
}

/** The user's own scenarios. One that names no terminal is played on each terminal of the command line. */
async function ownCases(named: string[], flags: Flags, context: RunContext) {
  const files = loadFeatureFiles(flags.cases!);
  tellApart(files, idsListed(flags));
  const given = named.length > 0 ? named : [undefined];
  const jobs: Job[] = [];
  for (const [index, terminal] of given.entries()) {
    const scenarios = await preflight(files, flags, context, (one) => adaptForDecoder(one, terminal));
    for (const one of scenarios.filter(({ terminalStep }) => index === 0 || terminalStep === undefined))
      jobs.push(
        given.length > 1 && one.terminalStep === undefined
          ? { ...one, title: `${one.title} [${terminal}]` }
          : one,
      );
  }
  const exists = existenceTest(files);
  return { jobs, exists: (id: string) => exists(id) || exists(id.replace(/ \[\S+\]$/, '')) };
}

function bundledCases(named: string[], { all }: Flags, { terminals }: RunContext) {
  const names = all
    ? installedTerminals()
    : named.length > 0
      ? named
      : COMMON_TERMINALS.filter((name) => terminals.has(name));
  if (names.length === 0) throw new InputError('no terminal is selected; is a terminfo database installed?');
  return {
    jobs: names.map((terminal, place): Job => ({ kind: decoders.name, terminal, place })),
    exists: existenceTest([]),
  };
}

/** Applies --name to the results. The bundled cases depend on earlier ones, so all of them are always played. */
function chosenAmong(all: Result[], patterns: RegExp[] | undefined, flags: Flags): Result[] {
  const chosen = all.filter(
    ({ id, neverStarted }) =>
      neverStarted ?? patterns?.some((pattern) => pattern.test(id.slice(`${KEYS}: `.length))) ?? true,
  );
  if (patterns && chosen.length === 0 && all.length > 0)
    throw new InputError(`no case is selected by --name ${flags.name!.join(', ')}`);
  return chosen;
}

export function keys(operands: string[], flags: Flags): Promise<number> {
  const { decoder, all } = flags;
  if (!decoder) throw new InputError('give the decoder, as in --decoder "node my-decoder.js"');
  const patterns = flags.cases ? undefined : patternsOf(flags);
  const named = [...new Set(operands)];

  return runPlan({ ...settingsOf('run', flags), decoder, all }, flags, async ({ context }) => {
    for (const name of named) await context.terminals.describe(name);
    const { jobs, exists: isOwnCase } = await (flags.cases ? ownCases : bundledCases)(named, flags, context);
    return {
      command: KEYS,
      jobs,
      listsFailuresItself: !flags.cases,
      review({ outputs, results: everyCase, about }) {
        const found = [...outputs.values()];
        const results = chosenAmong(everyCase, patterns, flags);
        const lost = found.find(({ inRealTime }) => inRealTime)?.inRealTime;
        const clock = lost ? 'real' : about.clock;
        const timeouts = found.flatMap(({ keys: [key] = [], escapeTimeout }) =>
          key ? [[key.terminal, escapeTimeout] as const] : [],
        );
        const [isCase, isCurrentCase] = [context.known, undefined].map((file) =>
          existenceOfCases(everyCase, file),
        );
        return {
          results,
          about: {
            clock,
            terms: termsOfDecoder(everyCase, new Map(timeouts), { ...about.terms!, clock }),
            command: [
              KEYS,
              ...(flags.cases ? operands : []),
              '--decoder',
              decoder,
              ...(flags.failUnsupported ? ['--fail-unsupported'] : []),
            ],
            selected: undefined,
            ...(lost && { notices: [noticeOfRealTime(lost)] }),
            keys: found
              .flatMap((output) => output.keys ?? [])
              .filter(
                ({ terminal, capability }) =>
                  patterns?.some((one) => one.test(`${terminal} ${capability}`)) ?? true,
              ),
          },
          exists: (id) => isCase!(id) || isOwnCase(id),
          isGone: (id) => !isCurrentCase!(id) && !isOwnCase(id),
        };
      },
    };
  });
}
