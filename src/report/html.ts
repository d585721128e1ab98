// One page with no script and nothing to fetch.
import type { Result, Timeline, TimelineRow } from '../verdict/result.js';
import { markup, Markup } from './markup.js';
import { percentOf, type Report, type Score } from './report.js';

const STYLE = new Markup(`
:root { color-scheme: light dark; --line: #8884; --good: #2a8a4a; --bad: #d1453b; --idle: #8886; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
table { border-collapse: collapse; width: 100%; margin: 0.5rem 0 1rem; }
th, td { text-align: left; padding: 0.15rem 0.6rem; border-bottom: 1px solid var(--line); vertical-align: top; }
.scores td, .scores th + th, .time { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.scores th { white-space: nowrap; } .scores tbody th { font-weight: normal; }
.bar { display: flex; min-width: 6rem; height: 0.7rem; margin-top: 0.4rem; }
.match { background: var(--good); } .failed { background: var(--bad); } .unsupported { background: var(--idle); }
.timeline, pre { font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap; }
.timeline .time { width: 1%; } .timeline td + td { border-left: 1px solid var(--line); }
.timeline [colspan] { text-align: center; } .differs { background: #d1453b28; font-weight: bold; }
.scroll { overflow-x: auto; } .place { opacity: 0.7; }
details.result { border: 1px solid var(--line); border-radius: 6px; padding: 0.4rem 0.8rem; margin: 0.5rem 0; }
summary { cursor: pointer; } summary b { color: var(--bad); }
`);

/** Differences beyond this many start folded. */
const MOST_OPEN = 10;

function scoreTable(title: string, scores: Score[]) {
  const row = (score: Score) => {
    const bar = (['match', 'failed', 'unsupported'] as const).map(
      (part) => markup`<span class="${part}" style="flex:${score[part]}"></span>`,
    );
    const cells = [percentOf(score), score.match, score.failed, score.unsupported].map(
      (cell) => markup`<td>${cell}</td>`,
    );
    return markup`<tr><th scope="row">${score.name}</th>${cells}<td><div class="bar">${bar}</div></td></tr>\n`;
  };
  return markup`<div class="scroll"><table class="scores"><thead><tr><th>${title}</th><th>Score</th><th>Match</th><th>Failed</th><th>Unsupported</th><td></td></tr></thead>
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

function difference(result: Result, index: number) {
  const { outcome, id, uri, line, stepLine, reason, details = [], known, manual, timeline } = result;
  return markup`<details class="result"${index < MOST_OPEN && markup` open`}><summary><b>${outcome}</b> ${id}</summary>
<p><span class="place">${uri}:${stepLine ?? line}</span><br>${reason}</p>
${known !== undefined && markup`<p>Known failure: ${known}</p>`}
${manual && markup`<p>Taken from the ${manual} manual; no oracle has confirmed it.</p>`}
<pre>${details.join('\n')}</pre>${timeline && timeline.rows.length > 0 && timelineTable(timeline)}</details>\n`;
}

function list(title: string, results: Result[], note: (result: Result) => string) {
  const rows = results.map((result) => markup`<tr><td>${result.id}</td><td>${note(result)}</td></tr>\n`);
  return (
    results.length > 0 &&
    markup`<details><summary>${title} (${results.length})</summary><table>${rows}</table></details>`
  );
}

export function toHtml({
  subject,
  reference,
  clock,
  uncompared,
  totals,
  outcomes,
  scores,
  results,
}: Report): string {
  const differences = results.filter(({ status, known }) => status === 'failed' || known !== undefined);
  const unplayed = results.filter(({ status, known }) => status === 'skipped' && known === undefined);
  const fromManuals = results.filter(({ manual, status }) => manual && status === 'passed');
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>curses-conformance: ${subject}</title><style>${STYLE}</style></head><body>
<h1>${subject}: ${percentOf(scores.overall)}</h1>
<p>Compared with ${reference} on the ${clock} clock: <b>${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped</b>
(${Object.entries(outcomes)
    .map(([outcome, count]) => `${count} ${outcome}`)
    .join(', ')}).
${uncompared.length > 0 && `Not compared, as the subject does not declare them: ${uncompared.join(', ')}.`}</p>
<h2>Scores</h2>${scoreTable('Topic', [...scores.topics, scores.overall])}
<details><summary>By function</summary>${scoreTable('Function', scores.functions)}</details>
${list('Not played', unplayed, ({ outcome, reason }) => `${outcome}: ${reason}`)}
${list('Taken from a manual, with no oracle', fromManuals, ({ manual = '' }) => manual)}
<h2>Differences (${differences.length})</h2>${differences.map(difference)}
</body></html>
`.source;
}
