// A bundled case for a decoder: its actions, and the words for what goes wrong in it.
// Known-failure files hold the titles and these words, so changing any needs a new format.
import type { FailedVerdict, Verdict } from '../run/verdict/result.js';
import { type Bytes, printable, toBuffer } from '../scenario/bytes.js';
import type { Action } from '../scenario/script.js';
import { CONTROL, DISABLED, INPUT, LOCAL, type Termios } from '../terminal/termios.js';
import { eventsOf, type Reports, reportsAction, UNKNOWN } from './events.js';
import type { InputKind } from './input-kinds.js';
import type { Answer } from './player.js';
import { becauseOfDecoder } from './reasons.js';

export interface Case {
  /** The case's title. Together with the terminal's name it forms the id. */
  title: string;
  input: InputKind;
  edition: number;
  actions: Action[];
  /** What is being typed, for the report of a crash. */
  what: string;
  /** If true, the player keeps listening after a right answer, as it does after a wrong one. */
  isThorough?: boolean;
  /** The edition from which the case allows more answers. */
  relaxedIn?: number | undefined;
  /** Why the case cannot be judged, if it cannot. */
  obstacle?: Verdict | undefined;
  /** Makes the verdict from the wrong answers. */
  explain(wrong: Answer[]): Verdict;
}

export const sends = (bytes: Bytes, after = 0): Action => ({
  type: 'event',
  event: { type: 'send', bytes: [bytes] },
  after,
});

/** Each alternative is a list of names, of which '' stands for no event. */
export const either = (...alternatives: string[][]): string[][] =>
  alternatives.map((names) => names.flatMap(eventsOf));

export const anyOf = (names: string[]): string[][] => either(...names.map((name) => [name]));

export const reports = (...places: Reports): Action => reportsAction(places);

export function describeEvents(events: string[]): string {
  const shown =
    events.length > 8
      ? [...events.slice(0, 4), `… (${events.length} events) …`, ...events.slice(-2)]
      : events;
  return (
    printable(shown.map((event) => (event.length > 200 ? `${event.slice(0, 200)}…` : event)).join(' ')) ||
    'nothing'
  );
}

export const mismatch = (reason: string, details: string[]): FailedVerdict => ({
  outcome: 'mismatch',
  reason,
  kind: reason,
  details,
});

export const unnamed = (details: string[]): Verdict => ({ ...becauseOfDecoder('unnamed'), details });

const keyOf = (name: string) => name.replace(/^(?:(?:ctrl|alt|shift)\+)+/, '');

/** What is wrong with these events for one key, in words that other keys with the same fault share. */
export function faultIn(events: string[], names: string[]): string {
  const [event = ''] = events;
  if (events.length === 0) return 'vanishes';
  if (events.length > 1)
    return events.includes(UNKNOWN)
      ? 'becomes an unknown sequence and more'
      : 'falls apart into several keys or text';
  if (event === UNKNOWN) return 'becomes an unknown sequence';
  return names.some((name) => keyOf(name) === keyOf(event))
    ? 'gets other modifiers'
    : 'gets the name of another key';
}

/** A verdict if the kernel would drop, change or delay one of these bytes in the decoder's modes. */
export function kernelObstacle(bytes: Bytes, { iflag, lflag, cc }: Termios): Verdict | undefined {
  const special = [
    ...(lflag & LOCAL.isig ? [cc[CONTROL.intr], cc[CONTROL.quit], cc[CONTROL.susp]] : []),
    ...(iflag & INPUT.ixon ? [cc[CONTROL.start], cc[CONTROL.stop]] : []),
    ...(iflag & (INPUT.icrnl | INPUT.igncr) ? [13] : []),
    ...(iflag & INPUT.inlcr ? [10] : []),
  ];
  const isTaken = (byte: number) =>
    (byte !== DISABLED && special.includes(byte)) || (byte > 127 && (iflag & INPUT.istrip) !== 0);
  return toBuffer(bytes).some(isTaken) ? becauseOfDecoder('takenByKernel') : undefined;
}
