// The same answers on a machine that has no processor to spare.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe } from 'node:test';
import { execa } from 'execa';
import { expectRun, folderWith, needs, OBSERVED, slowTest, snapshot } from '../../dev/testing/helpers/cli.js';
import { PORTS, TIMER_EDGES } from '../../dev/testing/helpers/ports.js';
import { packagePath } from '../../files/package-root.js';

const RUNS = 20;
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

  slowTest(`${RUNS} runs of record give the same bytes`, async () => {
    const paths = [OBSERVED, ...['signals', 'programs'].map((topic) => packagePath('features', topic))];
    let first;
    for (let run = 0; run < RUNS; run++) {
      const cwd = folderWith();
      await expectRun(['record', ...paths, '--timeout', '60s'], 0, undefined, { cwd });
      assert.deepEqual(snapshot(cwd), (first ??= snapshot(cwd)));
    }
    assert.ok(Object.keys(first).length > 50);
  });

  for (const [name, [tools, command]] of Object.entries(PORTS)) {
    slowTest(`${RUNS} runs of ${name} give one report`, needs(...tools), async () => {
      const [cwd, subject, reports] = [folderWith(), await command(), new Set()];
      for (let run = 0; run < RUNS; run++) {
        const args = ['replay', ...EDGES, '--subject', subject, '--tolerance', '0', '--timeout', '60s'];
        await expectRun([...args, '--report', 'report.json'], 0, '16 passed, 0 failed', { cwd });
        reports.add(readFileSync(join(cwd, 'report.json'), 'utf8'));
      }
      assert.equal(reports.size, 1);
    });
  }
});
