import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseDuration } from './duration.js';

test('times are read exactly, however they are written', () => {
  assert.deepEqual(
    ['100ms', '100 ms', '0.1s', '.1 S', '100.0ms', '1.001 seconds'].map(parseDuration),
    [100, 100, 100, 100, 100, 1001],
  );
});

for (const [text, message] of [
  ['100', /no unit/],
  ['1,500ms', /comma/],
  ['1.000ms', /whole number/],
  ['0.0005s', /whole number/],
  ['-1ms', /not a time/],
  ['3000000s', /over the limit/],
]) {
  test(`${text} is refused`, () => assert.throws(() => parseDuration(text), message));
}
