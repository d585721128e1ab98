// The verdict on one scenario, as reports hold it. A kind of scenario adds its own fields to these interfaces.
import { type Level, levelOf } from '../../scenario/levels.js';
import type { Facet } from '../../scenario/observations.js';
import { type CompiledScenario, idOf, sourceOf } from '../../scenario/scenario.js';
import { functionsCalled } from '../../scenario/script.js';
import type { Why } from './reasons.js';

export const RESULT_MEDIA_TYPE = 'application/vnd.curses-conformance.result+json';

// prettier-ignore
export const OUTCOMES = [
  'match', 'mismatch', 'crash', 'hang', 'unsupported', 'stale', 'missing', 'skipped', 'unmatched', 'error',
] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** One thing that differs. A scenario may have several. */
export interface Difference {
  /** The index of the step. */
  step: number;
  action: string;
  facet: Facet | 'crash' | 'hang';
  /** Both are in the facet's stored spelling. */
  expected: string;
  got: string;
  /** A step states the value, so the difference has the scenario's level. Any other difference is a quirk. */
  stated?: true;
}

export interface AnyVerdict {
  /** The message for people. Only a match may lack one. */
  reason?: string;
  details?: string[];
  /** Why the scenario had to be played in real time, in a run on a virtual clock. */
  inRealTime?: string;
  /** With --library or --path: the files of the curses libraries that the subject loaded, and what is odd about them. */
  libraries?: string[];
  warning?: string | undefined;
  /** The result varied from one play to the next. */
  varies?: true;
  /** The scenario or the reference is at fault, so nothing is learnt about the subject. */
  notTheSubject?: true;
  /** The scenario is of a later edition than the known failures or the recordings, and does not count yet. */
  laterEdition?: true;
  /** Before this edition the scenario allowed fewer answers, so older known failures may list it though it passes. */
  relaxedIn?: number;
}

export interface Matched extends AnyVerdict {
  outcome: 'match';
  /** A warning that this match was compared with less than usual. */
  caveat?: string;
}

export interface Failed extends AnyVerdict {
  /** `unmatched` is a known failure that names no scenario. `error` is bad input, or a reference that fails. */
  outcome: 'mismatch' | 'crash' | 'hang' | 'unmatched' | 'error';
  reason: string;
  /** The name of the reason, where no difference is the reason. */
  why?: Why;
  /** The index of the step at fault. */
  step?: number;
  /** A short key for what differs. Failures with the same key look alike. */
  kind?: string;
  /** The differences that do not follow from an earlier one. */
  differences?: Difference[];
  /** The number of the other differences, and a fingerprint of them. */
  furtherDifferences?: string;
  /** The number and fingerprint of the differences that only known failures of format 5 and later pin. */
  newerDifferences?: string;
  /** A program failed before the first step. */
  atStart?: true;
  /** The program failed to start even on the default terminal with the default start state. */
  neverStarted?: true;
  /** No known failure can excuse this result. */
  cannotBeListed?: true;
}

/** The subject was not played, or what it did could not be compared. */
export interface NotJudged extends AnyVerdict {
  outcome: 'skipped' | 'unsupported' | 'stale' | 'missing';
  why: Why;
  reason: string;
  /** Even known failures of formats 2 to 4 must list this scenario, as the subject's own behaviour causes the skip. */
  needsEntry?: true;
  /** The subject has no name for a key. Known failures list it in their head, and not as an entry. */
  unnamed?: true;
  /** What the subject would need in order to play the scenario. */
  lacks?: string[];
  /** Before this edition the scenario was judged by mistake, so older known failures let it go unjudged. */
  unjudgedSince?: number;
  /** The scenario was skipped only because times are not exact. */
  needsExactTime?: true;
}

/** A variant of a verdict in which the other variants' fields can be read, and are undefined. */
type Only<Variant> = Variant & {
  [Field in Exclude<keyof Matched | keyof Failed | keyof NotJudged, keyof Variant>]?: undefined;
};

export type FailedVerdict = Only<Failed>;
export type Verdict = Only<Matched> | FailedVerdict | Only<NotJudged>;

/** What a result says of its scenario, whatever the verdict. */
export interface ScenarioFields {
  id: string;
  uri: string;
  line: number;
  topic: string;
  functions: string[];
  level?: Level;
  /** The manual's rule that the scenario shows, and how ncurses contradicts its manual there. */
  rule?: string;
  oddity?: string;
  /** The real program that the scenario plays or was captured from, and the kind of input. */
  program?: { name: string; input: string };
  /** The scenario as a feature file. */
  source?: string;
}

/** A result before the gate has decided what it means. */
export type Ungated = Verdict &
  ScenarioFields & {
    stepLine?: number;
    /** The level that the failure breaks: the scenario's own if a stated value differs, and otherwise `quirk`. */
    breaks?: Level;
  };

export type Result = Ungated & {
  status: 'passed' | 'failed' | 'skipped';
  /** The reason given in the known-failures file. */
  known?: string;
};

export function resultOf(scenario: CompiledScenario, verdict: Verdict): Ungated {
  const { uri, line, topic, script, steps } = scenario;
  const stepLine = steps[verdict.step ?? -1]?.line;
  const level = levelOf(scenario.tags);
  return {
    id: idOf(scenario),
    uri,
    line,
    topic,
    functions: functionsCalled(script),
    ...(level && { level }),
    ...(level &&
      verdict.differences && { breaks: verdict.differences.some(({ stated }) => stated) ? level : 'quirk' }),
    ...scenario.notes,
    // Errors in the input are grouped by their file, as the words of a message may change.
    ...(verdict.outcome === 'error' ? { kind: scenario.file, ...verdict } : verdict),
    ...(stepLine && { stepLine }),
    ...(steps.length > 0 && { source: sourceOf(scenario) }),
  };
}

/** The topic of a result that belongs to no scenario. */
export const WHOLE_RUN = 'the run';

/** The ids of such results. JSON reports hold them. `refused` is alone in the report of a run that could not be made. */
export const RUN_IDS = {
  refused: 'the run was not made',
  start: 'the start of the run',
  end: 'the end of the run',
  pinned: (file: string) => `${file}: what is pinned`,
};

/** A failure of the run as a whole, which belongs to no scenario. */
export function runFailure(id: string, uri: string, line: number, verdict: FailedVerdict): Result {
  return { id, uri, line, topic: WHOLE_RUN, functions: [], status: 'failed', ...verdict };
}

export const isFailure = (verdict: Verdict): verdict is FailedVerdict =>
  ['mismatch', 'crash', 'hang'].includes(verdict.outcome);

/** Whether the subject was played and compared. */
export const wasJudged = (verdict: Verdict): boolean => verdict.outcome === 'match' || isFailure(verdict);

export const isFatal = ({ facet }: Pick<Difference, 'facet'>): boolean =>
  facet === 'crash' || facet === 'hang';
