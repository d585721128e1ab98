import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Terminals } from '../../run/terminals.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import { functionsCalled } from '../../scenario/script.js';
import { Generator } from './generator.js';
import { EVENT_KINDS } from './sketch.js';

const generator = (seed, functions) =>
  Generator.create(seed, { functions, events: EVENT_KINDS, starts: [], locales: [] }, new Terminals());

test('a scenario depends on its seed and its index alone', async () => {
  const [first, again, other] = await Promise.all(
    [1, 1, 2].map((seed) => generator(seed, [...FUNCTIONS.keys()])),
  );
  first.script(3);
  assert.deepEqual(first.script(7), again.script(7));
  assert.notDeepEqual(first.script(7), other.script(7));
});

test('a function needs only its row to be generated, and only chosen functions are', async () => {
  const chosen = await generator(1, ['getch', 'wscrl']);
  const called = Array.from({ length: 50 }, (_, index) => functionsCalled(chosen.script(index)));
  assert.deepEqual([...new Set(called.flat())].sort(), ['getch', 'wscrl']);
});
