import assert from 'node:assert/strict';
import { execa } from 'execa';
import { expectRun, folderWith, slowTest } from '../dev/testing/helpers/cli.js';

slowTest('the library matches on every key of some terminals', async () => {
  await expectRun(
    ['sweep', 'xterm-256color', 'linux', 'vt52', 'conformance-keys', 'conformance-clash'],
    0,
    '5 passed, 0 failed',
  );
});

slowTest('a wrong key and a key lost when split are both found', async () => {
  assert.match(
    (await expectRun(['sweep', 'xterm', 'vt52', '--fault', 'f13-is-f1'], 1, '1 passed, 1 failed')).stdout,
    /KEY_F\(13\)/,
  );
  await expectRun(['sweep', 'vt52', '--fault', 'escdelay-starts-at-300'], 1, '0 passed, 1 failed');
});

slowTest(
  'a terminal that ncurses refuses is skipped with the reason, and an unknown one exits 2',
  async () => {
    const folder = folderWith();
    await execa('tic', ['-o', folder, '-'], { input: 'printer|a test,\n\thc, kbs=^H,\n' });
    const { stdout } = await expectRun(
      ['sweep', 'printer', 'dumb', 'vt52'],
      0,
      '1 passed, 0 failed, 2 skipped',
      { env: { TERMINFO: folder } },
    );
    assert.match(stdout, /(?=[^]*has no keys)[^]*ncurses cannot use this terminal/);
    assert.match((await expectRun(['sweep', 'linuxx'], 2)).stderr, /nearest is "linux"/);
  },
);

slowTest('it goes on past a difference, and names each key that differs', async () => {
  const { stdout } = await expectRun(
    ['sweep', 'xterm', '--fault', 'f13-is-f1,home-is-find,f63-is-f62'],
    1,
    '0 passed, 1 failed',
  );
  assert.match(stdout, /3 key\(s\) of xterm differ[^]*khome "\\eOH": KEY_FIND, not KEY_HOME[^]*kf13[^]*kf63/);
});
