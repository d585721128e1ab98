// The page of one run.
import { describeDifference } from '../run/verdict/difference-text.js';
import type { Result } from '../run/verdict/result.js';
import { isWithin, type LevelLimit } from '../scenario/levels.js';
import { bySeverity, sizeOf } from './cause-text.js';
import { markup } from './markup.js';
import { filterForm, type Filters, itemOf, linkTo, page, section } from './page.js';
import { programGrids } from './programs.js';
import { failedIn, type Report } from './report.js';
import { percentOf, type Score } from './scores.js';
import { remarksOn } from './summary.js';
import { conclusionOfRun, describeCause, placeOfResult, titleOfResult, viewOf, views } from './view.js';

/** Causes and failures beyond this many start folded. */
const MOST_OPEN = 3;
const LONGEST_LINE = 300;

const shortened = (text: string) =>
  text.replace(/^.+$/gm, (line) =>
    line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}… (${line.length} characters)` : line,
  );

function scoreTable(title: string, scores: Score[]) {
  const row = (score: Score) => {
    const bar = (['match', 'failed', 'unsupported'] as const).map(
      (part) => markup`<span class="${part}" style="flex:${score[part]}"></span>`,
    );
    const cells = [percentOf(score), score.match, score.failed, score.unsupported].map(
      (cell) => markup`<td>${cell}</td>`,
    );
    const name = linkTo(title.toLowerCase(), score.name === 'all' ? '' : score.name, score.name);
    return markup`<tr><th scope="row">${name}</th>${cells}<td><div class="bar">${bar}</div></td></tr>\n`;
  };
  return markup`<div class="scroll"><table class="scores"><thead><tr><th>${title}</th><th>Score</th><th>Match</th><th>Differ</th><th>Unsupported</th><td></td></tr></thead>
<tbody>${scores.map(row)}</tbody></table></div>`;
}

function particulars(result: Result) {
  const { reason, details = [], differences = [], known, source, level } = result;
  const lines = [
    ...details,
    ...differences.slice(1).map((difference) => `also: ${describeDifference(difference)}`),
  ];
  return markup`<p><span class="place">${placeOfResult(result)}${level && `, ${level}`}</span><br>${reason}</p>
${known !== undefined && markup`<p>Known failure: ${known}</p>`}
${lines.length > 0 && markup`<pre>${shortened(lines.join('\n'))}</pre>`}${viewOf(result).drawHtml?.(result)}
${source && markup`<pre class="source">${shortened(source)}</pre>`}`;
}

function causeList({ causes, results }: Report) {
  const failed = failedIn(results);
  return bySeverity(causes).map((cause) => {
    const { number, title, scenarios, command, example, answers, shrunk } = cause;
    const first = failed.get(scenarios[0]!)!;
    const { label, importance, needsFailure, footer } = describeCause(cause, first);
    const shown = shrunk
      ? markup`<pre class="source">${shortened(example)}</pre>${needsFailure ? particulars(first) : markup`<pre>${shortened(answers.join('\n'))}</pre>`}`
      : particulars(first);
    return markup`<details class="result cause"${number <= MOST_OPEN && markup` open`}><summary><b>${number}.</b> ${title} <span class="place">(${label && `${label}; `}${sizeOf(cause)}; ${cause.id})</span></summary>
${importance.map((sentence) => markup`<p>${sentence}</p>`)}${shown}
${footer}
<p>${linkTo('cause', String(number), 'Its scenarios')}, such as ${titleOfResult(first)}</p>${command && markup`<pre>${command}</pre>`}${cause.accept && markup`<p>To accept it:</p><pre>${cause.accept}</pre>`}</details>\n`;
  });
}

const GROUPS: [title: string, test: (result: Result) => unknown][] = [
  ['New failures', ({ status }) => status === 'failed'],
  ['Known failures', ({ known }) => known !== undefined],
  ['Not yet adopted', ({ laterEdition }) => laterEdition],
  ['Not played', ({ status }) => status === 'skipped'],
  ['Passed', () => true],
];

export function toHtml(report: Report): string {
  const { subject, reference, clock, scores, results, causes, shard } = report;
  const causeIds = bySeverity(causes).map(({ scenarios }) => new Set(scenarios));
  const filtersOf = ({ id, outcome, level, topic, functions }: Result): Filters => ({
    outcome: [outcome],
    level: scores.levels
      .map(({ name }) => name as LevelLimit)
      .filter((gate) => gate !== 'all' && isWithin(gate, level)),
    topic: [topic],
    function: functions,
    cause: causeIds.flatMap((ids, index) => (ids.has(id) ? String(index + 1) : [])),
  });
  const groups = GROUPS.map(([title], index) => ({
    title,
    members: results.filter((result) => GROUPS.findIndex(([, test]) => test(result)) === index),
  }));
  const entry = (result: Result, index: number) =>
    markup`<details class="result"${itemOf(filtersOf(result))}${result.status === 'failed' && index < MOST_OPEN && markup` open`}><summary><b class="${result.status === 'failed' ? '' : result.status}">${result.outcome}</b> ${titleOfResult(result)}</summary>${particulars(result)}</details>\n`;
  const counts = groups
    .filter(({ members }, index) => index === 0 || members.length > 0)
    .map(({ title, members }) => `${title.toLowerCase()}: ${members.length}`);

  const conclusion = conclusionOfRun(report);

  return page(
    subject,
    markup`<h1>${conclusion[0] ?? `${subject}: ${percentOf(scores.overall)}`}</h1>
${conclusion.length > 1 && markup`<ul>${conclusion.slice(1).map((line) => markup`<li>${line.trim()}</li>`)}</ul>`}
<p>Compared with ${reference} on the ${clock} clock${shard && `, shard ${shard.index} of ${shard.total}`}. <b class="totals">${counts.join(', ')}</b>.
${remarksOn(report).join(' ')}</p>
${causes.length > 0 && markup`<h2>Causes of the new failures, in order of harm (${causes.length})</h2>${causeList(report)}`}${views().map((view) => view.sectionOf?.(report))}${programGrids(results)}
<h2>Scores</h2><p>What differs is counted here whether it is new or known. A level includes those before it.</p>
${scores.levels.length > 0 && scoreTable('Level', scores.levels)}${scoreTable('Topic', [...scores.topics, scores.overall])}
<details><summary>By function</summary>${scoreTable('Function', scores.functions)}</details>
${filterForm(results.map(filtersOf))}
${groups.map(({ title, members }) => section(title, members.length, members.map(entry)))}`,
  );
}
