// The parts of a script that only whole programs have: a shell command, its files, its date, and two kinds of look.
import { InputError, messageOf } from '../files/errors.js';
import { type Bytes, utf8 } from '../scenario/bytes.js';
import type { Area } from '../scenario/picture.js';
import type { Action, Setup } from '../scenario/script.js';
import { describeCommand, lookAtFile } from './stored-text.js';

declare module '../scenario/script.js' {
  interface Setup {
    command?: Command;
  }
  interface Actions {
    /** Lets time pass until the screen shows the text, or no longer does, and looks at it then. */
    await: OwnAction & { text: Bytes; isShown: boolean };
    file: OwnAction & { name: string };
  }
}

export interface Command {
  text: string;
  /** The files to create, by their names within the scenario's folder. */
  files: [name: string, content: Bytes][];
  /** The simulated start date, in seconds since 1970. */
  time: number;
  /** These cells are never compared or recorded. */
  varying: Area[];
  /** Each match of one of these regular expressions is recorded and compared as one placeholder. */
  patterns: string[];
  /** The folders whose files are copied in, relative to the feature file. */
  folders: string[];
  /** The program gets only TERM, and its library looks the terminal's description up. */
  findsDescription?: true;
}

export const commandOf = (text: string): Command => ({
  text,
  files: [],
  time: USUAL_TIME,
  varying: [],
  patterns: [],
  folders: [],
});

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

/** Returns the normalised name, as in `a/b` for `./a//b`. */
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

/** In a step, a command is written as the shell gets it, except for a backslash before each double quote. */
export const parseCommand = (written: string): string => written.replaceAll('\\"', '"');

/** Unicode's classes need the flag `u`, which in turn refuses needless backslashes. So it is given where it can be. */
export function patternOf(source: string, flags = ''): RegExp {
  try {
    return new RegExp(source, `u${flags}`);
  } catch {
    return new RegExp(source, flags);
  }
}

/** In a step, a pattern is written as JavaScript has it, except that a double quote may have a backslash before it. */
export function parsePattern(written: string): string {
  const source = written.replace(/\\./gs, (escape) => (escape === '\\"' ? '"' : escape));
  try {
    patternOf(source);
  } catch (error) {
    throw new InputError(`bad pattern: ${messageOf(error)}`);
  }
  if (source === '') throw new InputError('the pattern is empty');
  return source;
}

/** A scenario ends with a look at the screen, and at each file that it is given or that `actions` name. */
export function closingLooks({ command }: Setup, actions: Action[]): Action[] {
  const names = [
    ...command!.files.map(([name]) => name),
    ...actions.flatMap((one) => (one.type === 'file' ? one.name : [])),
  ];
  return [{ type: 'screen' }, ...[...new Set(names)].map(lookAtFile)];
}

export const withCommand = (setup: Setup, command: Command): Setup => ({
  ...setup,
  command,
  moreSteps: describeCommand(command),
  showsEcho: true,
});
