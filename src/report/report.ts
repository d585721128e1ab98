// A whole run as data. It holds no times or dates, so the shards of a run merge to exactly the unsharded report.
import { readText } from '../files/text.js';
import { shellWord } from '../engine/processes/shell.js';
import { InputError, messageOf } from '../files/errors.js';
import { LIMITS } from '../files/limits.js';
import { shortPathOf } from '../scenario/features/feature-files.js';
import { type Cause, causesOf, type Finding } from './causes.js';
import { type Outcome, OUTCOMES, REFUSED, type Result, wasPlayed } from '../run/verdict/result.js';
import { inTextOrder, type Scores, scoresOf } from './scores.js';
import type { Terms } from '../run/verdict/terms.js';
import { findingOf } from '../calls/causes/findings.js';
import { currentFinding } from './migrations.js';
import { checkShape } from './shape.js';

export interface About {
  /** What was tested, and what against. */
  subject: string;
  reference: string;
  clock: string;
  /** Observations that the subject does not offer, and which were therefore not compared. */
  uncompared: string[];
  /** The words of the command that plays one scenario again, when its place is added. */
  command?: string[];
  /** Likewise, the words of the command that takes a whole program's new behaviour as its recording. */
  accept?: string[];
  terms?: Terms;
  /** Names for the scenarios of the whole run, and for its known failures, by which its shards know each other. */
  selection?: string;
  /** How many scenarios the whole run has. */
  selected?: number | undefined;
  knownFailures?: string;
  shard?: { index: number; total: number };
  /** What failures were shrunk against, if they were. */
  shrunkAgainst?: string;
  /** The C header that the causes' reproducers include. */
  reproducerHeader?: string;
  /** What the reader must know of the subject or of the run, a sentence each. */
  notices?: string[];
  /** For a decoder: the described keys, sent whole. */
  keys?: KeyReport[];
}

export interface KeyReport {
  terminal: string;
  capability: string;
  bytes: string;
  expected: string;
  got: string;
  outcome: Outcome;
}

export interface ReportedCause extends Cause {
  /** It plays the first of the cause's scenarios again. */
  command?: string;
  /** It records that scenario anew. */
  accept?: string;
}

export interface Earlier extends Pick<Cause, 'id' | 'title'> {
  state: 'mended' | 'still fails' | 'fails otherwise';
}

export interface Report extends About {
  format: 1;
  /** With --failed-in: what has become of that report's causes, and the ids of those that it did not have. */
  earlier?: Earlier[];
  uncovered?: string[];
  /** For a decoder, in milliseconds; null if it never gives up. */
  escapeTimeout?: number | null;
  totals: Record<Result['status'], number>;
  outcomes: Partial<Record<Outcome, number>>;
  scores: Scores;
  causes: ReportedCause[];
  results: Result[];
}

function commandsFor({ command, accept }: About, result: Result): Pick<ReportedCause, 'command' | 'accept'> {
  const { uri, line, id, source, differences } = result;
  const place = uri === command?.[0] ? /: (\S+)/.exec(id)?.[1] : source && `${shortPathOf(uri)}:${line}`;
  if (!command || !place) return {};
  const title = id.slice(`${uri}: `.length).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const flag = command[0] !== 'keys' ? [] : uri === 'keys' ? ['--name', `^${title}$`] : ['--cases'];
  const lineOf = (words: string[]) => ['npx', 'curses-conformance', ...words, place].map(shellWord).join(' ');
  // What a step states must be edited, and a crash is never recorded.
  const isAcceptable = accept && result.command && !differences?.some(({ stated }) => stated);
  return { command: lineOf([...command, ...flag]), ...(isAcceptable && { accept: lineOf(accept) }) };
}

/** Results come in the order in which they finish. */
export const inOrder = (results: Result[]): Result[] =>
  results.toSorted((a, b) => inTextOrder(a.uri, b.uri) || a.line - b.line);

export const failedIn = (results: Result[]): Map<string, Result> =>
  new Map(results.filter(({ status }) => status === 'failed').map((result) => [result.id, result]));

