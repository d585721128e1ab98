// C files that we write and users may edit. The last line holds a digest, which shows whether the file was edited.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';

const SEAL =
  /\/\* curses-conformance may replace this file until it is edited or renamed: ([\da-f]{12}) \*\/\n*$/;

const digestOf = (path: string, text: string) =>
  createHash('sha256')
    .update(`${basename(path)}\n${text}`)
    .digest('hex')
    .slice(0, 12);

export const sealed = (path: string, text: string): string =>
  `${text}/* curses-conformance may replace this file until it is edited or renamed: ${digestOf(path, text)} */\n`;

/** `vacant` means that the path holds nothing worth keeping. Changed line ends, as from a checkout, do not count as an edit. */
export function stateOfFile(path: string): 'vacant' | 'unchanged' | 'edited' | 'unsealed' {
  const file = statSync(path, { throwIfNoEntry: false });
  if (file?.isDirectory()) return 'unsealed';
  if (!file?.isFile() || file.size === 0) return 'vacant';
  const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  const seal = SEAL.exec(text);
  if (!seal) return text.includes('/* curses-conformance may replace') ? 'edited' : 'unsealed';
  return seal[1] === digestOf(path, text.slice(0, seal.index)) ? 'unchanged' : 'edited';
}
