// What real terminals were recorded to send. docs/decoders.md describes the files.
import { readFileSync } from 'node:fs';
import { packagePath } from '../../files/package-root.js';
import { type Bytes, parseBytes, quote } from '../../scenario/bytes.js';
import { groupBy } from '../../scenario/groups.js';
import { byText } from '../../scenario/memo.js';

export type Emulator = 'xterm' | 'kitty' | 'ghostty';

/** For each mode, the bytes of each input. An input that sends nothing is missing. */
export type Sent = Map<string, Map<string, Bytes>>;
export type Row = [mode: string, input: string, bytes: Bytes];

/** The private modes that switch the mouse on. */
export const TRACKINGS = [9, 1000, 1002, 1003];
/** The mouse encodings, each with the private mode that switches it on. */
export const MOUSE_ENCODINGS = { x10: 0, utf8: 1005, sgr: 1006 };

/** A mode's name in a recording, as in `keypad+other2` or `kitty31`. */
export const keyModeName = (keypad: boolean, protocol?: string): string =>
  [keypad && 'keypad', protocol].filter(Boolean).join('+') || 'legacy';

export const recordingPathOf = (emulator: Emulator): string =>
  packagePath('recordings', 'terminals', `${emulator}.tsv`);

export function formatSent(version: string, rows: Row[]): string {
  const alike = groupBy(rows, ([, input, bytes]) => (bytes ? [`${input}\t${quote(bytes)}`] : []));
  const lines = [...alike].map(
    ([line, some]) => `${line}\t${[...new Set(some.map(([mode]) => mode))].join(' ')}`,
  );
  return [`# ${version}`, ...lines.sort(), ''].join('\n');
}

export const sentBy = byText((emulator): Sent => {
  const sent: Sent = new Map();
  for (const [, input = '', spelling = '', modes = ''] of readFileSync(
    recordingPathOf(emulator as Emulator),
    'utf8',
  ).matchAll(/^(.*)\t"(.*)"\t(.*)$/gm)) {
    const bytes = parseBytes(spelling);
    for (const mode of modes.split(' '))
      sent.set(mode, (sent.get(mode) ?? new Map<string, Bytes>()).set(input, bytes));
  }
  return sent;
}) as (emulator: Emulator) => Sent;

/** The terminal that a description is of, if that has been recorded. */
export const emulatorOf = (name: string): 'xterm' | 'kitty' | undefined =>
  /^xterm(?:-256color)?$/.test(name) ? 'xterm' : /^(?:xterm-)?kitty$/.test(name) ? 'kitty' : undefined;
