// The one table of what a terminal can do to a program. src/engine/pty/terminal.ts delivers each event.
import { type Bytes, quote, quoteText, type Template, utf8 } from './bytes.js';
import type { Position } from './observations.js';

/** The program has a handler for each of these. */
export const HANDLED_SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGTSTP', 'SIGUSR2'] as const;
export type HandledSignal = (typeof HANDLED_SIGNALS)[number];

/** What a user does. Its bytes depend on the terminal's modes when it happens. */
export type UserEvent =
  | { type: 'press'; key: string }
  | { type: 'paste'; text: Bytes }
  | { type: 'click'; target: Bytes | Position };

export const isUserEvent = (event: TerminalEvent): event is UserEvent => !(event.type in EVENTS);

function describeUserEvent(event: UserEvent): string {
  if (event.type === 'press') return `the user presses ${quoteText(utf8(event.key))}`;
  if (event.type === 'paste') return `the user pastes ${quoteText(event.text)}`;
  const { target } = event;
  return `the user clicks ${typeof target === 'string' ? `on ${quoteText(target)}` : `at ${target.join(', ')}`}`;
}

export type TerminalEvent = UserEvent | PlainEvent;

export type PlainEvent =
  | { type: 'send'; bytes: Template }
  | { type: 'resize'; rows: number; columns: number }
  | { type: 'signal'; signal: HandledSignal }
  | { type: 'hangup' }
  | { type: 'resume' }
  | { type: 'stty'; settings: string };

/** Each event's step, with its fields in braces, and the macro of oracle/export/ that takes the fields in that order. */
export const EVENTS: Record<PlainEvent['type'], { step: string; macro?: string }> = {
  send: { step: 'the terminal sends {bytes}', macro: 'SENDS' },
  resize: { step: 'the terminal is resized to {rows} rows and {columns} columns', macro: 'RESIZES' },
  signal: { step: 'the program receives {signal}', macro: 'RECEIVES' },
  hangup: { step: 'the terminal hangs up', macro: 'HANGS_UP' },
  resume: { step: 'the job is resumed' },
  stty: { step: 'the shell sets stty "{settings}"' },
};

/** Only whole programs have a user's events, and those have no row. */
export const rowOfEvent = (event: TerminalEvent) => EVENTS[(event as PlainEvent).type];

export const FIELD = /\{(\w+)\}/g;

/** An event's field as text. `spell` formats the bytes that are sent. */
export const fieldOf = (event: TerminalEvent, name: string, spell: (bytes: Template) => string): string =>
  event.type === 'send' ? spell(event.bytes) : String(event[name as keyof typeof event]);

export const describeEvent = (event: TerminalEvent): string =>
  isUserEvent(event)
    ? describeUserEvent(event)
    : EVENTS[event.type].step.replace(FIELD, (_, name: string) => fieldOf(event, name, quote));
