// The one place that reads users' text files, however they were saved.
import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from './errors.js';
import { checkLimit, LIMITS } from './limits.js';

/** UTF-32 comes first: its little-endian mark starts like UTF-16's. */
const MARKS = [
  ['fffe0000', 'utf-32'],
  ['0000feff', 'utf-32'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

export function readBytes(path: string, limit: number = LIMITS.fileBytes): Buffer {
  try {
    const file = statSync(path);
    if (!file.isFile()) throw new Error('it is not a file');
    checkLimit('its size in bytes', file.size, limit);
    return readFileSync(path);
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(`cannot read ${path}: ${missing ? 'there is no such file' : messageOf(error)}`);
  }
}

export const readText = (path: string, limit?: number): string => decodeText(readBytes(path, limit), path);

/** Gives text with LF line ends, and without a byte-order mark or DOS's end-of-file mark. */
export function decodeText(data: Buffer, path: string): string {
  const encoding = encodingOf(data);
  if (encoding === 'utf-32') throw new InputError(`${path} is saved as UTF-32; save it as UTF-8`);
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(data);
    return text
      .replace(/\r+\n|\r/g, '\n')
      .replace(/^\ufeff+/gm, '')
      .replace(/\x1a\n?$/, '');
  } catch {
    const lenient = new TextDecoder(encoding).decode(data);
    const line = lenient.slice(0, lenient.indexOf('\ufffd')).split('\n').length;
    throw new InputError(
      `${path}:${line}: this is not valid ${encoding.toUpperCase()}; save the file as UTF-8`,
    );
  }
}

function encodingOf(data: Buffer): string {
  const head = data.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => head.startsWith(mark));
  if (marked) return marked[1];
  // Every file that we read starts with ASCII, so in UTF-16 one byte of each first pair is zero.
  if (/^(?:(?!00)..00){2}$/.test(head)) return 'utf-16le';
  return /^(?:00(?!00)..){2}$/.test(head) ? 'utf-16be' : 'utf-8';
}
