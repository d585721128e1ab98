// Compares a port with recordings of itself. Stated values are ncurses', so they are not checked.
import type { Description } from '../engine/pty/description.js';
import { InputError } from '../files/errors.js';
import type { ClockChoice } from '../run/real-time.js';
import { BASELINE, recordingOf } from '../run/store/format.js';
import { findRecording } from '../run/store/lookup.js';
import type { Store } from '../run/store/store.js';
import { type Verdict, wasJudged } from '../run/verdict/result.js';
import { EDITION } from '../scenario/levels.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { DEFAULT_PATCH } from '../terminal/dialects.js';
import { compare } from './compare.js';
import type { Chosen } from './implementation.js';
import { attempt, type Comparison } from './judge.js';
import type { Reference } from './reference.js';
import { becauseOfCalls, describeEnding, otherEnding, UNPLAYED } from './stored-text.js';
import { timingOn } from './timing.js';

export function baselineReference(timing: Chosen): Reference {
  if (timing.source === 'real')
    throw new InputError(
      `a baseline needs the virtual clock, whose times never vary. ${timing.notice ?? 'Leave out --clock real.'}`,
    );
  const find = () => Promise.reject(new Error('a baseline is read by againstBaseline'));
  return { title: 'its baseline', version: BASELINE, patch: DEFAULT_PATCH, find };
}

async function playAlone(
  comparison: Comparison,
  scenario: CompiledScenario,
  description: Description,
  clock: ClockChoice,
) {
  // A baseline has exact times, so no scenario is skipped for an event that is close to a deadline.
  const timing = timingOn(clock, { ...(await comparison.tested.timing()), leastMargin: 0 });
  const played = await attempt(comparison, scenario, description, timing);
  return 'outcome' in played ? played : played[0]!;
}

export async function recordBaseline(
  comparison: Comparison,
  store: Store,
  scenario: CompiledScenario,
  clock: ClockChoice,
): Promise<Verdict> {
  const description = await comparison.terminals.describe(scenario.script.setup.terminal);
  const side = await playAlone(comparison, scenario, description, clock);
  // A subject that fails the handshake has no behaviour to record.
  if ('outcome' in side && wasJudged(side)) return side;
  const recording = recordingOf(scenario, BASELINE, description, 'outcome' in side ? [UNPLAYED] : side);
  store.write(BASELINE, scenario, { ...recording, edition: EDITION }, description);
  return 'outcome' in side ? side : { outcome: 'match' };
}

export async function againstBaseline(
  comparison: Comparison,
  store: Store,
  scenario: CompiledScenario,
  clock: ClockChoice,
): Promise<Verdict> {
  const recording = findRecording(store, BASELINE, scenario);
  if ('outcome' in recording) return recording;
  const description = store.description(recording.terminal, recording.terminfo);
  const side = await playAlone(comparison, scenario, description, clock);
  const wasUnplayed = recording.lacks.length > 0;
  if ('outcome' in side)
    return wasUnplayed || wasJudged(side)
      ? side
      : { ...becauseOfCalls('noLongerPlayed'), details: [side.reason ?? ''] };
  if (wasUnplayed) return becauseOfCalls('newlyPlayed');
  const lost = recording.observes.filter((effect) => !side.observes.includes(effect));
  if (lost.length > 0) return becauseOfCalls('noLongerObserved', lost);

  const [was, is] = [
    describeEnding(recording.trace.failure, recording.reached),
    describeEnding(side.trace.failure, side.trace.observations.length),
  ];
  if (was !== is && recording.trace.failure) return otherEnding(was, is);
  const baseline = { name: 'baseline', observes: recording.observes, tolerance: 0, isReference: true };
  const sides = [
    { ...baseline, trace: { ...recording.trace, failure: undefined } },
    was === is ? { ...side, trace: { ...side.trace, failure: undefined } } : side,
  ];
  return compare({ ...scenario.script, expectations: [] }, sides, description.lookUp);
}
