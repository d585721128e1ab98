// Lays traces side by side in time.
import { cutShort } from '../run/verdict/difference-text.js';
import { describeMark, describeReturn, type Observation, type Trace } from '../scenario/trace.js';
import type { Timeline, TimelineRow } from './results.js';

type Entry = { at: number; text: string; fromTerminal: boolean; isAnswer?: true };

function entriesOf({ action, at, marks, facets }: Observation): Entry[] {
  const entries = marks.map((mark) => ({
    at: mark.at,
    text: cutShort(describeMark(mark).replace(/^the (?:terminal|program) /, ''), 200),
    fromTerminal: mark.type === 'event',
  }));
  if (facets.returns === undefined) return entries;
  const end = at + facets.after!;
  const waited = end > at || marks.some(({ type }) => type !== 'event');
  // Events that were due as the call returned are delivered after it.
  const returned: Entry = {
    at: end,
    text: `${cutShort(action)} ${cutShort(describeReturn(facets), 200)}`,
    fromTerminal: false,
    isAnswer: true,
  };
  return waited
    ? [{ at, text: `${cutShort(action)} begins`, fromTerminal: false }, ...entries, returned]
    : [returned, ...entries];
}

/** The timeline up to and including action `last`, at which the sides first differ. */
export function timelineOf(sides: Record<string, Trace>, last = Infinity, mostRows = Infinity): Timeline {
  const traces = Object.values(sides);
  const count = Math.min(last + 1, Math.max(...traces.map(({ observations }) => observations.length)));
  const rows: TimelineRow[] = [];
  for (let index = Math.max(0, count - 3 * mostRows); index < count; index++) {
    const lanes = traces.map(({ observations }) =>
      observations[index] ? entriesOf(observations[index]!) : [],
    );
    rows.push(...merge(lanes, index === last));
  }
  return { sides: Object.keys(sides), rows: rows.slice(-mostRows) };
}

/** Puts entries of the same moment on one row. */
function merge(lanes: Entry[][], parting: boolean): TimelineRow[] {
  const rows: TimelineRow[] = [];
  const next = lanes.map(() => 0);
  const heads = () => lanes.map((lane, side) => lane[next[side]!]);
  for (let waiting; (waiting = heads()).some(Boolean);) {
    const [first] = waiting
      .filter((entry) => entry !== undefined)
      .sort((a, b) => a.at - b.at || Number(a.fromTerminal) - Number(b.fromTerminal));
    const { at, text, fromTerminal } = first!;
    const taken = waiting.map((entry) =>
      entry?.at === at && entry.fromTerminal === fromTerminal ? entry.text : '',
    );
    taken.forEach((entry, side) => (next[side]! += Number(entry !== '')));
    const differs = parting && waiting.some((entry, side) => taken[side] && entry?.isAnswer);
    // The last side is the one under test, and its keys may come in another form.
    rows.push(
      fromTerminal
        ? { at, terminal: taken.findLast(Boolean) ?? text }
        : { at, sides: taken, ...(differs && { differs }) },
    );
  }
  return rows;
}
