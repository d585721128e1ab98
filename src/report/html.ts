// The page of one run.
import { REPRODUCER_HEADER } from '../calls/export/reproducer.js';
import { type Gate, isWithin } from '../scenario/levels.js';
import { describeDifference } from '../run/verdict/difference-text.js';
import { placeOfResult, type Result, type Timeline, type TimelineRow } from '../run/verdict/result.js';
import { percentOf, type Score } from './scores.js';
import { importanceOf, bySeverity, labelOf, sizeOf } from './cause-text.js';
import { markup, Markup } from './markup.js';
import { filterForm, type Filters, itemOf, linkTo, page, section } from './page.js';
import { programGrids } from './programs.js';
import { failedIn, type Report } from './report.js';
import { reproducerName, describeCheck, whyNoReproducer } from '../calls/export/write-reproducers.js';
import { screensHtml } from '../programs/screens-html.js';
import { remarksOn } from './summary.js';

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

function timelineTable({ sides, rows }: Timeline) {
  const row = ({ at, terminal, sides: cells = [], differs }: TimelineRow) => {
    const shared = !differs && cells.every((cell) => cell === cells[0]);
    const lanes = shared
      ? markup`<td colspan="${sides.length}">${cells[0]}</td>`
      : cells.map((cell) => markup`<td>${cell}</td>`);
    return markup`<tr class="${differs && 'differs'}"><td class="time">${at}</td><td>${terminal}</td>${lanes}</tr>`;
  };
  const head = sides.map((side) => markup`<th>${side}</th>`);
  return markup`<table class="timeline"><tr><th class="time">ms</th><th>terminal</th>${head}</tr>${rows.map(row)}</table>`;
}

function particulars(result: Result) {
  const { reason, details = [], differences = [], known, manual, timeline, screens, source, level } = result;
  const lines = [
    ...details,
    ...differences.slice(1).map((difference) => `also: ${describeDifference(difference)}`),
  ];
  return markup`<p><span class="place">${placeOfResult(result)}${level && `, ${level}`}</span><br>${reason}</p>
${known !== undefined && markup`<p>Known failure: ${known}</p>`}
${manual && markup`<p>Of the ${manual} dialect, for which there is no oracle.</p>`}
${lines.length > 0 && markup`<pre>${shortened(lines.join('\n'))}</pre>`}${timeline && timeline.rows.length > 0 && timelineTable(timeline)}${screens && screensHtml(screens)}
${source && markup`<pre class="source">${shortened(source)}</pre>`}`;
}

const download = (name: string, text: string, label: string) =>
  markup`<a download="${name}" href="data:text/x-c;base64,${Buffer.from(text).toString('base64')}">${label}</a>`;

function causeList({ causes, results }: Report) {
  const failed = failedIn(results);
  return bySeverity(causes).map((cause) => {
    const { number, title, scenarios, command, example, answers, shrunk, reproducer } = cause;
    const first = failed.get(scenarios[0]!)!;
    const proof = shrunk
      ? markup`<pre class="source">${shortened(example)}</pre>${first.command ? particulars(first) : markup`<pre>${shortened(answers.join('\n'))}</pre>`}`
      : particulars(first);
    return markup`<details class="result cause"${number <= MOST_OPEN && markup` open`}><summary><b>${number}.</b> ${title} <span class="place">(${(!first.command || first.isBroken) && `${labelOf(cause)}; `}${sizeOf(cause)}; ${cause.id})</span></summary>
${first.symptoms && importanceOf(cause).map((sentence) => markup`<p>${sentence}</p>`)}${proof}
<p>${reproducer ? markup`${download(reproducerName(cause), reproducer, 'Download it as a C program')}. ${describeCheck(cause)}` : first.symptoms && `It has no C program: ${whyNoReproducer(cause)}.`}</p>
<p>${linkTo('cause', String(number), 'Its scenarios')}, such as ${first.id}</p>${command && markup`<pre>${command}</pre>`}${cause.accept && markup`<p>To accept it:</p><pre>${cause.accept}</pre>`}</details>\n`;
  });
}

const GROUPS: [title: string, test: (result: Result) => unknown][] = [
  ['New failures', ({ status }) => status === 'failed'],
  ['Known failures', ({ known }) => known !== undefined],
  ['Not yet adopted', ({ unadopted }) => unadopted],
  ['Not played', ({ status }) => status === 'skipped'],
  ['Passed', () => true],
];

/** `more` stands between the causes and the scores. */
export function toHtml(report: Report, more?: Markup): string {
  const { subject, reference, clock, scores, results, causes, shard } = report;
  const causeIds = bySeverity(causes).map(({ scenarios }) => new Set(scenarios));
  const filtersOf = ({ id, outcome, level, topic, functions }: Result): Filters => ({
    outcome: [outcome],
    level: scores.levels
      .map(({ name }) => name as Gate)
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
    markup`<details class="result"${itemOf(filtersOf(result))}${result.status === 'failed' && index < MOST_OPEN && markup` open`}><summary><b class="${result.status === 'failed' ? '' : result.status}">${result.outcome}</b> ${result.id}</summary>${particulars(result)}</details>\n`;
  const counts = groups
    .filter(({ members }, index) => index === 0 || members.length > 0)
    .map(({ title, members }) => `${title.toLowerCase()}: ${members.length}`);

  return page(
    subject,
    markup`<h1>${subject}: ${percentOf(scores.overall)}</h1>
<p>Compared with ${reference} on the ${clock} clock${shard && `, shard ${shard.index} of ${shard.total}`}. <b class="totals">${counts.join(', ')}</b>.
${remarksOn(report).join(' ')}</p>
${causes.length > 0 && markup`<h2>Causes of the new failures, in order of harm (${causes.length})</h2>${report.reproducerHeader && markup`<p>Their C programs include ${download(REPRODUCER_HEADER, report.reproducerHeader, REPRODUCER_HEADER)}.</p>`}${causeList(report)}`}${programGrids(results)}${more}
<h2>Scores</h2><p>What differs is counted here whether it is new or known. A level includes those before it.</p>
${scores.levels.length > 0 && scoreTable('Level', scores.levels)}${scoreTable('Topic', [...scores.topics, scores.overall])}
<details><summary>By function</summary>${scoreTable('Function', scores.functions)}</details>
${filterForm(results.map(filtersOf))}
${groups.map(({ title, members }) => section(title, members.length, members.map(entry)))}`,
  );
}
