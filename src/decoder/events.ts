// Reads what a decoder prints.
import { printable } from '../script/bytes.js';
import { nameOfCharacter, withModifiers } from '../terminal/key-names.js';

export const UNKNOWN = 'unknown';

/** A name for each key and for each character of text, with modifiers in one order. */
export function eventsOf(lines: string[]): string[] {
  return lines.flatMap((line) => {
    if (line.startsWith('text ')) return [...line.slice('text '.length)].map(nameOfCharacter);
    const name = line.trim() || line;
    return name
      ? withModifiers(
          name.length > 1
            ? name.replace(/[A-Za-z]{2,}|F(?=\d)/g, (word) => word.toLowerCase())
            : nameOfCharacter(name),
          [],
        )
      : [];
  });
}

export function describeEvents(events: string[]): string {
  const shown =
    events.length > 8
      ? [...events.slice(0, 4), `… (${events.length} events) …`, ...events.slice(-2)]
      : events;
  return printable(shown.join(' ')) || 'nothing';
}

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
