// From traces of a whole program to verdicts.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pictureOf } from '../dev/testing/helpers/samples.js';
import { noCapability, scenarioOf, sideOf } from '../dev/testing/helpers/traces.js';
import { failuresOf } from '../run/verdict/difference-text.js';
import { causeOf } from '../scenario/failure.js';
import { compareCommand } from './compare.js';

const LOOK = { termios: '-echo', modes: 'keypad=off meta=unset mouse=off', exit: 'has not exited' };
const ANY = 'the command has not exited';

/** `subject` and `reference` are what each look holds besides the usual. */
function verdictOn(step, subject, reference, failure) {
  const { script } = scenarioOf(['the command "editor" is running', step]);
  const sideFor = (name, fields, more) => {
    const observed = script.actions.map(({ type }) =>
      type === 'file' ? { file: '"x"' } : { ...LOOK, picture: pictureOf(), ...fields },
    );
    return sideOf(name, script, observed, { format: 2, ...more });
  };
  const sides = [reference && sideFor('recording', reference), sideFor('subject', subject, { failure })];
  return compareCommand(script, sides.filter(Boolean), noCapability);
}

/** The second column is as known-failure files hold it. */
// prettier-ignore
for (const [step, line] of [
  ['the screen shows "ab"'],
  ['the screen shows "x" or "b"'],
  ['the screen shows "x"', 'look at the screen (expected: shows "x"; got: does not show it)'],
  ['the screen does not show "b"', 'look at the screen (expected: does not show "b"; got: shows it in row 0)'],
  ['the screen comes to show "x"', 'look for "x" (expected: shows "x"; got: does not show it)'],
  ['screen row 0 shows "ab"'],
  ['screen row 0 shows "a"', 'look at the screen (expected: "a"; got: "ab")'],
  ['screen row 5 shows "a"', 'look at the screen (expected: "a"; got: no such row)'],
  ["the screen's cursor is at 0, 2"],
  ["the screen's cursor is at 1, 2", 'look at the screen (expected: at 1, 2; got: at 0, 2)'],
  ['the screen at 0, 0 is "bold"'],
  ['the screen at 0, 0 is "plain"', 'look at the screen (expected: plain; got: bold)'],
  ['the screen at 9, 0 is "plain"', 'look at the screen (expected: plain; got: outside the screen)'],
  ['the command has exited with 0', 'how it has ended is has not exited and not exited with status 0'],
  [`the terminal's modes include "echo"`, 'leaves the terminal with -echo, not echo'],
  ['the file "f" holds "x"'],
  ['the file "f" holds "y"', 'the file is "x" and not "y"'],
])
  test(`${step}: ${line ? 'broken' : 'holds'}`, () => {
    const verdict = verdictOn(step, {});
    assert.equal(verdict.outcome, line ? 'mismatch' : 'match');
    if (line) assert.equal(failuresOf(verdict, 'virtual')[0], `step 2: ${line}`);
  });

for (const [name, picture, outcome, isCosmetic] of [
  ['the same screen', pictureOf(), 'match'],
  ['a colour on a blank, which cannot be seen', pictureOf(undefined, '0-0 bold, 3-3 fg=1'), 'match'],
  ['a cell that may vary', pictureOf('a░  ', '0-0 bold, 1-1 varying'), 'match'],
  ['other text', pictureOf('ac  '), 'mismatch'],
  ['another attribute', pictureOf(undefined, '0-0 dim'), 'mismatch', true],
  ['another cursor', pictureOf(undefined, undefined, 'hidden'), 'mismatch', true],
])
  test(`${name}: ${outcome}`, () => {
    const verdict = verdictOn(ANY, { picture }, {});
    assert.deepEqual([verdict.outcome, verdict.isCosmetic], [outcome, isCosmetic]);
  });

test('a crash is the outcome, even behind another difference', () => {
  const crash = causeOf('exit', { status: 0, signal: 'SIGSEGV' });
  assert.equal(verdictOn(ANY, { picture: pictureOf('ac  ') }, {}, crash).outcome, 'crash');
});

test("a statement that the reference breaks is not the subject's failure", () =>
  assert.equal(verdictOn(ANY, {}, { exit: 'exited with status 1' }).notTheSubject, true));
