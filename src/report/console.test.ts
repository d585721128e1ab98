import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Console } from './console.js';

function printed(t, isTTY, env) {
  let [output, now] = ['', 0];
  t.mock.method(performance, 'now', () => (now += 10_000));
  const console = new Console({ isTTY, write: (text) => (output += text) }, env);
  console.progress(1, 2, 0);
  console.totals({ passed: 2, failed: 0, skipped: 0 });
  return output;
}

test('a terminal gets a moving count and colour', (t) => {
  assert.equal(
    printed(t, true, {}),
    '\r\x1b[K1 of 2 done, 0 failing\r\x1b[K\x1b[32m2 passed, 0 failed\x1b[39m\n',
  );
});

test('NO_COLOR takes the colour away', (t) =>
  assert.doesNotMatch(printed(t, true, { NO_COLOR: '1' }), /\x1b\[\d+m/));

test('a log gets plain lines', (t) =>
  assert.equal(printed(t, false, {}), '1 of 2 done, 0 failing\n2 passed, 0 failed\n'));
