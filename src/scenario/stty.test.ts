import assert from 'node:assert/strict';
import { test } from 'node:test';
import { execa } from 'execa';
import { Pty } from '../engine/pty/pty.js';
import { getTermios } from '../terminal/system/termios.js';
import { applyStty, formatStty, FRESH } from './stty.js';

for (const settings of [
  '',
  'erase ^H iutf8',
  '-isig kill @ intr undef eof 0x05 min 3',
  'cbreak -ixon noflsh',
]) {
  test(`"${settings}" does to a fresh PTY what stty does`, async (t) => {
    const pty = Pty.open({ rows: 24, columns: 80 });
    t.after(() => pty.close());
    await execa('stty', ['-F', pty.path, ...settings.split(' ').filter(Boolean)]);
    assert.deepEqual(applyStty(settings), getTermios(pty.slave));
    assert.deepEqual(applyStty(formatStty(applyStty(settings))), applyStty(settings));
  });
}

test('a bad setting is refused', () => {
  assert.throws(() => applyStty('iutf9', FRESH), /nearest is "iutf8"/);
  assert.throws(() => applyStty('erase'), /needs a character/);
});
