// The events that a step expects from a decoder, and matching reported events against them.
import { InputError } from '../files/errors.js';
import type { Action } from '../scenario/script.js';
import { nameOfCharacter, withModifiers } from '../terminal/key-names.js';

export const UNKNOWN = 'unknown';

/** For each place, the lists of events that may stand there. `anything` stands for any events. */
export type Reports = (string[][] | 'anything')[];

function pasted(json: string): string {
  try {
    return JSON.stringify(String(JSON.parse(json)));
  } catch {
    return json;
  }
}

/** The events of a line that a decoder prints: one for a key, and one for each character of text. Modifiers get one order. */
export function eventsOf(line: string): string[] {
  if (line.startsWith('text ')) return [...line.slice('text '.length)].map(nameOfCharacter);
  if (line.startsWith('paste ')) return [`paste ${pasted(line.slice('paste '.length))}`];
  const name = line.trim() || line;
  if (name.length < 2) return name ? [nameOfCharacter(name)] : [];
  const lower = name.replace(/[A-Za-z]{2,}|F(?=\d)/g, (word) => word.toLowerCase());
  const [, action = '', key = lower, place = ''] =
    /^(release |repeat |mouse \w+ )(\S+)(.*)$/s.exec(lower) ?? [];
  return [action + withModifiers(key, []) + place];
}

const TOKEN = /\s*(?:"((?:[^"\\]|\\.)*)"|(nothing|anything|or|,))\s*/giy;

/** Parses a step's expected events, such as `"a", "alt+x" or "escape" "x", "unknown" or nothing`. */
export function parseReports(text: string): Reports {
  const places: Reports = [[[]]];
  let [end, isOpen] = [0, true];
  for (const { 0: whole, 1: line, 2: word = '' } of text.matchAll(TOKEN)) {
    const place = places.at(-1)!;
    const isJoint = word === ',' || word.toLowerCase() === 'or';
    if ((isJoint && isOpen) || (place === 'anything' && word !== ',')) break;
    [end, isOpen] = [end + whole.length, isJoint];
    if (word === ',') places.push([[]]);
    else if (word.toLowerCase() === 'anything') places[places.length - 1] = 'anything';
    else if (isJoint) (place as string[][]).push([]);
    else if (line !== undefined)
      (place as string[][]).at(-1)!.push(...eventsOf(line.replace(/\\(["\\])/g, '$1')));
  }
  if (isOpen || end < text.length)
    throw new InputError(
      `expected events in double quotes with commas between, or nothing, and found: ${text.slice(end, end + 80) || text}`,
    );
  return places;
}

export const quoteEvent = (event: string): string => `"${event.replace(/["\\]/g, '\\$&')}"`;

/** Whether the events match. A decoder may report one unknown sequence in several pieces. */
export function areReported(reports: Reports, events: string[]): boolean {
  let ends = [0];
  for (const place of reports) {
    const endsAfter = (start: number, list: string[]) => {
      if (!list.every((event, i) => events[start + i] === event)) return [];
      const all = [start + list.length];
      while (list.at(-1) === UNKNOWN && events[all.at(-1)!] === UNKNOWN) all.push(all.at(-1)! + 1);
      return all;
    };
    const first = ends.reduce((least, end) => Math.min(least, end), events.length + 1);
    ends =
      place === 'anything'
        ? Array.from({ length: events.length + 1 - first }, (_, i) => first + i)
        : [...new Set(ends.flatMap((start) => place.flatMap((list) => endsAfter(start, list))))];
  }
  return ends.includes(events.length);
}

/** More events than this in a row are written as one line of text. */
const MOST_SPELLED = 100;

function spellEvents(events: string[]): string {
  if (events.length > MOST_SPELLED)
    return `${quoteEvent(`text ${events.slice(0, -1).join('')}`)} ${quoteEvent(events.at(-1)!)}`;
  return events.map(quoteEvent).join(' ') || 'nothing';
}

const spellReports = (reports: Reports) =>
  reports
    .map((place) => (place === 'anything' ? place : [...new Set(place.map(spellEvents))].join(' or ')))
    .join(', ');

declare module '../scenario/script.js' {
  interface Actions {
    /** Takes the events that the decoder has reported since the last such action. */
    reports: OwnAction & { reports: Reports };
  }
}

/** The action for a `reports` step. `text` is the events as the step writes them. */
export const reportsAction = (reports: Reports, text = spellReports(reports)): Action => ({
  type: 'reports',
  reports,
  spelling: `the decoder reports ${text}`,
});
