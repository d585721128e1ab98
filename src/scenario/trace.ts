// What playing a script showed.
import type { Failure } from './failure.js';
import { BLOCKS, type Facets } from './observations.js';

/** Something that happened during an action. Marks appear in timelines, and are not compared. */
export type Mark = { at: number } & (
  { type: 'event'; text: string } | { type: 'timer'; ms: number } | { type: 'expiry' }
);

/** Recordings hold these words. */
export const describeMark = (mark: Mark): string =>
  mark.type === 'event'
    ? mark.text
    : mark.type === 'timer'
      ? `a timer is set for ${mark.ms}ms`
      : 'the timer expires';

export interface Observation {
  /** The action, as describeAction spells it. */
  action: string;
  /** When the action began, in milliseconds since the scenario did. */
  at: number;
  marks: Mark[];
  facets: Facets;
}

/** Something that went otherwise for a whole program than it would on a plain terminal, or than in another play. */
export interface Deviation {
  how: 'outside' | 'realTimer' | 'noPrivileges' | 'randomAddresses';
  program: string;
}

/** What the supervisor has noticed of a standalone program. */
export interface SupervisorNotes {
  deviations?: Deviation[];
  /** How many processes were still there as the command ended. */
  leftRunning?: number;
}

export interface Trace extends SupervisorNotes {
  /** One for each action, up to a failure. Actions behind a call that blocks have no facets. */
  observations: Observation[];
  /** How close, in milliseconds, any event comes to a deadline. In real time a close one could fall on either side. */
  margin: number;
  failure?: Failure;
}

export function durationOf({ observations }: Trace): number {
  return observations.reduce((end, { at, facets }) => Math.max(end, at + (facets.after ?? 0)), 0);
}

/** A call's result as a step would state it, without the time. */
export function describeReturn({ returns, with: stored }: Facets): string {
  if (returns === BLOCKS) return BLOCKS;
  return `returns ${returns}${stored === undefined ? '' : ` with ${stored}`}`;
}

/**
 * ncurses leaves an old EINTR in errno. Whether decoding a wide character overwrites it depends on how ncurses was
 * compiled, so a wide reader's errno counts only if an event is what ended the call.
 */
export const hasStaleErrno = (marks: Mark[], end: number): boolean =>
  marks.findLast(({ type }) => type === 'event')?.at !== end;
