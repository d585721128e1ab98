import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Terminals } from '../run/terminals.js';
import { namesOfKey } from './key-names.js';

const { terminfo } = await new Terminals().describe('xterm-256color');

test('a function key with modifiers may be named after any key that it is made of', () => {
  assert.deepEqual(namesOfKey('kf13', terminfo), ['f13', 'shift+f1']);
  assert.deepEqual(namesOfKey('kf37', terminfo), ['f37', 'ctrl+shift+f1', 'ctrl+f13', 'shift+f25']);
});
