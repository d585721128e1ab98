// A whole program as a scenario's start state: a shell command, and the world that it starts in.
import { type Bytes, printable, quote, utf8 } from '../scenario/bytes.js';
import { InputError } from '../files/errors.js';

/** A rectangle of cells, with both corners in it. */
export type Area = [top: number, left: number, bottom: number, right: number];

export interface Command {
  text: string;
  /** By name, within the scenario's folder. */
  files: [name: string, content: Bytes][];
  /** In seconds since 1970. */
  time: number;
  /** These cells are never compared or recorded. */
  varying: Area[];
}

/** 2025-06-15T12:00:00Z */
export const USUAL_TIME = 1_749_988_800;
/** The supervisor counts nanoseconds in 63 bits, and a scenario needs room to run. */
const LAST_YEAR = 2200;

export function parseTime(text: string): number {
  const [, day] = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d(?::\d\d)?(?:Z|[+-]\d\d:\d\d)$/.exec(text) ?? [];
  const ms = Date.parse(text);
  // Date.parse takes the 30th of February for a day in March.
  if (!day || Number.isNaN(ms) || !new Date(day).toISOString().startsWith(day))
    throw new InputError(`"${text}" is not a time with its zone; write it as in 2030-01-02T03:04:05Z`);
  if (ms < 0 || ms >= Date.UTC(LAST_YEAR, 0))
    throw new InputError(`the time must lie between 1970 and ${LAST_YEAR}`);
  return ms / 1000;
}

/** Returns the name without its idle parts, as in `a/b` for `./a//b`. */
export function checkedFileName(name: string): string {
  const parts = name.split('/').filter((part) => part !== '' && part !== '.');
  if (name.startsWith('/') || parts.includes('..'))
    throw new InputError(
      `the file "${name}" would lie outside the scenario's folder; leave out .. and a first slash`,
    );
  if (
    parts.length === 0 ||
    name.endsWith('/') ||
    name.includes('\0') ||
    parts.some((part) => utf8(part).length > 255)
  )
    throw new InputError(`"${name.slice(0, 300)}" cannot be the name of a file`);
  return parts.join('/');
}

/** A command is written as the shell gets it, but for a backslash before each double quote. */
export const parseCommand = (written: string): string => written.replaceAll('\\"', '"');

export const describeArea = ([top, left, bottom, right]: Area): string =>
  `the screen from ${top}, ${left} to ${bottom}, ${right} may vary`;

/** As steps. */
export function describeCommand({ text, files, time, varying }: Command): string[] {
  return [
    ...files.map(([name, content]) => `a file ${quote(utf8(name))} holding ${quote(content)}`),
    ...(time === USUAL_TIME
      ? []
      : [`the time is "${new Date(time * 1000).toISOString().replace('.000', '')}"`]),
    ...varying.map(describeArea),
    `the command "${printable(text.replaceAll('"', '\\"'))}" is running`,
  ];
}
