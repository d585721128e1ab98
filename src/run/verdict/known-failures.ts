// A file of expected differences, as data. The file holds the words that stand here, so changing them needs a new format.
import { type ScenarioFields, type Verdict, wasJudged } from './result.js';
import { type Terms, wordFor } from './terms.js';

export interface KnownFailure {
  reason: string;
  /** How the scenario fails. An entry of format 1 has no such lines, and excuses any failure. */
  fails: string[];
  line: number;
}

export interface KnownFailures {
  format: number;
  /** Scenarios of a later edition do not count. */
  edition: number;
  terms: Partial<Terms>;
  /** By scenario id. */
  entries: Map<string, KnownFailure>;
}

/** The format that is written. Under it, a scenario that is not judged needs an entry. */
export const STRICT_FORMAT = 5;

/** The `fails:` line of an entry that came from format 1, and has not been played since. */
export const ANY_WAY = 'in any way';
export const NO_REASON_YET = 'not looked into yet';
export const FIRST_LINE = '# Differences that the gate lets through.';

/** The id of a cause is made from these words. */
export const UNEXPECTED_PASS = 'an unexpected pass: remove it from the known failures';

const VARIES = 'varies';

/** The one `fails:` line of an entry whose scenario goes differently from run to run. */
export const variesLine = ({ outcome }: Verdict): string =>
  outcome === 'crash' || outcome === 'hang' ? `${VARIES}, and may crash or hang` : VARIES;

export const isVarying = (entry: KnownFailure | undefined): boolean =>
  entry?.fails.some((line) => line.startsWith(VARIES)) ?? false;

/** Whether the entry says that its scenario varies, and allows this outcome. */
export const mayVarySo = (entry: KnownFailure | undefined, verdict: Verdict): boolean =>
  wasJudged(verdict) && (entry?.fails.some((line) => line.startsWith(variesLine(verdict))) ?? false);

export const wasSkipped = ({ fails }: KnownFailure): boolean => fails[0]?.startsWith('skipped:') ?? false;

/** How the head's `unnamed` list spells a key. */
export const unnamedWord = ({ id, topic }: ScenarioFields): string =>
  wordFor(topic, id.slice(id.indexOf(topic) + topic.length + 1));
