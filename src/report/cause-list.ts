// Prints the causes on the console: the worst in full, then a line each, within a fixed number of lines.
import { shellWord } from '../engine/processes/shell.js';
import type { Result } from '../run/verdict/result.js';
import { bySeverity, sizeOf, stepsOf } from './cause-text.js';
import type { Console } from './console.js';
import { failedIn, type Report, type ReportedCause } from './report.js';
import { describeResult } from './result-text.js';
import { type CauseText, describeCause, viewOf } from './view.js';

/** With the scores and remarks below them, these keep a report within 120 lines. */
const FULL_LINES = 46;
const MOST_TITLES = 16;
const MOST_STEPS = 10;
const MOST_DETAILS = 40;
const WIDEST = 200;

export const clip = (text: string): string => (text.length > WIDEST ? `${text.slice(0, WIDEST - 1)}…` : text);

const atMost = (most: number, lines: string[]) =>
  lines.length > most ? [...lines.slice(0, most), `… and ${lines.length - most} more`] : lines;

function bodyOf(cause: ReportedCause, { importance, needsFailure, showsId }: CauseText): string[] {
  const steps = atMost(MOST_STEPS, stepsOf(cause)).map((step) => `  ${step}`);
  const example = cause.shrunk ? [...steps, ...(needsFailure ? [] : cause.answers)] : [];
  return [
    ...[...importance, ...example].map(clip),
    ...(showsId ? [`id: ${cause.id}`] : []),
    ...(cause.command ? [`rerun: ${cause.command}`] : []),
    ...(cause.accept ? [`accept: ${cause.accept}`] : []),
  ].map((line) => `  ${line}`);
}

function shortened(whole: Result): Result {
  const result = { ...whole, details: whole.details && atMost(MOST_DETAILS, whole.details) };
  return viewOf(result).shortened?.(result) ?? result;
}

export function listCauses(
  console: Console,
  report: Report,
  { allFailures, jsonPath }: { allFailures?: boolean; jsonPath?: string },
): void {
  const failed = failedIn(report.results);
  const entries = bySeverity(report.causes).map((cause) => {
    const first = shortened(failed.get(cause.scenarios[0]!)!);
    const text = describeCause(cause, first);
    const body = bodyOf(cause, text);
    return {
      cause,
      first,
      text,
      body,
      height: 2 + body.length,
      ofFailure: 2 + describeResult(first).split('\n').length,
    };
  });
  // Where there is room for all, an example is followed by the failure that it was shrunk from.
  const isRoomy = entries.reduce((sum, { height, ofFailure }) => sum + height + ofFailure, 0) <= FULL_LINES;
  let [room, titles] = [FULL_LINES, MOST_TITLES];
  for (const [index, { cause, first, text, body, height, ofFailure }] of entries.entries()) {
    const showsFailure = !allFailures && (isRoomy || !cause.shrunk || text.needsFailure);
    room -= height + (showsFailure ? ofFailure : 0);
    const isFull = room >= 0 || index === 0;
    if (!isFull && titles-- === 0) {
      console.line(`… and ${entries.length - index} causes of less harm.`);
      break;
    }
    const label = isFull || !text.label ? '' : ` (${text.label})`;
    console.line(clip(`Cause ${cause.number}, ${sizeOf(cause)}${label}: ${cause.title}`), 'red');
    // The full failure is not printed here, so the command that shows it is.
    if (!isFull && text.needsFailure && cause.command) console.line(`  rerun: ${cause.command}`);
    if (!isFull) continue;
    for (const line of body) console.line(line);
    if (showsFailure) console.failure(first);
    else console.line();
  }
  if (report.totals.failed < 2) return;
  if (report.causes.some(({ accept }) => accept)) {
    const words = ['npx', 'curses-conformance', ...report.accept!, '--failed-in', jsonPath ?? 'FILE.json'];
    console.line(
      `To accept all of them${jsonPath ? '' : ', add --report FILE.json, and then'}: ${words.map(shellWord).join(' ')}`,
    );
  }
  const again = ['run', 'replay', 'verify'].includes(report.command?.[0] ?? '');
  if (again)
    console.line(
      jsonPath
        ? `To play one cause again, add --failed-in ${shellWord(jsonPath)} --cause N.`
        : 'With --report FILE.json, a later run can take --failed-in FILE.json --cause N.',
    );
  if (!allFailures)
    console.line('--all-failures shows every failure; --report FILE.html has every cause with its example.');
}
