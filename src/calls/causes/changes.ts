// A change to a scenario that makes the reference imitate a bug. If ncurses without noecho() does just what the subject
// does with it, the subject ignores noecho(), wherever that shows.
import type { Call } from '../../scenario/call.js';
import { signatureOf } from '../../scenario/functions.js';
import type { Facet, Facets } from '../../scenario/observations.js';
import type { Action, Setup } from '../../scenario/script.js';
import { type Draft, isCallOf, isRead } from '../../scenario/shrink/drafts.js';

export interface Change {
  /** Changes with one key are one bug. */
  key: string;
  /** Completes "as if …". It also identifies the change. */
  words: string;
  /** The call that the words name. */
  call?: Call;
  /** The action to play in the place of one, or undefined to leave it. */
  action?(action: Action): Action | undefined;
  /** What a changed call returns, where that is not what its replacement returns. */
  answer?: Facets;
  /** It fits too much by chance, and is believed only if other scenarios confirm it. */
  needsConfirming?: true;
  /** Limits the scenarios that the change is tried on. */
  only?(draft: Draft): boolean;
  /** The start state to play, or undefined to leave it. */
  setup?(setup: Setup): Setup | undefined;
  /** A call to make before all others. */
  first?: Call;
  /** The reads that return their input late, and by how much. */
  delay?: { reads(call: Call): boolean; ms: number };
  /** A call that follows each read of this function which returns this value. If it is that read again, its result counts. */
  afterRead?: { name: string; value: string; call: Call | 'again' };
  /** Whether the change alters an observation by itself, whatever the library does. That cannot refute it. */
  distorts?(action: Action, facet: Facet): boolean;
  /** The same mistake with other numbers. These are tried on other scenarios too. */
  variants?: Change[];
  /** A function returns or stores one value for another. What else that does to the library is not imitated. */
  recode?: { name: string; facet: 'returns' | 'with'; map(value: string): string };
}

/** Whether a change does anything to a script's actions up to `last`. */
export function appliesTo(change: Change, { setup, actions }: Draft, last = Infinity): boolean {
  const touches = (action: Action) =>
    change.action?.(action) ??
    (change.recode && action.type === 'call' ? action.call.name === change.recode.name : undefined) ??
    (change.afterRead && isRead(action) ? action.call.name === change.afterRead.name : undefined) ??
    (isRead(action) ? change.delay?.reads(action.call) : undefined) ??
    (change.first &&
      action.type === 'call' &&
      (TIMERS[change.first.name]?.includes(action.call.name) ?? isRead(action)));
  if (change.only?.({ setup, actions: actions.slice(0, last + 1) }) === false) return false;
  return change.setup?.(setup) !== undefined || actions.some((action, i) => i <= last && touches(action));
}

/** The calls that set a timer which has a default, each with the calls that put that timer to use. */
export const TIMERS: Record<string, string[]> = {
  set_escdelay: ['keypad', 'get_escdelay', 'ESCDELAY'],
  mouseinterval: ['mousemask', 'mouseinterval'],
};

/** A timer's setter may return the value that it was last given. */
export const isOldTimer = (setter: string) => (action: Action, facet: Facet) =>
  facet === 'returns' &&
  isCallOf(setter, action) &&
  setter in TIMERS &&
  signatureOf(setter).returns === 'number';
