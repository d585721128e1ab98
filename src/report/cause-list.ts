// The causes on the console: the worst in full, then a line each, in a fixed number of lines whatever the port.
import { shellWord } from '../engine/processes/shell.js';
import type { Result } from '../run/verdict/result.js';
import { bySeverity, labelOf, sizeOf, importanceOf, stepsOf } from './cause-text.js';
import type { Console } from './console.js';
import { failedIn, type Report, type ReportedCause } from './report.js';
import { describeResult } from './result-text.js';

/** With the scores and remarks below them, these keep a report within 120 lines. */
const FULL_LINES = 46;
const MOST_TITLES = 16;
const MOST_STEPS = 10;
const MOST_DETAILS = 40;
const TIMELINE_ROWS = 7;
const WIDEST = 200;

export const clip = (text: string): string => (text.length > WIDEST ? `${text.slice(0, WIDEST - 1)}…` : text);

const atMost = (most: number, lines: string[]) =>
  lines.length > most ? [...lines.slice(0, most), `… and ${lines.length - most} more`] : lines;

function shortened(result: Result): Result {
  const { timeline, details } = result;
  return {
    ...result,
    details: details && atMost(MOST_DETAILS, details),
    timeline: timeline && { ...timeline, rows: timeline.rows.slice(-TIMELINE_ROWS) },
  };
}

function bodyOf(cause: ReportedCause, first: Result): string[] {
  const proof = cause.shrunk
    ? [
        ...atMost(MOST_STEPS, stepsOf(cause)).map((step) => `  ${step}`),
        ...(first.command ? [] : cause.answers),
      ]
    : [];
  const ofCommand = [
    first.isBroken && `Breaks ${cause.breaks.join(', ')}.`,
    first.shortest && 'The fewest keys that show it:',
  ];
  const lines = [
    ...(first.symptoms ? importanceOf(cause) : []),
    ...ofCommand.flatMap((line) => line || []),
    ...proof,
  ].map(clip);
  return [
    ...lines,
    ...(first.symptoms ? [`id: ${cause.id}`] : []),
    ...(cause.command ? [`rerun: ${cause.command}`] : []),
    ...(cause.accept ? [`accept: ${cause.accept}`] : []),
  ].map((line) => `  ${line}`);
}

export function listCauses(
  console: Console,
  report: Report,
  { allFailures, jsonPath }: { allFailures?: boolean; jsonPath?: string },
): void {
  const failed = failedIn(report.results);
  const entries = bySeverity(report.causes).map((cause) => {
    const first = shortened(failed.get(cause.scenarios[0]!)!);
    const body = bodyOf(cause, first);
    return {
      cause,
      first,
      body,
      height: 2 + body.length,
      ofFailure: 2 + describeResult(first).split('\n').length,
    };
  });
  // Where there is room for all, a proof is followed by the failure that it was shrunk from.
  const isRoomy = entries.reduce((sum, { height, ofFailure }) => sum + height + ofFailure, 0) <= FULL_LINES;
  let [room, titles] = [FULL_LINES, MOST_TITLES];
  for (const [index, { cause, first, body, height, ofFailure }] of entries.entries()) {
    const showsFailure = !allFailures && (isRoomy || !cause.shrunk || first.command !== undefined);
    room -= height + (showsFailure ? ofFailure : 0);
    const isFull = room >= 0 || index === 0;
    if (!isFull && titles-- === 0) {
      console.line(`… and ${entries.length - index} causes of less harm.`);
      break;
    }
    const label = isFull || !(first.symptoms ?? first.isBroken) ? '' : ` (${labelOf(cause)})`;
    console.line(clip(`Cause ${cause.number}, ${sizeOf(cause)}${label}: ${cause.title}`), 'red');
    // The way to see a whole program's screens must not be cut off with them.
    if (!isFull && first.command && cause.command) console.line(`  rerun: ${cause.command}`);
    if (!isFull) continue;
    for (const line of body) console.line(line);
    if (showsFailure) console.failure(first);
    else console.line();
  }
  if (report.totals.failed < 2) return;
  const again = report.command && !['sweep', 'keys'].includes(report.command[0]!);
  if (again)
    console.line(
      jsonPath
        ? `To play one cause again, add --failed-in ${shellWord(jsonPath)} --cause N.`
        : 'With --report FILE.json, a later run can take --failed-in FILE.json --cause N.',
    );
  if (!allFailures)
    console.line('--all-failures shows every failure; --report FILE.html has every cause with its example.');
}
