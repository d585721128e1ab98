// What recordings and stored terminfo entries share: a versioned first line, and a checksum on the last.
import { createHash } from 'node:crypto';
import { InputError } from '../../files/errors.js';

/** Formats 2 and 3 are for whole programs. Any other file is written in format 1. */
export const FORMAT_VERSION = 3;

/** The error for a file from a later release, which must be neither read nor overwritten. */
export class NewerFormatError extends InputError {}

export const digestOf = (text: string): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 12);

/** Indentation, blank lines and the kind of blank between words carry no meaning, except in a row of a screen. */
const normalised = (line: string) => (/^\s*\d+\|/.test(line) ? line.trim() : withPlainBlanks(line));

export const withPlainBlanks = (line: string): string => line.trim().replace(/\s{2,}|[^\S ]/g, ' ');

export function seal(kind: string, body: string[], version = 1): string {
  const lines = [`curses-conformance ${kind} ${version}`, ...body];
  return [...lines, '', `end ${digestOf(lines.map(normalised).filter(Boolean).join('\n'))}`, ''].join('\n');
}

/** The format's version, and the lines between the first and the last. */
export function unseal(kind: string, text: string, path: string): { version: number; lines: string[] } {
  const all = text.split('\n').map(normalised);
  const lines = all.filter(Boolean);
  const refuse = (cause: string) =>
    new InputError(`${path}${cause}; restore it, or run "curses-conformance record"`);

  const conflict = all.findIndex((line) => /^(?:<{7}|={7}|>{7})/.test(line));
  if (conflict >= 0) throw refuse(`:${conflict + 1}: has the marks of a merge conflict`);
  const version = new RegExp(`^curses-conformance ${kind} (\\d+)$`).exec(lines[0] ?? '')?.[1];
  if (!version) throw refuse(lines.length === 0 ? ' is empty' : ` is not a curses-conformance ${kind}`);
  if (Number(version) > FORMAT_VERSION) {
    throw new NewerFormatError(
      `${path} is in the newer format ${version}, and this release reads up to format ${FORMAT_VERSION}; upgrade curses-conformance`,
    );
  }
  const stated = /^end ([\da-f]{12})$/.exec(lines.pop() ?? '')?.[1];
  if (!stated) throw refuse(' is cut short: its last line is not "end" and a checksum');
  if (stated !== digestOf(lines.join('\n')))
    throw refuse(' is corrupt or was edited: its checksum does not match');
  return { version: Number(version), lines: lines.slice(1) };
}
