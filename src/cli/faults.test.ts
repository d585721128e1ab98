import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FAULTS } from '../calls/subject/faults.js';
import { expectRun, OBSERVED, slowTest } from '../dev/testing/helpers/cli.js';

slowTest('the suite catches every seeded fault, and the faultless subject passes', async () => {
  const count = Object.keys(FAULTS).length;
  assert.ok(count >= 40);
  assert.match(
    (await expectRun(['faults'], 0, `${count} passed, 0 failed`)).stdout,
    /The faultless subject passes/,
  );
});

test('a survivor is named, and fails the command', async () => {
  assert.match(
    (await expectRun(['faults', OBSERVED, '--fault', 'f63-is-f62'], 1, '0 passed, 1 failed')).stdout,
    /f63-is-f62 +SURVIVED/,
  );
});
