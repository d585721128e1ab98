import assert from 'node:assert/strict';
import { test } from 'node:test';
import { keepsHiddenClock } from './hidden-clock.js';

const ending = (script, after) => ({ observations: script.actions.map(() => ({ facets: { after } })) });
const isFound = (supervised) =>
  keepsHiddenClock(['getch', 'cbreak'], async (script, clock) =>
    clock === 'real' ? ending(script, '300') : supervised(script),
  );

test('a read that is wrong only under the supervisor shows a hidden clock', async () => {
  assert.equal(await isFound((script) => ending(script, '0')), true);
  assert.equal(await isFound((script) => ({ ...ending(script), failure: { kind: 'hang' } })), true);
  assert.equal(await isFound((script) => ending(script, '300')), false);
});

test('a stall at the start, a crash or a failure at the end shows no hidden clock', async () => {
  assert.equal(await isFound((script) => ({ ...ending(script), failure: { kind: 'crash' } })), false);
  assert.equal(await isFound(() => ({ observations: [], failure: { kind: 'hang' } })), false);
  const atEnd = { kind: 'crash', atEnd: true };
  assert.equal(await isFound((script) => ({ ...ending(script, '300'), failure: atEnd })), false);
});
