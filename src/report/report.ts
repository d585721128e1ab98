// A whole run as data. It holds no times or dates, so the shards of a run merge to exactly the unsharded report.
import { readText } from '../files/text.js';
import { InputError, messageOf } from '../script/errors.js';
import { type Outcome, OUTCOMES, type Result } from '../verdict/result.js';

export interface About {
  /** What was tested, and what against. */
  subject: string;
  reference: string;
  clock: string;
  /** Observations that the subject does not offer, and which were therefore not compared. */
  uncompared: string[];
}

/** Of `total` scenarios that applied to the subject. */
export interface Score {
  name: string;
  total: number;
  match: number;
  unsupported: number;
  failed: number;
}

export interface Report extends About {
  format: 1;
  totals: Record<Result['status'], number>;
  outcomes: Partial<Record<Outcome, number>>;
  scores: { overall: Score; topics: Score[]; functions: Score[] };
  results: Result[];
}

const byText = (a: string, b: string) => (a < b ? -1 : Number(a > b));
const countOf = (results: Result[], test: (result: Result) => boolean) => results.filter(test).length;

function score(name: string, results: Result[]): Score {
  const match = countOf(results, ({ outcome }) => outcome === 'match');
  const unsupported = countOf(results, ({ outcome }) => outcome === 'unsupported');
  return { name, total: results.length, match, unsupported, failed: results.length - match - unsupported };
}

function scoresBy(results: Result[], namesOf: (result: Result) => string[]): Score[] {
  const names = [...new Set(results.flatMap(namesOf))].sort(byText);
  return names.map((name) =>
    score(
      name,
      results.filter((result) => namesOf(result).includes(name)),
    ),
  );
}

export const percentOf = ({ match, total }: Score): string =>
  total === 0 ? '-' : `${Math.floor((100 * match) / total)}%`;

export function buildReport({ subject, reference, clock, uncompared }: About, unsorted: Result[]): Report {
  const results = unsorted.toSorted((a, b) => byText(a.uri, b.uri) || a.line - b.line);
  const scored = results.filter(({ notTheSubject }) => !notTheSubject);
  const having = (status: Result['status']) => countOf(results, (result) => result.status === status);
  const outcomes = OUTCOMES.map(
    (outcome) => [outcome, countOf(results, (result) => result.outcome === outcome)] as const,
  );
  return {
    ...{ format: 1, subject, reference, clock, uncompared },
    totals: { passed: having('passed'), failed: having('failed'), skipped: having('skipped') },
    outcomes: Object.fromEntries(outcomes.filter(([, count]) => count > 0)),
    scores: {
      overall: score('all', scored),
      topics: scoresBy(scored, ({ topic }) => [topic]),
      functions: scoresBy(scored, ({ functions }) => functions),
    },
    results,
  };
}

export function readReport(path: string): Report {
  const text = readText(path);
  try {
    const report = JSON.parse(text) as Report;
    if (report.format !== 1) throw new Error('it is not in format 1 of --report FILE.json');
    const isResult = (result: Result) =>
      OUTCOMES.includes(result.outcome) && ['passed', 'failed', 'skipped'].includes(result.status);
    if (!report.results.every(isResult)) throw new Error('a result has no outcome or status');
    return buildReport(report, report.results);
  } catch (error) {
    throw new InputError(`cannot use the report ${path}: ${messageOf(error)}`);
  }
}

export function mergeReports(reports: Report[]): Report {
  const kinds = new Set(
    reports.map(({ subject, reference, clock }) => `${subject} against ${reference} on the ${clock} clock`),
  );
  if (kinds.size > 1) throw new InputError(`these reports are of different runs: ${[...kinds].join('; ')}`);
  // Every shard reports the known failures that match nothing. Of two verdicts on a scenario, a failure stays.
  const results = reports
    .flatMap((report) => report.results)
    .sort((a, b) => Number(a.status === 'failed') - Number(b.status === 'failed'));
  return buildReport(reports[0]!, [
    ...new Map(results.map((result) => [`${result.uri}:${result.line}`, result])).values(),
  ]);
}

export function exitStatusOf({ results }: Report): number {
  if (results.some(({ outcome }) => outcome === 'error')) return 2;
  return results.some(({ status }) => status === 'failed') ? 1 : 0;
}
