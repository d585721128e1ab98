// Every reason for not judging a scenario, of every kind, through the gate.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CALL_REASONS } from '../calls/stored-text.js';
import { DECODER_REASONS } from '../decoders/reasons.js';
import { PROGRAM_REASONS } from '../programs/stored-text.js';
import { KINDS } from '../run/kind.js';
import { ClockLost, judgeOnBestClock } from '../run/real-time.js';
import { Session } from '../run/session.js';
import { DEFAULT_SETTINGS } from '../run/settings.js';
import { exitStatusOf } from '../run/verdict/gate.js';
import { STRICT_FORMAT, unnamedWord } from '../run/verdict/known-failures.js';
import { parseKnownFailures, updateKnownFailures } from '../run/verdict/known-failures-text.js';
import { because, SHARED_REASONS, SKIPPED, verdictsFrom } from '../run/verdict/reasons.js';
import { EDITION } from '../scenario/levels.js';
import { scenarioOf } from './testing/helpers/traces.js';
import '../../steps/compile.js';

const TABLES = {
  shared: SHARED_REASONS,
  calls: CALL_REASONS,
  programs: PROGRAM_REASONS,
  decoders: DECODER_REASONS,
};
/** Another version, dialect or edition. A scenario above the level is never selected. */
const EXCEPTED = ['otherVersion', 'otherDialect', 'noOracle', 'laterEdition'];
const NEVER_LISTED = ['stale', 'missing', 'stopped'];
const TERMS = { clock: 'virtual', unsupported: 'skipped' };
const DECODER_TERMS = { ...TERMS, timeouts: ['xterm/0'], asks: [], unnamed: [] };

const STEPS = {
  calls: ["getch() returns 'a'"],
  programs: ['the command "true" is running'],
  decoders: ['the decoder reports "a"'],
};

/** A run of one scenario that passes, and one with this verdict. */
function runWith(verdict, steps, gate, tags = []) {
  const session = Object.assign(new Session(DEFAULT_SETTINGS), { gate });
  const [good, other] = ['xterm good', 'xterm other'].map((title) => ({
    ...scenarioOf(steps, tags),
    title,
    topic: 'xterm',
  }));
  const results = [
    session.gated(good, { outcome: 'match' }, 'virtual'),
    session.gated(other, verdict, 'virtual'),
  ];
  return { results, status: exitStatusOf({ results, selection: 'all' }) };
}

function fileFor({ results }) {
  const unnamed = results.filter((result) => result.unnamed).map(unnamedWord);
  const text = updateKnownFailures('', 'k', {
    results,
    terms: { ...DECODER_TERMS, unnamed },
    gone: () => false,
  });
  return parseKnownFailures(text, 'k');
}

const plainFile = (format, edition = EDITION) => ({ format, edition, terms: TERMS, entries: new Map() });

for (const [kind, steps] of Object.entries(STEPS)) {
  const reasons = {
    ...TABLES.shared,
    ...TABLES[kind],
    addedTomorrow: [SKIPPED, () => 'nobody has thought of it'],
  };
  for (const [why, [{ outcome }]] of Object.entries(reasons)) {
    if (outcome === 'mismatch') continue;
    const verdict = verdictsFrom(reasons)(why, 'a', ['b']);
    const statusUnder = (gate, tags) => runWith(verdict, steps, gate, tags).status;

    test(`${kind}, ${why}: ${EXCEPTED.includes(why) ? 'excepted' : 'red'} under the strict gate`, () => {
      const expected = Number(!EXCEPTED.includes(why));
      assert.equal(statusUnder({ failUnsupported: true }), expected);
      // A file pins its edition itself, and that takes the place of the recordings'.
      assert.equal(statusUnder({ known: plainFile(STRICT_FORMAT) }), why === 'laterEdition' ? 1 : expected);
      const isNewer = statusUnder({ known: plainFile(STRICT_FORMAT, 1) }, ['@edition-2']);
      assert.equal(isNewer, Number(NEVER_LISTED.includes(why)));
    });

    test(`${kind}, ${why}: ${NEVER_LISTED.includes(why) ? 'no entry excuses it' : 'an entry excuses it, and nothing else'}`, () => {
      const known = fileFor(runWith(verdict, steps, {}));
      assert.equal(statusUnder({ known, failUnsupported: true }), Number(NEVER_LISTED.includes(why)));
      const others = [
        verdictsFrom({ x: [SKIPPED, () => 'another'] })('x'),
        { outcome: 'crash', reason: 'it died' },
      ];
      for (const other of others) assert.equal(runWith(other, steps, { known }).status, 1);
    });

    test(`${kind}, ${why}: a file of format 4 keeps its meaning`, () => {
      const wasRed = NEVER_LISTED.includes(why) || verdict.needsEntry || verdict.unnamed;
      assert.equal(statusUnder({ known: plainFile(4) }), Number(Boolean(wasRed)));
      const isLacking = outcome === 'unsupported' && !verdict.notTheSubject;
      assert.equal(
        statusUnder({ known: plainFile(4), failUnsupported: true }),
        Number(Boolean(wasRed || isLacking)),
      );
    });
  }

  test(`${kind}: a match in real time is not judged where the gate asks for exact time`, () => {
    const verdict = { outcome: 'match', inRealTime: 'it waits past its clock' };
    const gates = [{}, { known: plainFile(STRICT_FORMAT) }, { failUnsupported: true, tolerance: 0 }];
    assert.deepEqual(
      gates.map((gate) => runWith(verdict, steps, gate).status),
      [0, 1, 1],
    );
  });
}

test('every kind is in this test, and no two reasons share a name', () => {
  assert.deepEqual(
    Object.values(STEPS).map((steps) => scenarioOf(steps).kind),
    KINDS.map(({ name }) => name),
  );
  const names = Object.values(TABLES).flatMap(Object.keys);
  assert.equal(new Set(names).size, names.length);
});

const LOST = { cause: 'uses ptrace' };
const BROKEN = { outcome: 'mismatch', reason: 'a stated value is broken' };

for (const [name, soFar, inRealTime, outcome] of [
  [
    'a failure on the exact clock outweighs doubt in real time',
    BROKEN,
    because('needsVirtualClock'),
    'mismatch',
  ],
  ['a match so far proves nothing', { outcome: 'match' }, because('needsVirtualClock'), 'skipped'],
  ['real time has the last word where it can judge', { outcome: 'match' }, BROKEN, 'mismatch'],
])
  test(name, async () => {
    const verdict = await judgeOnBestClock(async (clock) => {
      if (clock === 'best') throw new ClockLost('subject', LOST, soFar);
      return inRealTime;
    });
    assert.deepEqual([verdict.outcome, verdict.inRealTime], [outcome, 'the subject uses ptrace']);
  });
