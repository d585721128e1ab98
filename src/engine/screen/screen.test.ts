import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PALETTE, PROBES } from '../../dev/terminals/probes.js';
import { utf8 } from '../../scenario/bytes.js';
import { localeFrom } from '../../terminal/system/locale.js';
import { QUERIES } from '../pty/recorded-inputs.js';
import { sentBy } from '../pty/terminal-recordings.js';
import { Screen } from './screen.js';

for (const emulator of ['xterm', 'kitty']) {
  test(`the terminal answers as real ${emulator} did, however its input is cut`, () => {
    const asked = { reply: Object.entries(QUERIES), palette: PALETTE, probe: PROBES };
    for (const [mode, questions] of Object.entries(asked)) {
      for (const [name, question] of questions) {
        for (const pieces of [[utf8(question)], [...utf8(question)]]) {
          const screen = new Screen(emulator, { rows: 24, columns: 320 }, localeFrom({ LC_ALL: 'C.UTF-8' }));
          for (const piece of pieces) screen.write(piece);
          assert.equal(screen.replies, sentBy(emulator).get(mode).get(name) ?? '', name);
        }
      }
    }
  });
}
