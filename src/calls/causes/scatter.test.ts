import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectRun, folderWith, slowTest } from '../../dev/testing/helpers/cli.js';
import { FAULTS } from '../subject/faults.js';

slowTest('no seeded fault has more than three causes, and nine in ten have one', async (t) => {
  const [cwd, names, scattered] = [folderWith(), Object.keys(FAULTS), []];
  const waiting = [...names];
  const lane = async () => {
    for (let fault; (fault = waiting.shift());) {
      await expectRun(
        ['replay', '--fault', fault, '--parallel', '1', '--report', `${fault}.json`],
        1,
        undefined,
        { cwd },
      );
      const { causes } = JSON.parse(readFileSync(join(cwd, `${fault}.json`), 'utf8'));
      assert.ok(causes.length <= 3, `${fault} has ${causes.length} causes`);
      if (causes.length > 1) scattered.push(fault);
    }
  };
  await Promise.all([lane(), lane()]);
  t.diagnostic(`${names.length - scattered.length} of ${names.length}; not ${scattered.join(', ')}`);
  assert.ok(scattered.length <= names.length / 10, scattered.join(', '));
});
