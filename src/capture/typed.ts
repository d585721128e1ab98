import type { TerminalEvent } from '../script/events.js';
import type { Action } from '../script/script.js';
import type { Size } from '../terminal/termios.js';

/** What a terminal sent, and when. */
export interface Typed extends Size {
  terminal: string | undefined;
  /** `at` is in milliseconds from any fixed moment. */
  events: { at: number; event: TerminalEvent }[];
}

/** The first event comes at once. */
export const actionsOf = ({ events }: Typed): (Action & { type: 'event' })[] =>
  events.map(({ at, event }, i) => ({
    type: 'event',
    event,
    after: Math.round(at) - Math.round(events[i - 1]?.at ?? at),
  }));
