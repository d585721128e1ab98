import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli, expectRun, feature, folderWith, needs, READS_A, slowTest } from '../dev/testing/helpers/cli.js';
import { shellWord } from '../engine/processes/shell.js';
import { packagePath } from '../files/package-root.js';

const SUBJECT = shellWord(packagePath('src/dev/testing/ports/crashes-once.py'));

slowTest(
  'a subject that crashes once fails the run, wherever it does',
  needs('/usr/bin/python3'),
  async () => {
    const cwd = folderWith({ 'a.feature': feature({ a: READS_A }) });
    const run = (at, way) => [
      'run',
      'a.feature',
      '--subject',
      `/usr/bin/python3 ${SUBJECT} ${shellWord(join(cwd, `${way}-${at}`))} ${at} ${way}`,
    ];
    await expectRun(run(0, 'never'), 0, '1 passed, 0 failed', { cwd });
    const places = readFileSync(join(cwd, 'never-0'), 'utf8').length;
    assert.ok(places > 8);
    for (let at = 1; at <= places; at++)
      for (const { exitCode, stdout, command } of await Promise.all(
        ['abort', 'exit'].map((way) => cli(run(at, way), { cwd })),
      )) {
        assert.notEqual(exitCode, 0, `${command}\n${stdout}`);
        assert.doesNotMatch(stdout, /real time/);
      }
  },
);
