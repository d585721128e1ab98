// From the results of a run to its exit status.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { exitStatusOf } from '../run/verdict/gate.js';
import { buildReport } from './report.js';

const ABOUT = { subject: 's', reference: 'r', clock: 'virtual', uncompared: [], selection: 'all' };

for (const [outcomes, status, about] of [
  ['match passed', 0],
  ['match passed, mismatch failed', 1],
  ['match passed, mismatch skipped', 0],
  ['match failed', 1],
  ['crash failed', 1],
  ['match passed, missing failed', 1],
  ['match passed, skipped skipped', 0],
  ['match passed, skipped failed', 1],
  ['match passed, error failed', 2],
  ['skipped skipped, unsupported skipped', 2],
  ['skipped skipped', 0, { shard: { index: 1, total: 2 } }],
])
  test(`${outcomes}${about ? ', in one shard of two' : ''}: ${status}`, () => {
    const results = outcomes.split(', ').map((pair, line) => {
      const [outcome, own] = pair.split(' ');
      return {
        id: `a.feature: ${line}`,
        uri: 'a.feature',
        line,
        topic: 'a',
        functions: [],
        outcome,
        status: own,
      };
    });
    assert.equal(exitStatusOf(buildReport({ ...ABOUT, ...about }, results)), status);
  });
