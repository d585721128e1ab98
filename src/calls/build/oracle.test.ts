import assert from 'node:assert/strict';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { cli, expectRun, folderWith, OBSERVED, slowTest } from '../../dev/testing/helpers/cli.js';
import { packagePath } from '../../files/package-root.js';

slowTest('two runs build the oracle at once, a third finds it, and a new ncurses rebuilds it', async () => {
  const [cache, libraries] = [folderWith(), folderWith()];
  const env = { CURSES_CONFORMANCE_CACHE: cache, LDFLAGS: `-L${libraries}` };
  const path = async (more = {}) => (await cli(['oracle'], { env: { ...env, ...more } })).stdout;
  const [first, second] = await Promise.all([path(), path()]);
  assert.ok(first.startsWith(cache));
  assert.deepEqual(
    [
      second,
      await path({ PATH: '/nowhere' }),
      readdirSync(cache).filter((name) => !name.startsWith('interpreter')).length,
    ],
    [first, first, 1],
  );
  writeFileSync(join(libraries, 'libncursesw.so.9'), '');
  const rebuilt = await path();
  assert.ok(rebuilt.startsWith(cache) && rebuilt !== first);
});

slowTest('with no cache to write to, a run still works', async () => {
  await expectRun(['run', OBSERVED], 0, '30 passed, 0 failed', {
    env: { CURSES_CONFORMANCE_CACHE: '/dev/null/cache' },
  });
});

slowTest('without headers, run exits 2, doctor gives the remedy, and npm start replays', async () => {
  const env = {
    CURSES_CONFORMANCE_CACHE: folderWith(),
    CFLAGS: `-I${folderWith({ 'curses.h': '#error no headers' })}`,
  };
  assert.match((await expectRun(['run', OBSERVED], 2, undefined, { env })).stderr, /sudo .*ncurses/);
  assert.match(
    (await expectRun(['doctor'], 2, '10 passed, 2 failed', { env })).stdout,
    /FAILED +headers[^]*sudo .*ncurses/,
  );
  const { stdout } = await execa(process.execPath, [packagePath('dist/src/dev/start.js'), OBSERVED], { env });
  assert.match(stdout, /sudo .*ncurses.*\nReplaying[^]*30 passed, 0 failed$/);
});

slowTest("doctor passes here, and checks a subject's handshake", async () => {
  await expectRun(['doctor'], 0, '12 passed, 0 failed');
  assert.match(
    (await expectRun(['doctor', '--subject', 'false'], 1, '7 passed, 1 failed')).stdout,
    /FAILED +subject +it exited with status 1/,
  );
});
