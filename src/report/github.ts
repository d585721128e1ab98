// Annotations and a job summary, on GitHub Actions.
import { appendFileSync } from 'node:fs';
import { relative } from 'node:path';
import { messageOf } from '../files/errors.js';
import { printable } from '../scenario/bytes.js';
import { bySeverity } from './cause-text.js';
import type { Console } from './console.js';
import type { Report } from './report.js';
import { describeResult } from './result-text.js';
import { percentOf } from './scores.js';
import { titleOfResult, viewOf } from './view.js';

/** GitHub shows at most this many annotations for a step. */
const MOST_ANNOTATIONS = 10;
const MOST_CAUSES = 30;

const escaped = (text: string, special: RegExp) =>
  text.replace(
    special,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
const property = (text: string) => escaped(printable(text), /[%:,]/g).replace(/#(?=#\[)/g, '\\x23');
/** Escapes a text, so that none of it is read as Markdown or HTML. */
const plain = (text: string) =>
  printable(text).replace(/[^\p{L}\p{N} ,.']/gu, (character) => `&#${character.codePointAt(0)};`);

function summaryOf({ subject, reference, totals, scores, causes }: Report): string {
  const rows = (scores.levels.length > 0 ? scores.levels : [scores.overall]).map(
    (score) =>
      `| ${score.name} | ${percentOf(score)} | ${score.match} | ${score.failed} | ${score.unsupported} |`,
  );
  return [
    `### ${plain(subject)} against ${plain(reference)}`,
    `${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`,
    ['| Level | Score | Match | Failed | Unsupported |', '| - | -: | -: | -: | -: |', ...rows].join('\n'),
    bySeverity(causes)
      .slice(0, MOST_CAUSES)
      .map(({ title, scenarios }) => `1. ${plain(title)} (${scenarios.length})`)
      .join('\n'),
    '',
  ].join('\n\n');
}

export function tellGitHub(console: Console, report: Report, env = process.env): void {
  if (env.GITHUB_ACTIONS !== 'true') return;
  for (const { title, scenarios } of bySeverity(report.causes).slice(0, MOST_ANNOTATIONS)) {
    const example = report.results.find(({ id, status }) => id === scenarios[0] && status === 'failed')!;
    const file = relative(env.GITHUB_WORKSPACE ?? '', example.uri);
    const text = `${scenarios.length} scenario(s), such as ${printable(titleOfResult(example))}\n${describeResult(example)}`;
    const place = viewOf(example).placeOf
      ? ''
      : `file=${property(file)},line=${Number(example.stepLine ?? example.line)},`;
    console.command(
      `::error ${place}title=${property(title)}::${escaped(text, /[%\n]/g).replace(/#(?=#\[)/g, '\\x23')}`,
    );
  }
  if (!env.GITHUB_STEP_SUMMARY) return;
  try {
    appendFileSync(env.GITHUB_STEP_SUMMARY, summaryOf(report));
  } catch (error) {
    console.line(`The job summary could not be written: ${messageOf(error)}`);
  }
}
