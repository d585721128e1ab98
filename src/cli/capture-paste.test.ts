import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectRun, folderWith, slowTest } from '../dev/testing/helpers/cli.js';

slowTest('a paste of 100 KB is captured whole, and plays', async () => {
  const paste = 'The quick brown fox. '.repeat(4900);
  const cwd = folderWith({ 'a.cast': `{"version":2,"width":80,"height":24}\n[1,"i","${paste}"]` });
  await expectRun(['capture', '--asciicast', 'a.cast', '--terminal', 'xterm'], 0, undefined, { cwd });
  assert.equal(
    readFileSync(join(cwd, 'capture.feature'), 'utf8').match(/getch\(\) returns/g).length,
    paste.length,
  );
  await expectRun(['run', 'capture.feature'], 0, '1 passed, 0 failed', { cwd });
});
