// Makes a scenario of a real program's run, and keeps only as much of it as the oracle confirms.
import type { Description } from '../../engine/pty/description.js';
import { extendedKeyOf } from '../../engine/typing/key-spelling.js';
import { InputError } from '../../files/errors.js';
import { formatCall } from '../../scenario/call.js';
import { describeFailure } from '../../scenario/failure.js';
import type { PlayedScript } from '../../scenario/features/feature-text.js';
import type { Facets } from '../../scenario/observations.js';
import { scriptOf } from '../../scenario/shrink/drafts.js';
import { describeReturn, type Trace } from '../../scenario/trace.js';
import type { Size } from '../../terminal/termios.js';
import type { CallsRunner } from '../runner.js';
import type { Run } from './from-log.js';
import { whyNoCurses } from './obstacles.js';
import { surveyOf } from './survey.js';
import { Transcript } from './transcript.js';

export interface Captured extends Pick<PlayedScript, 'script' | 'trace'> {
  /** Why the scenario ends before the program's run did. */
  stop: string | undefined;
}

/** Replaces the codes of extended keys by their capability names, as ncurses assigns the codes itself. */
function withExtendedKeyNames(trace: Trace, description: Description, ownCodes: Set<number>): Trace {
  const named = (value: string | undefined) => {
    const name = !ownCodes.has(Number(value)) && extendedKeyOf(Number(value), description);
    return name ? `{${name}}` : value;
  };
  const spell = (facets: Facets) =>
    facets.returns === 'KEY_CODE_YES'
      ? { ...facets, with: named(facets.with) }
      : { ...facets, returns: named(facets.returns) };
  return { ...trace, observations: trace.observations.map((one) => ({ ...one, facets: spell(one.facets) })) };
}

export async function scenarioOfRun(
  run: Run,
  description: Description,
  size: Size,
  runner: CallsRunner,
): Promise<Captured> {
  const survey = await surveyOf(run.log);
  if (survey.pid === undefined || survey.readsPastTracer) throw new InputError(whyNoCurses(survey, run));
  const { setup, folding, ownCodes, ...transcript } = await new Transcript(
    run.log,
    survey,
    description,
    size,
  ).read();
  const { actions, results } = folding;
  const upTo = (end: number) => {
    const last = [...results.keys()].findLast((index) => index < end) ?? -1;
    const script = scriptOf({ setup, actions: actions.slice(0, last + 1) }, false);
    if (!script)
      throw new InputError("the program's run is past the limits of a scenario (docs/scenarios.md)");
    return script;
  };

  const { trace } = await runner.askOracle(upTo(Infinity));
  const oracleAt = (index: number) => describeReturn(trace.observations[index]!.facets);
  const [parting = Infinity, got] =
    [...results].find(([index, facets]) => describeReturn(facets) !== oracleAt(index)) ?? [];
  const action = actions[parting];
  const stop =
    action?.type === 'call'
      ? `for the program ${formatCall(action.call)} ${describeReturn(got!)}, and for the oracle it ${oracleAt(parting)}; the program may set the terminal's modes or handle a signal itself`
      : transcript.stop;

  const script = upTo(parting);
  if (!script.actions.some(({ type }) => type === 'event'))
    throw new InputError(
      `nothing was saved, as ${stop ?? `the program read nothing that was typed${run.ending ? `: it ${describeFailure(run.ending)}` : ''}`}`,
    );
  return { script, trace: withExtendedKeyNames(trace, description, ownCodes), stop };
}
