// What an exported file cannot judge, as it has real time and no shell.
import type { Description } from '../../engine/pty/description.js';
import { fill } from '../../scenario/bytes.js';
import { type Script, templatesOf, unhandledSignals } from '../../scenario/script.js';
import { durationOf, type Trace } from '../../scenario/trace.js';
import { LEAST_MARGIN_MS } from '../timing.js';

const LONGEST_MS = 12_000;
/** How many unread bytes a Linux terminal holds. */
const MOST_TYPED = 4000;
/** The sizes of the arrays in oracle/export/. */
const MOST = { events: 256, rows: 100, columns: 250 };

export function obstacleTo(
  { setup, actions }: Script,
  trace: Trace,
  { lookUp }: Description,
): string | undefined {
  const events = actions.flatMap((action) => (action.type === 'event' ? action : []));
  const typed = events.flatMap(templatesOf).reduce((sum, template) => sum + fill(template, lookUp).length, 0);
  const sizes = [setup, ...events.flatMap(({ event }) => (event.type === 'resize' ? event : []))];
  const timers = trace.observations.flatMap(({ marks }) =>
    marks.flatMap((mark) => (mark.type === 'timer' && mark.ms > 0 ? mark.ms : [])),
  );
  if (setup.starts.includes('job')) return 'it needs a shell with job control';
  if (unhandledSignals(setup).length > 0) return 'it lets a signal end the program';
  if (trace.margin < LEAST_MARGIN_MS)
    return `only exact time can judge it: an event is within ${LEAST_MARGIN_MS} ms of a deadline, a signal or an end of a read`;
  if (timers.some((ms) => ms < LEAST_MARGIN_MS))
    return `only exact time can judge it: it has a timer of less than ${LEAST_MARGIN_MS} ms`;
  if (durationOf(trace) > LONGEST_MS) return `it lasts over ${LONGEST_MS / 1000} s in real time`;
  if (typed > MOST_TYPED || events.length > MOST.events) return 'it types more than a terminal holds';
  if (sizes.some(({ rows, columns }) => rows > MOST.rows || columns > MOST.columns))
    return `its terminal is larger than ${MOST.rows} rows or ${MOST.columns} columns`;
  return undefined;
}
