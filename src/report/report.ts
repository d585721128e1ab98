// A whole run as data. It holds no times or dates, so the shards of a run merge to exactly the unsharded report.
import { shellWord } from '../engine/processes/shell.js';
import { type Outcome, OUTCOMES, type Result } from '../run/verdict/result.js';
import type { Terms } from '../run/verdict/terms.js';
import { shortPathOf } from '../scenario/features/feature-files.js';
import { type Cause, causesOf, type Finding } from './causes.js';
import { currentFinding } from './migrations.js';
import { inTextOrder, type Scores, scoresOf } from './scores.js';
import { viewOf, views } from './view.js';

/** What a report says about the run as a whole. A kind of scenario may add fields. */
export interface About {
  /** What was tested, and what against. */
  subject: string;
  reference: string;
  clock: string;
  /** Observations that the subject does not offer, and which were therefore not compared. */
  uncompared: string[];
  /** The words of the command that plays one scenario again, when its place is added. */
  command?: string[];
  /** Likewise, the words of the command that records one scenario's new behaviour. */
  accept?: string[];
  /** What --library, --path and --terminfo named. */
  substitute?: string | undefined;
  terms?: Terms;
  /** Fingerprints of the whole run's scenarios and of its known failures. Shards of one run have the same. */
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
}

export interface ReportedCause extends Cause {
  /** The command that plays the first of the cause's scenarios again. */
  command?: string;
  /** The command that records that scenario again. */
  accept?: string;
}

export interface Earlier extends Pick<Cause, 'id' | 'title'> {
  state: 'mended' | 'still fails' | 'fails otherwise' | 'not judged';
}

export interface Report extends About {
  format: 1;
  /** With --failed-in: what has become of that report's causes, and the ids of those that it did not have. */
  earlier?: Earlier[];
  uncovered?: string[];
  totals: Record<Result['status'], number>;
  outcomes: Partial<Record<Outcome, number>>;
  scores: Scores;
  causes: ReportedCause[];
  results: Result[];
}

function commandsFor({ command, accept }: About, result: Result): Pick<ReportedCause, 'command' | 'accept'> {
  const own = command && views().find((view) => view.selectorOf?.(result, command[0]!));
  const selector = own ? own.selectorOf!(result, command[0]!) : result.source && [fileLineOf(result)];
  if (!command || !selector) return {};
  const lineOf = (words: string[]) =>
    ['npx', 'curses-conformance', ...words, ...selector].map(shellWord).join(' ');
  return {
    command: lineOf(command),
    ...(accept && viewOf(result).canAccept?.(result) && { accept: lineOf(accept) }),
  };
}

/** The shortest argument that selects a scenario. */
export const fileLineOf = ({ uri, line }: Result): string => `${shortPathOf(uri)}:${line}`;

/** Sorts results, which arrive in the order in which they finish. */
export const inOrder = (results: Result[]): Result[] =>
  results.toSorted((a, b) => inTextOrder(a.uri, b.uri) || a.line - b.line);

export const failedIn = (results: Result[]): Map<string, Result> =>
  new Map(results.filter(({ status }) => status === 'failed').map((result) => [result.id, result]));

/** Builds a report. `parts` are the shards that it is merged from, if any. */
export function buildReport(
  about: About,
  unsorted: Result[],
  findings: Finding[] = [],
  parts = [about],
): Report {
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
    substitute: about.substitute,
    terms,
    selection,
    knownFailures,
    shard,
    shrunkAgainst: about.shrunkAgainst,
    reproducerHeader: about.reproducerHeader,
    notices: about.notices,
    selected: about.selected,
    ...views().reduce((fields, view) => ({ ...fields, ...view.reportFields?.(parts, results) }), {}),
    totals: { passed: having('passed'), failed: having('failed'), skipped: having('skipped') },
    outcomes: Object.fromEntries(outcomes.filter(([, number]) => number > 0)),
    scores: scoresOf(results, terms?.level),
    causes: causesOf(results, findings).map((cause) => ({
      ...cause,
      ...commandsFor(about, failed.get(cause.scenarios[0]!)!),
    })),
    results,
  };
}

/** The findings stored in a report. Reports of earlier releases, and those made with --no-shrink, have none. */
export const findingsIn = ({ causes, shrunkAgainst }: Report): Finding[] =>
  shrunkAgainst ? causes.map(currentFinding) : [];
