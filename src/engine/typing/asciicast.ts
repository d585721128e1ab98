// Reads the input and resize events of an asciicast, version 2 or 3.
import { at, InputError } from '../../files/errors.js';
import { checkSize } from '../../scenario/builder.js';
import { utf8 } from '../../scenario/bytes.js';
import { checkEvent, type Typed } from './typed.js';

interface Header {
  version?: unknown;
  width?: unknown;
  height?: unknown;
  env?: { TERM?: unknown };
  term?: { cols?: unknown; rows?: unknown; type?: unknown };
}

export function parseAsciicast(text: string, path: string): Typed {
  const lines = text.split('\n').flatMap((line, index) => {
    const refuse = (cause: string) => new InputError(`${path}:${index + 1}: ${cause}`);
    if (/^\s*(?:#|$)/.test(line)) return [];
    try {
      return [{ value: JSON.parse(line) as unknown, refuse, place: `${path}:${index + 1}` }];
    } catch {
      throw refuse('this line is not JSON; an asciicast of version 2 or 3 has one JSON value on each line');
    }
  });

  const header = (lines.shift()?.value ?? {}) as Header;
  if (header.version !== 2 && header.version !== 3)
    throw new InputError(`${path}:1: this is not an asciicast of version 2 or 3`);
  const [rows, columns] = [header.term?.rows ?? header.height, header.term?.cols ?? header.width];
  if (!Number.isInteger(rows) || !Number.isInteger(columns))
    throw new InputError(`${path}:1: the header does not give the terminal's size`);
  at(`${path}:1`, () => checkSize(Number(rows), Number(columns)));
  const terminal = header.term?.type ?? header.env?.TERM;
  const typed: Typed = {
    terminal: typeof terminal === 'string' ? terminal : undefined,
    rows: Number(rows),
    columns: Number(columns),
    events: [],
  };

  let seconds = 0;
  for (const { value, refuse, place } of lines) {
    const [time, code, data] = Array.isArray(value) ? (value as unknown[]) : [];
    if (typeof time !== 'number' || time < 0 || typeof code !== 'string')
      throw refuse('expected an event, as in [1.5, "i", "a"]');
    // Version 2 counts from the start, and version 3 from the previous event.
    seconds = header.version === 2 ? Math.max(seconds, time) : seconds + time;
    if (code !== 'i' && code !== 'r') continue;
    const [, newColumns, newRows] = /^(\d+)x(\d+)$/.exec(String(data)) ?? [];
    if (typeof data !== 'string' || (code === 'r' && !newRows))
      throw refuse(`the data of this "${code}" event is malformed`);
    const event =
      code === 'i'
        ? ({ type: 'send', bytes: [utf8(data)] } as const)
        : ({ type: 'resize', rows: Number(newRows), columns: Number(newColumns) } as const);
    typed.events.push({ at: seconds * 1000, event });
    at(place, () => checkEvent(typed.events.at(-1)!));
  }
  if (!typed.events.some(({ event }) => event.type === 'send')) {
    throw new InputError(
      `${path} has no input events; record it with asciinema's --stdin or --capture-input`,
    );
  }
  return typed;
}
