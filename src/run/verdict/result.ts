// The verdict on one scenario, as reports hold it.
import type { Facet } from '../../scenario/facets.js';
import type { Exit } from '../../scenario/failure.js';
import { COMMAND_TAG, type Level, levelOf, PROGRAM_TAG } from '../../scenario/levels.js';
import { type CompiledScenario, idOf, sourceOf } from '../../scenario/scenario.js';
import { functionsCalled } from '../../scenario/script.js';
import type { Why } from './reasons.js';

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

/** One look at a whole program's screen. */
export interface Look {
  /** What the terminal did since the look before, as steps. */
  after: string[];
  /** For each side, as the facet `picture` spells it; empty for a side that did not come so far. */
  pictures: string[];
  marked: [y: number, x: number][];
}

export interface Screens {
  /** The name of each side. */
  sides: string[];
  /** Up to the one at fault. */
  looks: Look[];
}

/** One thing that differs. A scenario may have several. */
export interface Difference {
  /** The index of the step. */
  step: number;
  action: string;
  facet: Facet | 'crash' | 'hang';
  expected: string;
  got: string;
  /** A step states the value, so the scenario's level holds for it. All else is a quirk. */
  stated?: true;
}

/** A difference, with what the search for causes needs to know of it. */
export interface Symptom extends Difference {
  /** Of the action in the script. */
  index: number;
  /** Where in the scenario it shows. `other` is at an event, or while time passes. */
  moment: 'start' | 'call' | 'look' | 'other' | 'end';
  /** The call that it is put down to, and its function; '' if none had been made. */
  call: string;
  name: string;
  /** That call was given NULL for its window. */
  nullWindow?: true;
  /** Symptoms of one kind have the same text here. It is compared, and never taken apart. */
  kind: string;
  /** Which part of the screen differs. */
  part?: 'text' | 'cursor';
  /** How the program ended, if that is the symptom. */
  exit?: Exit;
  /** What the program said as it crashed. */
  message?: string;
}

export interface Verdict {
  outcome: Outcome;
  /** The name of the reason, where no difference is the reason. */
  why?: Why;
  reason?: string;
  details?: string[];
  /** The index of the step at fault. */
  step?: number;
  timeline?: Timeline;
  screens?: Screens;
  /** A whole program differs only in colours, attributes, its cursor, or the modes that it runs in. */
  isCosmetic?: true;
  /** A whole program does worse than that over --library or --path, and is sound without. */
  isBroken?: true;
  /** The fewest keys that show how a whole program differs, as a feature file. */
  shortest?: string;
  /** The scenario itself or the reference is the cause, so nothing is learnt about the subject. */
  notTheSubject?: true;
  /** What differs, in few words, for telling one kind of difference from another. */
  kind?: string;
  /** Differences that follow from an earlier one are not listed. `sequel` has their number and a fingerprint of them. */
  differences?: Difference[];
  sequel?: string;
  /** One for each kind of difference. */
  symptoms?: Symptom[];
  /** The subject's own behaviour kept the scenario from being judged. With known failures, that fails unless it is listed. */
  needsEntry?: true;
  /** A decoder swallowed a key that it has no name for. */
  unnamed?: true;
  /** A program failed before the first step. */
  atStart?: true;
  /** It did so on the usual terminal, with nothing unusual asked of it. */
  neverStarted?: true;
  /** It is of a later edition than the known failures or the recordings, and does not count yet. */
  unadopted?: true;
  /** Before this edition the scenario allowed less, so older known failures may list it though it passes. */
  relaxedIn?: number;
  /** It went differently from one playing to the next. */
  varies?: true;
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
  level?: Level;
  /** Its own level if it fails in what it states, and `quirk` if it differs only in other things. */
  breaks?: Level;
  /** The manual's rule that it shows, and how ncurses contradicts its manual in it. */
  rule?: string;
  oddity?: string;
  /** The shell command, for a whole program. */
  command?: string;
  /** The real program that it plays or was captured from, and the kind of input. */
  program?: { name: string; input: string };
  /** For a decoder: the kind of input. */
  input?: string;
  /** The scenario as a feature file. */
  source?: string;
}

export function toResult(scenario: CompiledScenario, verdict: Verdict, status: Result['status']): Result {
  const { uri, line, topic, script, steps } = scenario;
  const stepLine = steps[verdict.step ?? -1]?.line;
  const level = levelOf(scenario.tags);
  return {
    id: idOf(scenario),
    uri,
    line,
    topic,
    functions: functionsCalled(script),
    status,
    ...(level && { level }),
    ...(level &&
      verdict.differences && { breaks: verdict.differences.some(({ stated }) => stated) ? level : 'quirk' }),
    ...scenario.notes,
    ...(script.setup.command && { command: script.setup.command.text }),
    ...(scenario.tags.includes(script.setup.command ? COMMAND_TAG : PROGRAM_TAG) && {
      program: { name: scenario.feature, input: scenario.title },
    }),
    ...verdict,
    ...(stepLine && { stepLine }),
    ...(steps.length > 0 && { source: sourceOf(scenario) }),
  };
}

/** The id of the one result in the report of a run that could not be made. */
export const REFUSED = 'the run was not made';
/** The topic of a result that belongs to no scenario. */
export const WHOLE_RUN = 'the run';

/** A failure of the run as a whole, which belongs to no scenario. */
export function runFailure(id: string, uri: string, line: number, verdict: Verdict): Result {
  return { id, uri, line, topic: WHOLE_RUN, functions: [], status: 'failed', ...verdict };
}

/** A decoder's bundled case stands in no file, so its id is its place. */
export const placeOfResult = ({ uri, id, stepLine, line }: Result): string =>
  uri === 'keys' ? id : `${uri}:${stepLine ?? line}`;

export const wentWrong = ({ outcome }: Verdict): boolean => ['mismatch', 'crash', 'hang'].includes(outcome);

/** Whether the subject was put to it. */
export const wasPlayed = (verdict: Verdict): boolean => verdict.outcome === 'match' || wentWrong(verdict);
