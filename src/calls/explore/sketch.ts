// The steps that generated scenarios are made of. They refer to keys by index and to delays by timeout, so that they
// work on any terminal and in any order.
import type { Bytes } from '../../scenario/bytes.js';
import type { TerminalEvent } from '../../scenario/events.js';
import type { Start } from '../../scenario/script.js';

export const EVENT_KINDS = ['text', 'key', 'mouse', 'resize', 'signal', 'hangup'] as const;
export type EventKind = (typeof EVENT_KINDS)[number];

export type Timer = 'escdelay' | 'timeout' | 'halfdelay' | 'click';
export type Gap = number | { timer: Timer; offset: number };

export type Input =
  | { type: 'bytes'; bytes: Bytes; cuts: number[] }
  | { type: 'key'; index: number; cuts: number[]; cutShort: boolean }
  | { type: 'mouse'; reports: { button: number; down: boolean; x: number }[] }
  | { type: 'event'; event: TerminalEvent };

export interface Typing {
  input: Input;
  /** The delays before the input and between its parts. */
  gaps: [Gap, Gap];
}

/** In a call, WIN stands for a window, PAD for a pad, and KEY for one of the terminal's key strings. */
export type Move =
  | { type: 'call'; call: string; pick: number }
  | { type: 'pass'; gap: Gap }
  | { type: 'poll' }
  /** Presses and releases of one button under a click interval, read until nothing is left. */
  | { type: 'run'; typing: Typing; interval: number }
  /** Job control: Ctrl-Z, what happens while the job is stopped, fg, and then a read. */
  | { type: 'stop'; gap: Gap; meanwhile: Typing[]; call: string; pick: number }
  | { type: 'read'; typing: Typing[]; call: string; pick: number; times: number };

/** The functions, events and startup modes that generated scenarios may use. */
export interface Repertoire {
  functions: readonly string[];
  events: readonly EventKind[];
  starts: readonly string[];
  locales: readonly string[];
  /** From patch 20260404 on, ncurses reads outside its queue after a mouse event that the mask leaves out. */
  wholeMasksOnly?: boolean;
}

export interface Sketch {
  terminal: string;
  size: [rows: number, columns: number];
  stty: string;
  environment: [string, string][];
  /** Calls that open the scenario. */
  opening: string[];
  moves: Move[];
  starts: Start[];
  /** Calls that come before initscr. */
  before: string[];
}
