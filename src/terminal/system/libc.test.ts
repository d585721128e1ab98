import assert from 'node:assert/strict';
import { test } from 'node:test';
import { unsupportedSystem } from './libc.js';

test('another system gets a clear message', () => {
  assert.equal(unsupportedSystem('linux', 'x64'), undefined);
  assert.match(unsupportedSystem('darwin', 'arm64'), /needs Linux .* this is darwin on arm64/);
  assert.match(unsupportedSystem('linux', 'ppc64'), /this is linux on ppc64/);
});
