// npm run terminals [-- --check]: records what xterm, kitty and Ghostty send, or checks that they still send the same.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { formatSent, recordingPathOf } from '../../engine/pty/terminal-recordings.js';
import { widthsPathOf } from '../../engine/screen/widths.js';
import { writeAtomically } from '../../files/atomic.js';
import { recordGhostty, recordKitty, recordKittyWidths } from './encoders.js';
import { recordXterm, recordXtermWidths } from './xterm.js';

const FILES: [path: string, record: () => Promise<string>][] = [
  [recordingPathOf('kitty'), async () => formatSent(...(await recordKitty()))],
  [recordingPathOf('ghostty'), async () => formatSent(...(await recordGhostty()))],
  [recordingPathOf('xterm'), async () => formatSent(...(await recordXterm()))],
  [widthsPathOf('kitty'), recordKittyWidths],
  [widthsPathOf('xterm'), recordXtermWidths],
];

for (const [path, record] of FILES) {
  const text = await record();
  if (!process.argv.includes('--check')) {
    writeAtomically(path, text);
    continue;
  }
  const [was = [], is = []] = [readFileSync(path, 'utf8'), text].map((one) => one.split('\n'));
  const [wasBefore, isNow] = [new Set(was), new Set(is)];
  const changes = [
    ...was.filter((line) => !isNow.has(line)).map((line) => `- ${line}`),
    ...is.filter((line) => !wasBefore.has(line)).map((line) => `+ ${line}`),
  ];
  console.log([`${basename(path)}: ${changes.length} line(s) differ`, ...changes.slice(0, 20)].join('\n'));
  // Another version of a terminal may legitimately send other bytes.
  if (changes.length > 0 && was[0] === is[0]) process.exitCode = 1;
}