/** The escape timeouts on the terminals that were typed at. Null is never. */
export function escapeTimeoutsOf({
  terms,
  escapeTimeout,
}: About & Pick<Report, 'escapeTimeout'>): (number | null)[] {
  const values = terms?.timeouts?.map((word) => word.slice(word.indexOf('/') + 1)) ?? [
    String(escapeTimeout ?? 'never'),
  ];
  return [...new Set(values)].flatMap((value) =>
    value === 'never' ? [null] : /^\d/.test(value) ? Number(value) : [],
  );
}

/** A decoder need not wait on a terminal where no key starts with ESC. */
const escapeTimeoutOf = (about: About) =>
  escapeTimeoutsOf(about).sort((a, b) => Number(a === 0) - Number(b === 0))[0] ?? null;

export function buildReport(about: About, unsorted: Result[], findings: Finding[] = []): Report {
  const { subject, reference, clock, uncompared, command, terms, selection, knownFailures, shard } = about;
  const results = inOrder(unsorted);
  const failed = failedIn(results);
  const count = (test: (result: Result) => boolean) => results.filter(test).length;
  const having = (status: Result['status']) => count((result) => result.status === status);
  const outcomes = OUTCOMES.map(
    (outcome) => [outcome, count((result) => result.outcome === outcome)] as const,
  );
  return {
    format: 1,
    subject,
    reference,
    clock,
    uncompared,
    command,
    accept: about.accept,
    terms,
    selection,
    knownFailures,
    shard,
    shrunkAgainst: about.shrunkAgainst,
    reproducerHeader: about.reproducerHeader,
    notices: about.notices,
    selected: about.selected,
    ...(about.keys && { keys: about.keys, escapeTimeout: escapeTimeoutOf(about) }),
    totals: { passed: having('passed'), failed: having('failed'), skipped: having('skipped') },
    outcomes: Object.fromEntries(outcomes.filter(([, number]) => number > 0)),
    scores: scoresOf(results, terms?.level),
    causes: causesOf(results, findings, findingOf).map((cause) => ({
      ...cause,
      ...commandsFor(about, failed.get(cause.scenarios[0]!)!),
    })),
    results,
  };
}

/** Reports of earlier releases, and those made with --no-shrink, have none. */
export const findingsIn = ({ causes, shrunkAgainst }: Report): Finding[] =>
  shrunkAgainst ? causes.map(currentFinding) : [];

export function readReport(path: string): Report {
  const text = readText(path, LIMITS.reportBytes);
  try {
    const report = JSON.parse(text) as Report;
    if (report.format !== 1) throw new Error('it is not in format 1 of --report FILE.json');
    checkShape(report);
    const isJudged = ({ outcome, status }: Result) =>
      OUTCOMES.includes(outcome) && ['passed', 'failed', 'skipped'].includes(status);
    if (!report.results.every(isJudged)) throw new Error('a result has no outcome or status');
    const rebuilt = buildReport(report, report.results, findingsIn(report));
    const counts = ({ totals }: Report) =>
      `${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`;
    if (report.results.length === 0) throw new Error('it has no results');
    if (counts(rebuilt) !== counts(report))
      throw new Error(`its totals are ${counts(report)}, and its results ${counts(rebuilt)}`);
    const refusal = report.results.find(({ id }) => id === REFUSED);
    if (refusal) throw new Error(`its run was not made: ${refusal.reason}`);
    return { ...report, ...rebuilt };
  } catch (error) {
    throw new InputError(`cannot use the report ${path}: ${messageOf(error)}`);
  }
}

/** A whole run in which the subject was put to nothing proves nothing. Reports with no selection are of the first release. */
export const playedNothing = ({ results, shard, selection, totals }: Report): boolean =>
  selection !== undefined && (shard?.total ?? 1) === 1 && totals.failed === 0 && !results.some(wasPlayed);

export function exitStatusOf(report: Report): number {
  if (report.outcomes.error || playedNothing(report)) return 2;
  return report.totals.failed > 0 ? 1 : 0;
}
