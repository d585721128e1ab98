// The verdict on one scenario, as reports hold it.
import { type CompiledScenario, idOf } from '../script/scenario.js';
import { functionsCalled } from '../script/script.js';

export const RESULT_MEDIA_TYPE = 'application/vnd.curses-conformance.result+json';

/** `unmatched` is a known failure that names no scenario; `error` means that the scenario could not be judged. */
// prettier-ignore
export const OUTCOMES = [
  'match', 'mismatch', 'crash', 'hang', 'unsupported', 'stale', 'missing', 'skipped', 'unmatched', 'error',
] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** A moment of a scenario: what the terminal did, or what each side did. */
export interface TimelineRow {
  at: number;
  terminal?: string;
  sides?: string[];
  differs?: true;
}

export interface Timeline {
  /** The name of each side. */
  sides: string[];
  rows: TimelineRow[];
}

export interface Verdict {
  outcome: Outcome;
  reason?: string;
  details?: string[];
  /** The index of the step at fault. */
  step?: number;
  timeline?: Timeline;
  /** The scenario itself or the reference is the cause, so nothing is learnt about the subject. */
  notTheSubject?: true;
  /** What differs, in few words, for telling one kind of difference from another. */
  kind?: string;
  /** What the subject would need in order to play it. */
  lacks?: string[];
  /** Why it was put to the real clock, in a run on a virtual one. */
  inRealTime?: string;
  /** It was skipped only because times are not exact. */
  needsExactTime?: true;
}

export interface Result extends Verdict {
  id: string;
  uri: string;
  line: number;
  stepLine?: number;
  topic: string;
  functions: string[];
  /** What it means for the gate. */
  status: 'passed' | 'failed' | 'skipped';
  /** The reason given in the known-failures file. */
  known?: string;
  /** The dialect whose manual stood in for the oracle. */
  manual?: string;
}

export function toResult(scenario: CompiledScenario, verdict: Verdict, status: Result['status']): Result {
  const { uri, line, topic, script, steps } = scenario;
  const stepLine = steps[verdict.step ?? -1]?.line;
  return {
    id: idOf(scenario),
    uri,
    line,
    topic,
    functions: functionsCalled(script),
    status,
    ...verdict,
    ...(stepLine && { stepLine }),
  };
}
