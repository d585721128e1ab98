// Holds a port to what it did itself. Stated values are ncurses', so they are not checked.
import { Description } from '../engine/pty/description.js';
import { BASELINE } from '../run/store/format.js';
import { Store } from '../run/store/store.js';
import type { Failure } from '../scenario/failure.js';
import { EDITION } from '../scenario/levels.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { compare } from './compare.js';
import { because } from '../run/verdict/reasons.js';
import { type Verdict, wasPlayed } from '../run/verdict/result.js';
import { attempt, type Comparison } from './judge.js';
import { recordingOf } from './recorder.js';
import { findRecording } from './reference.js';

const endOf = (failure: Failure | undefined, reached?: number) =>
  failure
    ? `${failure.kind === 'hang' ? 'hangs' : failure.cause} after ${reached} action(s)`
    : 'plays to the end';

async function playAlone(comparison: Comparison, scenario: CompiledScenario, description: Description) {
  // A baseline has exact times, so no scenario is skipped for an event that is close to a deadline.
  const timing = { ...(await comparison.tested.timing()), leastMargin: 0 };
  const played = await attempt(comparison, scenario, description, timing);
  return 'outcome' in played ? played : played.sides[0]!;
}

export async function recordBaseline(
  comparison: Comparison,
  store: Store,
  scenario: CompiledScenario,
): Promise<Verdict> {
  const description = await comparison.terminals.describe(scenario.script.setup.terminal);
  const side = await playAlone(comparison, scenario, description);
  if (!('outcome' in side))
    store.write(
      scenario,
      { ...recordingOf(scenario, BASELINE, description, side), edition: EDITION },
      description,
    );
  // A subject that does not even shake hands has no behaviour to record.
  else if (!wasPlayed(side))
    store.write(
      scenario,
      { ...recordingOf(scenario, BASELINE, description, ['a-way-to-play']), edition: EDITION },
      description,
    );
  return 'outcome' in side ? side : { outcome: 'match' };
}

export async function againstBaseline(
  comparison: Comparison,
  store: Store,
  scenario: CompiledScenario,
): Promise<Verdict> {
  const recording = findRecording(store, BASELINE, scenario);
  if ('outcome' in recording) return recording;
  const description = store.description(recording.terminal, recording.terminfo);
  const side = await playAlone(comparison, scenario, description);
  const wasUnplayed = recording.lacks.length > 0;
  if ('outcome' in side)
    return wasUnplayed || wasPlayed(side)
      ? side
      : { ...because('noLongerPlayed'), details: [side.reason ?? ''] };
  if (wasUnplayed) return because('newlyPlayed');
  const lost = recording.observes.filter((effect) => !side.observes.includes(effect));
  if (lost.length > 0) return because('noLongerObserved', lost);

  const [was, is] = [
    endOf(recording.trace.failure, recording.reached),
    endOf(side.trace.failure, side.trace.observations.length),
  ];
  if (was !== is && recording.trace.failure)
    return { ...because('otherEnding'), details: [`baseline: ${was}`, `subject:  ${is}`] };
  const baseline = { name: 'baseline', observes: recording.observes, tolerance: 0, isReference: true };
  const sides = [
    { ...baseline, trace: { ...recording.trace, failure: undefined } },
    was === is ? { ...side, trace: { ...side.trace, failure: undefined } } : side,
  ];
  return compare({ ...scenario.script, expectations: [] }, sides, description.lookUp);
}
