// The end of a run on the console: causes, what was not played, and scores, in about 100 lines whatever the port.
import { judgedNothing } from '../run/verdict/gate.js';
import type { Result } from '../run/verdict/result.js';
import { printable } from '../scenario/bytes.js';
import { groupBy } from '../scenario/groups.js';
import { clip, listCauses } from './cause-list.js';
import type { Console } from './console.js';
import { earlierLines } from './earlier.js';
import { tellGitHub } from './github.js';
import { mostNeededAdditions } from './most-needed.js';
import { programLines } from './programs.js';
import type { Report } from './report.js';
import { percentOf, type Score } from './scores.js';
import { conclusionOfRun, titleOfResult, views } from './view.js';

export interface SummaryOptions {
  /** Every failure has been shown already. */
  allFailures?: boolean;
  /** Where the JSON report was written, if it was. */
  jsonPath?: string;
  /** The detail of the score table: a line for each topic, or for each function too. */
  scores?: 'topics' | 'functions';
}

const MOST_SKIP_REASONS = 5;
/** Past this many scenarios skipped, they are counted and not named. */
const MOST_NAMED = 3;

function skips(console: Console, results: Result[]) {
  const isNews = ({ laterEdition, outcome, known }: Result) =>
    known === undefined && laterEdition === true && outcome !== 'skipped';
  const whyOf = (result: Result) => {
    const { known, outcome, notTheSubject, reason = '', lacks } = result;
    if (known !== undefined) return 'known failure';
    if (isNews(result))
      return 'differs, but is newer than the known failures; --write-known-failures adopts it';
    const brief = lacks
      ? 'the subject lacks a call, a key or an observation'
      : outcome === 'unsupported' && notTheSubject
        ? 'this ncurses lacks a call'
        : reason;
    return `${outcome}: ${results.length > MOST_NAMED ? brief : reason}`;
  };
  const ranked = [...groupBy(results, (result) => [whyOf(result)])].sort(
    ([, a], [, b]) => Number(isNews(b[0]!)) - Number(isNews(a[0]!)) || b.length - a.length,
  );
  for (const [why, some] of ranked.slice(0, MOST_SKIP_REASONS)) {
    console.line(`${clip(why)} (${some.length})`);
    if (results.length <= MOST_NAMED || isNews(some[0]!))
      for (const one of some.slice(0, MOST_NAMED)) console.line(`  ${printable(titleOfResult(one))}`, 'dim');
  }
  const rest = ranked.slice(MOST_SKIP_REASONS).flatMap(([, some]) => some).length;
  if (rest > 0) console.line(`skipped for other reasons (${rest})`);
}

function scoreTable(console: Console, title: string, scores: Score[], most = Infinity) {
  if (scores.length === 0) return;
  const width = Math.max(12, ...scores.map(({ name }) => name.length));
  const row = (name: string, ...cells: (string | number)[]) =>
    name.padEnd(width) + cells.map((cell) => String(cell).padStart(13)).join('');
  console.line(row(title, 'score', 'match', 'failed', 'unsupported'), 'dim');
  for (const score of scores.slice(0, most))
    console.line(row(score.name, percentOf(score), score.match, score.failed, score.unsupported));
}

/** What a reader should know besides the failures, a sentence each. */
export function remarksOn(report: Report): string[] {
  const { results, uncompared, notices = [], scores } = report;
  const lenient = scores.levels.filter(({ unstated }) => unstated);
  const count = (test: (result: Result) => unknown) => results.filter(test).length;
  const openings = mostNeededAdditions(results).slice(0, 3);
  const escapes = results.flatMap(({ inRealTime }) => inRealTime ?? []);
  const libraries = [...new Set(results.flatMap((one) => one.libraries ?? []))].sort();
  const later = count(({ laterEdition }) => laterEdition);
  const exact = count((one) => one.needsExactTime);
  return [
    ...notices,
    ...new Set(results.flatMap(({ caveat }) => (caveat ? `${caveat}.` : []))),
    libraries.length > 0 && `Curses libraries were loaded from: ${libraries.join(', ')}.`,
    ...new Set(results.flatMap(({ warning }) => (warning ? `${warning}.` : []))),
    ...views().flatMap((view) => view.remarksOn?.(report) ?? []),
    lenient.length > 0 &&
      `A level compares only what its scenarios state, so it counts as matches some that failed here for a quirk: ${lenient.map(({ name, unstated }) => `${unstated} at ${name}`).join(', ')}.`,
    openings.length > 0 &&
      `To open up the most scenarios, add ${openings.map(({ name, opens, needed }) => `${name} (${needed} need it, ${opens} nothing else)`).join(', then ')}.`,
    exact > 0 &&
      `--tolerance 0 would play ${exact} more scenario(s), and hold every time to the millisecond.`,
    uncompared.length > 0 && `Not compared, as the subject does not declare them: ${uncompared.join(', ')}.`,
    escapes.length > 0 &&
      `${escapes.length} scenario(s) were put to the real clock, as ${[...new Set(escapes)].join(', and ')}.`,
    later > 0 && `${later} scenario(s) were excused for being of a later edition.`,
    judgedNothing(report) && 'The subject played nothing, so this run proves nothing.',
  ].filter((remark) => remark !== false);
}

export function summarise(console: Console, report: Report, options: SummaryOptions): void {
  if (!views().some((view) => view.summarise?.(console, report, options.allFailures ?? false)))
    listCauses(console, report, options);
  skips(
    console,
    report.results.filter(({ status }) => status === 'skipped'),
  );
  if (options.scores) {
    const { levels, topics, functions, overall } = report.scores;
    scoreTable(
      console,
      'topic',
      levels.length > 0 ? topics : [...topics, overall],
      options.scores === 'topics' ? 16 : Infinity,
    );
    if (options.scores === 'functions') scoreTable(console, 'function', functions);
    scoreTable(console, 'level', levels);
  }
  const conclusion = conclusionOfRun(report);
  if (report.command && conclusion.length === 0)
    for (const line of programLines(report.results)) console.line(clip(line));
  for (const line of earlierLines(report)) console.line(clip(line));
  tellGitHub(console, report);
  for (const remark of remarksOn(report)) console.line(remark);
  for (const line of conclusion) console.line(line);
  console.line(
    `Outcomes: ${Object.entries(report.outcomes)
      .map(([outcome, count]) => `${count} ${outcome}`)
      .join(', ')}`,
  );
  console.totals(report.totals);
}
