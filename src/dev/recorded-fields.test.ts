// Whatever a recording holds is compared: a change to any field of an observation is red.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compare } from '../calls/compare.js';
import { compareCommand } from '../programs/compare.js';
import { FACETS } from '../scenario/facets.js';
import { CALLS, PROGRAM } from './testing/helpers/samples.js';
import { changed, noCapability, scenarioOf, sideOf } from './testing/helpers/traces.js';

const KINDS = [
  ['calls', CALLS, 1, compare],
  ['a whole program', PROGRAM, 3, compareCommand],
];

for (const [kind, { start, steps, observed, changes }, format, comparison] of KINDS) {
  // Without its stated values, so that only the recording can notice a change.
  const script = { ...scenarioOf([...start, ...steps]).script, expectations: [] };
  const outcomeOf = (...traces) =>
    comparison(
      script,
      traces.map((lines, i) => sideOf(['recording', 'subject'][i], script, lines, { format })),
      noCapability,
    ).outcome;

  test(`${kind}: the same trace matches`, () => assert.equal(outcomeOf(observed, observed), 'match'));

  for (const [index, fields] of changes) {
    test(`${kind}: ${JSON.stringify(fields)} at action ${index} is red`, () => {
      const other = changed(observed, index, fields);
      assert.deepEqual([outcomeOf(observed, other), outcomeOf(other, observed)], ['mismatch', 'mismatch']);
    });
  }
}

test('the changes cover every facet, so a new one needs a row', () => {
  const covered = KINDS.flatMap(([, { changes }]) => changes.flatMap(([, fields]) => Object.keys(fields)));
  assert.deepEqual([...new Set(covered)].sort(), FACETS.toSorted());
});
