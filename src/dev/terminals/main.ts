// npm run terminals [-- --check]: records what xterm, kitty and Ghostty send, or checks that they still send the same.
import { readFileSync } from 'node:fs';
import { type Emulator, formatSent, recordingPathOf } from '../../engine/pty/terminal-recordings.js';
import { writeAtomically } from '../../files/atomic.js';
import { recordGhostty, recordKitty } from './encoders.js';
import { recordXterm } from './xterm.js';

for (const [emulator, record] of Object.entries({
  kitty: recordKitty,
  ghostty: recordGhostty,
  xterm: recordXterm,
})) {
  const [path, text] = [recordingPathOf(emulator as Emulator), formatSent(...(await record()))];
  if (!process.argv.includes('--check')) {
    writeAtomically(path, text);
    continue;
  }
  const [was = [], is = []] = [readFileSync(path, 'utf8'), text].map((one) => one.split('\n'));
  const changes = [
    ...was.filter((line) => !is.includes(line)).map((line) => `- ${line}`),
    ...is.filter((line) => !was.includes(line)).map((line) => `+ ${line}`),
  ];
  console.log([`${emulator}: ${changes.length} line(s) differ`, ...changes.slice(0, 20)].join('\n'));
  // Another version of a terminal may legitimately send other bytes.
  if (changes.length > 0 && was[0] === is[0]) process.exitCode = 1;
}
