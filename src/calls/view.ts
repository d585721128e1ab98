// How scenarios of calls are shown.
import type { Cause } from '../report/causes.js';
import { markup, type Markup } from '../report/markup.js';
import type { Report } from '../report/report.js';
import { type View, viewOf } from '../report/view.js';
import { BASELINE } from '../run/store/format.js';
import type { Result } from '../run/verdict/result.js';
import type { Level } from '../scenario/levels.js';
import { findingOf } from './causes/findings.js';
import {
  describeCheck,
  REPRODUCER_HEADER,
  reproducerName,
  whyNoReproducer,
} from './export/write-reproducers.js';
import { SWEEP, type Timeline, type TimelineRow } from './results.js';
import { OUR_LIBRARY } from './stored-text.js';
import { timelineOf } from './timeline.js';
import { drawTimeline } from './timeline-text.js';

const MOST_CAPTURES = 3;
const SHORT_TIMELINE_ROWS = 7;

const BREAKS: Record<Level, string> = {
  standard: 'Breaks the standard (X/Open)',
  documented: "Breaks ncurses' manual",
  quirk: 'Differs from ncurses, in nothing that a manual was seen to promise',
};

/** A few words for a list of causes. */
function labelOf({ fatal, level, programs, oddity, varies, breaksProtocol, upstream }: Cause): string {
  if (upstream) return 'a known change of ncurses';
  if (breaksProtocol) return 'protocol';
  const labels = [
    fatal && 'fatal',
    varies && 'varies',
    oddity ? 'need not be followed' : level,
    programs.length > 0 && `${programs.length} capture(s)`,
  ];
  return labels.filter(Boolean).join(', ');
}

/** Why it matters, a sentence each. */
function importanceOf(cause: Cause): string[] {
  const { level, rule, oddity, statedIn, programs, varies, shrunk, scenarios, breaksProtocol } = cause;
  if (breaksProtocol)
    return [
      "The subject's reply breaks the protocol (docs/protocol.md). That is no bug of its library, which was not judged here.",
    ];
  if (cause.upstream)
    return [`A known change of ncurses, made in patch ${cause.upstream} (docs/oddities.md).`];
  return [
    oddity
      ? `A port need not follow: ncurses contradicts its own manual here. The manual: ${oddity}.`
      : `${BREAKS[level]}${statedIn ? ` at the step "${statedIn.step}"` : ''}${rule && !statedIn ? `: ${rule}` : '.'}`,
    ...(statedIn ? [`See ${statedIn.title}${rule ? `, which shows the rule: ${rule}` : ''}`] : []),
    ...(!shrunk && !varies && scenarios.length > 1
      ? ['No experiment shows that these are one bug: they only have the same kind of difference.']
      : []),
    ...(varies ? ['It varies: played again, the same scenario went another way, so it was not shrunk.'] : []),
    ...(programs.length > 0
      ? [`The captured calls of these programs read differently: ${programs.join(', ')}.`]
      : []),
  ];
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

const download = (name: string, text: string, label: string) =>
  markup`<a download="${name}" href="data:text/x-c;base64,${Buffer.from(text).toString('base64')}">${label}</a>`;

/** For a user's own capture. If the reference breaks what it states, that version of ncurses reads otherwise than the captured one. */
function remarkOnCapture(
  { program, outcome, notTheSubject }: Result,
  { subject, reference }: Report,
): string[] {
  if (outcome === 'match')
    return [`${program!.name} reads the same on ${reference}, and on ${subject}, as when it was captured.`];
  return outcome === 'mismatch'
    ? [
        `${program!.name} reads differently on ${notTheSubject ? reference : subject} than when it was captured.`,
      ]
    : [];
}

function remarksOnCalls(report: Report): string[] {
  const { results, shrunkAgainst } = report;
  const captures = results.filter((one) => one.program && !one.level && viewOf(one) === CALLS_VIEW);
  const ofDialects = results.filter((one) => one.manual && one.outcome === 'match').length;
  return [
    ...captures.slice(0, MOST_CAPTURES).flatMap((one) => remarkOnCapture(one, report)),
    shrunkAgainst === OUR_LIBRARY &&
      'Failures were shrunk against our library, which stood in for ncurses; "run" uses ncurses itself.',
    ofDialects > 0 &&
      `${ofDialects} of the passing scenarios are of other dialects, for which there is no oracle.`,
  ].filter((remark) => remark !== false);
}

function reproducerLink(cause: Cause): Markup {
  return cause.reproducer
    ? markup`<p>${download(reproducerName(cause), cause.reproducer, 'Download it as a C program')}. ${describeCheck(cause)}</p>`
    : markup`<p>It has no C program: ${whyNoReproducer(cause)}.</p>`;
}

const STATUSES = {
  match: { word: 'reads the same', shade: 'good' },
  unsupported: { word: 'lacks', shade: 'idle', verb: 'lacks a call for' },
  other: { word: 'reads differently', shade: 'bad', verb: 'reads differently in' },
} as const;

export const CALLS_VIEW: View = {
  owns: () => true,
  drawText: ({ manual, timeline }) => [
    ...(manual ? [`of the ${manual} dialect, for which there is no oracle`] : []),
    ...(timeline?.rows.length ? ['', ...drawTimeline(timeline)] : []),
  ],
  drawHtml: ({ manual, timeline }) =>
    markup`${manual && markup`<p>Of the ${manual} dialect, for which there is no oracle.</p>`}${timeline && timeline.rows.length > 0 && timelineTable(timeline)}`,
  shortened: (result) =>
    result.timeline
      ? {
          ...result,
          timeline: { ...result.timeline, rows: result.timeline.rows.slice(-SHORT_TIMELINE_ROWS) },
        }
      : result,
  drawRecording({ ncurses, lacks, trace }) {
    if (ncurses === undefined) return undefined;
    const who = ncurses === BASELINE ? 'the baseline' : `ncurses ${ncurses}`;
    const lacked = lacks.length > 0 ? [`Nothing was played: ${who} lacks ${lacks.join(', ')}.`] : [];
    return [...lacked, ...drawTimeline(timelineOf({ [who]: trace }))];
  },

  findingOf,
  describeCause: (cause, { symptoms, neverStarted }) =>
    neverStarted
      ? { importance: ['The subject never started, so nothing else was tested.'] }
      : symptoms
        ? {
            label: labelOf(cause),
            importance: importanceOf(cause),
            showsId: true,
            footer: reproducerLink(cause),
          }
        : { importance: [] },
  selectorOf: ({ id, uri }, command) =>
    command === SWEEP && uri === SWEEP ? [id.slice(`${SWEEP}: `.length)] : undefined,
  table: {
    title: 'Captured programs',
    all: 'read the same',
    about: `Only each program's input calls were replayed. One that reads differently may still work. "lacks" is a call or a key that the subject does not have.`,
    statusOf: ({ outcome }) => STATUSES[outcome === 'match' || outcome === 'unsupported' ? outcome : 'other'],
  },

  remarksOn: remarksOnCalls,
  sectionOf: ({ reproducerHeader, causes }) =>
    reproducerHeader !== undefined &&
    causes.length > 0 &&
    markup`<p>The C programs include ${download(REPRODUCER_HEADER, reproducerHeader, REPRODUCER_HEADER)}.</p>`,
};
