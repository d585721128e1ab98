import assert from 'node:assert/strict';
import { test } from 'node:test';
import { wrongVersion } from './applicability.js';

test('a scenario that needs a signed char is skipped on arm64 alone', () => {
  assert.match(wrongVersion(['@signed-char'], 20221231, 'arm64'), /char is signed/);
  assert.equal(wrongVersion(['@signed-char'], 20221231, 'x64'), undefined);
  assert.equal(wrongVersion(['@quirk'], 20221231, 'arm64'), undefined);
});
