// The same answers on a machine that has no processor to spare.
import assert from 'node:assert/strict';
import { after, before, describe } from 'node:test';
import { execa } from 'execa';
import { expectRun, folderWith, needs, OBSERVED, slowTest, snapshot } from '../../dev/testing/helpers/cli.js';
import { PORTS, TIMER_EDGES } from '../../dev/testing/helpers/ports.js';
import { packagePath } from '../../files/package-root.js';

const RUNS = 4;
const EDGES = [...TIMER_EDGES.slice(0, -1), 'must come before the time|split just|due as the timer'];

describe('beside four busy processes', { concurrency: true }, () => {
  let busy;
  before(
    () =>
      void (busy = Array.from({ length: 4 }, () =>
        execa('sh', ['-c', 'while :; do :; done'], { reject: false }),
      )),
  );
  after(() => busy.forEach((child) => child.kill()));

  slowTest(`record gives the same bytes twice, and ${RUNS} playings agree with them`, async () => {
    const paths = [OBSERVED, ...['signals', 'programs'].map((topic) => packagePath('features', topic))];
    const folders = [folderWith(), folderWith()];
    for (const cwd of folders)
      await expectRun(['record', ...paths, '--timeout', '60s'], 0, undefined, { cwd });
    assert.deepEqual(snapshot(folders[0]), snapshot(folders[1]));
    assert.ok(Object.keys(snapshot(folders[0])).length > 50);
    await expectRun(['verify', OBSERVED, '--repeat', `${RUNS}`, '--timeout', '60s'], 0, undefined, {
      cwd: folders[0],
    });
  });

  for (const [name, [tools, command]] of Object.entries(PORTS)) {
    slowTest(`${RUNS} playings of ${name} are exact`, needs(...tools), async () => {
      const args = ['replay', ...EDGES, '--subject', await command(), '--tolerance', '0', '--timeout', '60s'];
      await expectRun([...args, '--repeat', `${RUNS}`], 0, '16 passed, 0 failed');
    });
  }
});
