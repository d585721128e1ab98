import { checkLimit, LIMITS } from '../../files/limits.js';
import { checkSize } from '../../scenario/builder.js';
import type { TerminalEvent } from '../../scenario/events.js';
import type { Action } from '../../scenario/script.js';
import type { Size } from '../../terminal/termios.js';

/** What a terminal sent, and when. */
export interface Typed extends Size {
  terminal: string | undefined;
  /** `at` is in milliseconds from the program's start, or from the log's. */
  events: { at: number; event: TerminalEvent }[];
}

/** A log holds Ctrl-Z, and not the shell's fg. So the job is resumed just before the next input. */
export function withResumptions(typed: Typed): Typed {
  const events = typed.events.flatMap((one, i) => {
    const stops = one.event.type === 'send' && one.event.bytes.join('').includes('\x1a');
    const at = Math.max(one.at, (typed.events[i + 1]?.at ?? one.at + 1000) - 1);
    return stops ? [one, { at, event: { type: 'resume' } as const }] : one;
  });
  return { ...typed, events };
}

/** Refuses an event of a log that no scenario could hold. */
export function checkEvent({ at, event }: Typed['events'][number]): void {
  checkLimit('its time in milliseconds', at, LIMITS.milliseconds);
  if (event.type === 'resize') checkSize(event.rows, event.columns);
}

/** Turns typed events into actions. The first one has no delay. */
export const actionsOf = ({ events }: Typed): (Action & { type: 'event' })[] =>
  events.map(({ at, event }, i) => ({
    type: 'event',
    event,
    after: Math.round(at) - Math.round(events[i - 1]?.at ?? at),
  }));
