import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runsOnMusl, unsupportedSystem } from './libc.js';

test('another system gets a clear message', () => {
  assert.equal(unsupportedSystem('linux', 'x64'), undefined);
  assert.match(unsupportedSystem('darwin', 'arm64'), /needs Linux .* this is darwin on arm64/);
  assert.match(unsupportedSystem('linux', 'ppc64'), /this is linux on ppc64/);
});

test('musl is known by its loader', () => {
  assert.equal(runsOnMusl('7f00-7f14 r--p 00000000 00:2e 41 /lib/ld-musl-x86_64.so.1\n'), true);
  assert.equal(runsOnMusl('7f00-7f14 r--p 00000000 00:2e 41 /usr/lib/libc.so.6\n'), false);
});
