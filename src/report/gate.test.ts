// The gate's laws, over generated runs, known failures, levels, editions and shards.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { SEEDED } from '../dev/testing/helpers/cli.js';
import { decide, exitStatusOf } from '../run/verdict/gate.js';
import { parseKnownFailures, updateKnownFailures } from '../run/verdict/known-failures-text.js';
import { wasJudged } from '../run/verdict/result.js';
import { failuresOfFile, failureToStart } from '../run/verdict/run-failures.js';
import { EDITION, LEVEL_LIMITS, LEVELS } from '../scenario/levels.js';
import { mergeReports } from './merging.js';
import { buildReport } from './report.js';

const gives = (got) => ({
  outcome: 'mismatch',
  reason: 'getch() differs',
  kind: `getch ${got}`,
  differences: [{ step: 0, action: 'getch()', facet: 'returns', expected: '1', got, stated: true }],
});
/** How a subject may do in a scenario, from best to worst. */
const WAYS = [
  { outcome: 'match' },
  { outcome: 'match', inRealTime: 'it waits past its clock' },
  gives('2'),
  gives('3'),
  { outcome: 'hang', reason: 'it fell silent' },
  { outcome: 'crash', reason: 'it was killed by SIGSEGV' },
  { outcome: 'skipped', why: 'tooClose', reason: 'an event is too close', notTheSubject: true },
  { outcome: 'unsupported', reason: 'it cannot load this terminal', needsEntry: true },
  { outcome: 'unsupported', reason: 'it lacks the call', lacks: ['the call'] },
];
const LACKS_CALL = WAYS.length - 1;
const MISSING = { outcome: 'crash', reason: 'it exited with status 127', neverStarted: true };

const anyRun = fc.record({
  scenarios: fc.array(
    fc.record({
      way: fc.oneof(fc.constant(0), fc.nat(LACKS_CALL)),
      level: fc.constantFrom(...LEVELS),
      edition: fc.integer({ min: 1, max: EDITION }),
    }),
    { minLength: 1, maxLength: 6 },
  ),
  level: fc.constantFrom(...LEVEL_LIMITS),
  tolerance: fc.constantFrom(0, 20),
  failUnsupported: fc.boolean(),
});

const inScope = ({ level }, run) => LEVELS.indexOf(level) <= LEVEL_LIMITS.indexOf(run.level);
const idOf = (index) => `a.feature: scenario ${index}`;

const termsOf = ({ scenarios, level, tolerance, failUnsupported, isMissing }) =>
  isMissing
    ? undefined
    : {
        calls: scenarios.flatMap(({ way }, index) => (way === LACKS_CALL ? [] : `call${index}`)),
        ...{ observes: [], dialects: [], starts: [], without: [], against: 'ncurses', clock: 'virtual' },
        ...{ tolerance, margin: 0, level, unsupported: failUnsupported ? 'fails' : 'skipped' },
      };

function reportOn(run, text, shard) {
  const known = text === undefined ? undefined : parseKnownFailures(text, 'known');
  const selected = [...run.scenarios.entries()].filter(([, scenario]) => inScope(scenario, run));
  const results = selected
    .filter((_, place) => !shard || place % shard.total === shard.index - 1)
    .map(([index, { way, level, edition }]) => {
      const verdict = run.isMissing ? MISSING : WAYS[way];
      const place = { id: idOf(index), uri: 'a.feature', line: index + 1, topic: 'a', functions: ['getch'] };
      return decide(
        { ...place, level, ...verdict },
        { edition, clock: 'virtual' },
        { known, failUnsupported: run.failUnsupported },
      );
    });
  const terms = termsOf(run);
  const about = { subject: 's', reference: 'r', clock: 'virtual', uncompared: [], selection: 'all' };
  return buildReport({ ...about, terms, shard, selected: selected.length }, [
    ...results,
    ...failuresOfFile({ known, uri: 'known', terms, exists: () => true }),
    ...failureToStart(results),
  ]);
}

const isGreen = (run, text) => exitStatusOf(reportOn(run, text)) === 0;
const fileFor = (run, text = '') =>
  updateKnownFailures(text, 'known', {
    results: reportOn(run).results,
    terms: termsOf(run),
    gone: () => false,
  });

/** A run that plays nothing is never green. */
const playable = anyRun.filter((run) =>
  run.scenarios.some((one) => inScope(one, run) && one.way !== 1 && wasJudged(WAYS[one.way])),
);
const anyWorsening = fc.oneof(
  { weight: 6, arbitrary: fc.record({ place: fc.nat(), by: fc.integer({ min: 1, max: LACKS_CALL }) }) },
  fc.constantFrom({ tolerance: 40 }, { level: 'standard' }, { failUnsupported: false }, { isMissing: true }),
);

function worsened(run, change) {
  if (!change.by) return { ...run, ...change };
  const scenarios = run.scenarios.map((one, index) =>
    index === change.place % run.scenarios.length
      ? { ...one, way: Math.min(one.way + change.by, LACKS_CALL) }
      : one,
  );
  return { ...run, scenarios };
}

test('a file that was just written passes, whatever it held before', () => {
  const holds = (run, earlier) => isGreen(run, fileFor(run, fileFor(earlier)));
  fc.assert(fc.property(playable, playable, holds), SEEDED);
});

test('any loss in a scenario that a file covers, or in its terms, is red', () => {
  const holds = (run, change) => {
    const worse = worsened(run, change);
    const hasLost =
      JSON.stringify(termsOf(worse)) !== JSON.stringify(termsOf(run)) ||
      run.scenarios.some((one, index) => inScope(one, run) && one.way !== worse.scenarios[index].way);
    return isGreen(worse, fileFor(run)) === !hasLost;
  };
  fc.assert(fc.property(playable, anyWorsening, holds), { ...SEEDED, numRuns: 1000 });
});

test('making the subject worse never turns red to green, under a file of any edition', () => {
  const holds = (run, edition, changes) => {
    const text = fileFor(run).replace(/^edition: .*/m, `edition: ${edition}`);
    let wasRed = false;
    for (const change of changes) {
      const isRed = !isGreen((run = worsened(run, change)), text);
      if ((wasRed || run.isMissing) && !isRed) return false;
      wasRed = isRed;
    }
    return true;
  };
  const anyEdition = fc.integer({ min: 1, max: EDITION });
  fc.assert(fc.property(playable, anyEdition, fc.array(anyWorsening, { maxLength: 4 }), holds), SEEDED);
});

test('a file with no entry excuses nothing', () => {
  const holds = (run, text) => isGreen(run, text) === isGreen(run, undefined);
  fc.assert(fc.property(anyRun, fc.constantFrom('', '# none left\n', 'format: 1\n'), holds), SEEDED);
});

test('merged shards equal the whole', () => {
  const holds = (run, change, shards) => {
    const [worse, text] = [worsened(run, change), fileFor(run)];
    const whole = reportOn(worse, text);
    fc.pre(whole.selected >= shards && !worse.isMissing);
    const parts = Array.from({ length: shards }, (_, i) => [
      `${i}.json`,
      reportOn(worse, text, { index: shards - i, total: shards }),
    ]);
    assert.deepEqual(mergeReports(parts), whole);
  };
  fc.assert(fc.property(playable, anyWorsening, fc.integer({ min: 2, max: 3 }), holds), SEEDED);
});
