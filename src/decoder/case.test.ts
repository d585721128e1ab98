import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Terminals } from '../run/terminals.js';
import { applyStty } from '../script/stty.js';
import { kernelObstacle } from './case.js';
import { describedKeys, wholeCase } from './described-keys.js';
import { existenceOfCases } from './pins.js';

test('a key that the kernel takes is skipped, and a gate must list that', () => {
  assert.equal(kernelObstacle('\x03', applyStty('raw')), undefined);
  for (const [bytes, stty] of [
    ['\x03', 'cbreak'],
    ['\x13', 'cbreak'],
    ['\xe9', 'raw istrip'],
  ]) {
    const { why, needsEntry } = kernelObstacle(bytes, applyStty(stty));
    assert.deepEqual([why, needsEntry], ['takenByKernel', true]);
  }
});

test('a key with no name is unsupported, and each way of being wrong is a kind of its own', () => {
  const verdictOn = (...events) =>
    wholeCase({ title: 'kUP', bytes: '\x1b[1;2A', names: ['shift+up'] }).explain([{ events }]);
  assert.equal(verdictOn('unknown').outcome, 'unsupported');
  const wrong = [verdictOn(), verdictOn('up'), verdictOn('down'), verdictOn('escape', '[')];
  assert.deepEqual(new Set(wrong.map(({ outcome }) => outcome)), new Set(['mismatch']));
  assert.equal(new Set(wrong.map(({ kind }) => kind)).size, 4);
});

test("outside keypad mode, the bytes of PuTTY's keypad minus may be named F4", async () => {
  const putty = await new Terminals().describe('putty');
  const namesIn = (keypadOn) =>
    describedKeys(putty, { keypadOn, termios: applyStty('raw'), modes: {} }).find(
      ({ title }) => title === 'kpSUB',
    ).names;
  assert.deepEqual([namesIn(true), namesIn(false)], [['kpsub'], ['kpsub', 'f4']]);
});

test('an entry is stale only on a terminal that was typed at', () => {
  const exists = existenceOfCases([{ id: 'keys: linux kf1', uri: 'keys', topic: 'linux' }], undefined);
  assert.deepEqual(['keys: linux kf1', 'keys: linux kf99', 'keys: vt100 kf99'].map(exists), [
    true,
    false,
    true,
  ]);
});
