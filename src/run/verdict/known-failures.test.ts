import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decide } from './gate.js';
import { parseKnownFailures, updateKnownFailures } from './known-failures-text.js';

const TEXT =
  '# mine\nscenario: a: fixed\nreason: old\n\nscenario: a: still\nreason: my words\n\nscenario: b: not run\nreason: later\n';
const failed = (id, outcome = 'mismatch', more = {}) => ({
  id,
  outcome,
  status: 'failed',
  reason: 'it differs',
  ...more,
});

test('an update adds and removes entries, and keeps what a person wrote', () => {
  const results = [
    { id: 'a: fixed', outcome: 'match', status: 'passed' },
    failed('a: still'),
    failed('a: new', 'crash'),
    failed('a: old', 'stale'),
  ];
  const terms = {
    calls: ['getch'],
    observes: [],
    dialects: [],
    starts: [],
    without: [],
    against: 'ncurses',
    clock: 'virtual',
  };
  Object.assign(terms, { tolerance: 0, margin: 0, level: 'all', unsupported: 'skipped' });
  const update = (text) => updateKnownFailures(text, 'k', { results, terms, gone: () => false });
  assert.deepEqual(update(TEXT).split('\n\n').slice(1), [
    'scenario: a: still\nfails: mismatch: it differs\nreason: my words',
    'scenario: b: not run\nfails: in any way\nreason: later',
    'scenario: a: new\nfails: crash: it differs\nreason: not looked into yet\n',
  ]);
  assert.match(update(TEXT), /^# mine\nformat: 5\n/);
  assert.deepEqual(parseKnownFailures(update(TEXT), 'k').terms, terms);
  assert.equal(update(update(TEXT)), update(TEXT));
});

test("an entry excuses only the subject's own failures", () => {
  const status = (result) =>
    decide(result, { edition: 1, clock: 'virtual' }, { known: parseKnownFailures(TEXT, 'k') }).status;
  assert.equal(status(failed('a: still', 'hang')), 'skipped');
  assert.equal(status(failed('a: still', 'stale')), 'failed');
  assert.equal(status(failed('a: still', 'mismatch', { notTheSubject: true })), 'failed');
});

for (const [text, message] of [
  ['scenario: a: b', /k:1: this scenario has no reason/],
  ['reason: why', /k:1: .* needs a "scenario:" line/],
  [`${TEXT}scenario: a: still`, /k:10: .* already listed on line 5/],
  ['format: 6', /upgrade/],
  ['format: 2', /"edition:" line is gone/],
  ['\n<<<<<<< HEAD', /k:2: expected/],
]) {
  test(`a file is refused with ${message}`, () =>
    assert.throws(() => parseKnownFailures(text, 'k'), message));
}
