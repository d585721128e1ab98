// The public types. They depend on none of the library's internal types.
import type { Window } from '../screen/window.js';

/** A window or a pad. */
export interface WINDOW {
  readonly isPad: boolean;
}

/** @internal Inside the library it is the whole window. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface WINDOW extends Window {}

export interface MEVENT {
  y: number;
  x: number;
  bstate: number;
}

/** Text, or bytes that are taken as they are. */
export type TextOrBytes = string | Uint8Array;

export interface Clock {
  /**
   * Waits until `fd` may have input, `ms` have passed (which may be Infinity) or `wake` is aborted.
   * Resolves to the milliseconds that it took. It may end early: the library then waits for the rest.
   */
  wait(ms: number, fd: number, wake: AbortSignal): Promise<number>;
}
