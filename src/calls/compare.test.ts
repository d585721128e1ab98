// From traces of calls to verdicts.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { noCapability, scenarioOf, sideOf } from '../dev/testing/helpers/traces.js';
import { failuresOf } from '../run/verdict/difference-text.js';
import { causeOf } from '../scenario/failure.js';
import { compare } from './compare.js';

const READ = { returns: "'a'", after: 10, termios: '-echo', modes: 'keypad=off meta=unset mouse=off' };
const LOOKS = [{ cursor: '0, 0', text: '24 rows, blank' }, { screen: 'cursor at 0, 0, blank' }];
const CRASH = { failure: causeOf('exit', { status: 0, signal: 'SIGSEGV' }) };
const ANY = 'the program calls getch()';

/** A side is what its read gave, then its closing looks, and then other fields of the side. */
function verdictOn(steps, [read, looks, more] = [], [ownRead, ownLooks, ownMore] = [], statedOnly = false) {
  const { script } = scenarioOf([steps].flat());
  const sideFor = (name, fields, closing = LOOKS, options) => {
    const calls = script.actions.slice(0, script.stated).map(({ type }) => (type === 'call' ? fields : {}));
    return sideOf(name, script, [...calls, ...closing], options);
  };
  const sides = [
    sideFor('oracle', { ...READ, ...read }, looks, more),
    sideFor('subject', { ...READ, ...ownRead }, ownLooks, ownMore),
  ];
  return compare(script, sides, noCapability, statedOnly);
}

/** The last column is as known-failure files hold it. */
// prettier-ignore
for (const [name, steps, reference, subject, outcome, ...lines] of [
  ['equal traces', ANY, [], [], 'match'],
  ['another key', ANY, [], [{ returns: 'KEY_UP' }], 'mismatch', "step 1: getch() returns KEY_UP and not 'a'"],
  ['a read that blocks', ANY, [], [{ returns: 'blocks', after: 99 }], 'mismatch', "step 1: getch() blocks, and does not return 'a'"],
  ['two reads that block for different times', ANY, [{ returns: 'blocks' }], [{ returns: 'blocks', after: 99 }], 'match'],
  ['a late read', ANY, [], [{ after: 13 }], 'mismatch', 'step 1: getch() ends 3ms late'],
  ['a read within the tolerance', ANY, [], [{ after: 13 }, LOOKS, { tolerance: 3 }], 'match'],
  ['a read past the tolerance', ANY, [], [{ after: 6 }, LOOKS, { tolerance: 3 }], 'mismatch', 'step 1: getch() ends 4ms early'],
  ['other modes', ANY, [], [{ termios: '-icanon min 2' }], 'mismatch', 'step 1: getch() leaves the terminal with -icanon min 2, not -echo'],
  ['an effect that is not declared', ANY, [], [{ termios: 'fresh' }, LOOKS, { observes: [] }], 'match'],
  ['another screen', ANY, [], [{}, [LOOKS[0], { screen: 'cursor at 0, 1, 0:"a"' }]], 'mismatch', `step 1: the screen's text is 0:"a" and not blank, with the cursor at 0, 1`],
  ['wide text that the subject cannot read back', ANY, [{}, [{ ...LOOKS[0], text: '24 rows, 0:"é"' }, LOOKS[1]]], [{}, LOOKS, { readsOnlyAscii: true }], 'match'],
  ['a stated key', "getch() returns 'a' after 10ms", [], [], 'match'],
  ['a broken statement', "getch() returns 'a'", [], [{ returns: 'ERR' }], 'mismatch', "step 1: getch() returns ERR and not 'a'"],
  ['another allowed answer', "getch() returns 'a' or 'b'", [], [{ returns: "'b'", after: 0 }], 'match'],
  ['stated modes among others', [ANY, `the terminal's modes include "-echo icanon"`], [], [], 'match'],
  ['a stated switch', [ANY, "the terminal's keypad mode is off"], [], [{ modes: 'keypad=on meta=unset mouse=off' }], 'mismatch', 'step 2: getch() leaves the terminal with keypad=on, not keypad=off'],
  ['a stated silence', [ANY, 'the bell rang 0 times'], [], [{ bells: 1 }], 'mismatch', 'step 2: getch() leaves the number of bells as 1 and not none'],
  ['a crash', ANY, [], [{}, [], CRASH], 'crash', 'step 1: the program was killed by SIGSEGV at getch()'],
  ['a hang', ANY, [], [{}, [], { failure: causeOf('notReading') }], 'hang', 'step 1: the program hangs at getch()'],
  ['a crash of the reference', ANY, [{}, [], CRASH], [], 'error', 'step 1: the program was killed by SIGSEGV at getch()'],
])
  test(`${name}: ${outcome}`, () => {
    const verdict = verdictOn(steps, reference, subject);
    assert.equal(verdict.outcome, outcome);
    if (outcome !== 'match') assert.deepEqual(failuresOf(verdict, 'virtual'), lines);
  });

test("a statement that the reference breaks is not the subject's failure", () =>
  assert.equal(verdictOn("getch() returns 'b'").notTheSubject, true));

test('a level compares stated values and crashes, and nothing else', () => {
  const outcomes = [[{ after: 0 }], [{ returns: 'ERR' }], [{}, [], CRASH]].map(
    (subject) => verdictOn("getch() returns 'a'", [], subject, true).outcome,
  );
  assert.deepEqual(outcomes, ['match', 'mismatch', 'crash']);
});
