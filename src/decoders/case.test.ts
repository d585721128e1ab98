import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TerminalModes } from '../engine/screen/terminal-modes.js';
import { Terminals } from '../run/terminals.js';
import { applyStty } from '../scenario/stty.js';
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

async function namesOfKeyAt(terminal, capability, { keypadOn = true, switches = [] } = {}) {
  const modes = new TerminalModes('xterm');
  modes.apply('?h', switches);
  const keys = describedKeys(await new Terminals().describe(terminal), {
    keypadOn,
    termios: applyStty('raw'),
    modes,
  });
  return keys.find(({ title }) => title === capability).names;
}

test("outside keypad mode, the bytes of PuTTY's keypad minus may be named F4", async () => {
  assert.deepEqual(await namesOfKeyAt('putty', 'kpSUB'), ['kpsub']);
  assert.deepEqual(await namesOfKeyAt('putty', 'kpSUB', { keypadOn: false }), ['kpsub', 'f4']);
});

test("a VT220's Help and Do are F15 and F16 too, and its Backspace is Ctrl-H", async () => {
  const names = await Promise.all(['khlp', 'krdo', 'kbs'].map((key) => namesOfKeyAt('vt220', key)));
  assert.deepEqual(names, [
    ['help', 'f15'],
    ['redo', 'f16'],
    ['backspace', 'ctrl+h'],
  ]);
});

test("what rxvt's description calls Ctrl-Shift-Left is Left by its manual", async () => {
  assert.deepEqual(await namesOfKeyAt('rxvt', 'kLFT6'), ['ctrl+shift+left', 'left']);
  assert.deepEqual(await namesOfKeyAt('xterm', 'kLFT6'), ['ctrl+shift+left']);
});

test('only a decoder that asks for the focus must name it', async () => {
  assert.deepEqual(await namesOfKeyAt('wezterm', 'kxIN'), ['focusin', '']);
  assert.deepEqual(await namesOfKeyAt('wezterm', 'kxIN', { switches: [1004] }), ['focusin']);
});

test('an entry is stale only on a terminal that was typed at', () => {
  const exists = existenceOfCases([{ id: 'keys: linux kf1', uri: 'keys', topic: 'linux' }], undefined);
  assert.deepEqual(['keys: linux kf1', 'keys: linux kf99', 'keys: vt100 kf99'].map(exists), [
    true,
    false,
    true,
  ]);
});
