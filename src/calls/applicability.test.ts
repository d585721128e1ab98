import assert from 'node:assert/strict';
import { test } from 'node:test';
import { whyNotApplicable } from './applicability.js';

test('a scenario that needs a signed char is skipped on arm64 alone', () => {
  assert.match(whyNotApplicable(['@signed-char'], 20221231, 'arm64').reason, /char is signed/);
  assert.equal(whyNotApplicable(['@signed-char'], 20221231, 'x64'), undefined);
  assert.equal(whyNotApplicable(['@quirk'], 20221231, 'arm64'), undefined);
});
