import assert from 'node:assert/strict';
import { test } from 'node:test';
import { narrowedTo, requiredStepsOf } from '../../calls/causes/required-steps.js';
import { ScriptBuilder } from '../../scenario/builder.js';
import { draftOf, textOf } from '../../scenario/shrink/drafts.js';
import { shrink } from '../../scenario/shrink/shrink.js';
import { EDITS } from './simpler.js';

function draft(calls, typed, read) {
  const script = new ScriptBuilder();
  script.calls(calls);
  script.send(typed);
  script.calls(read);
  return draftOf(script.finish());
}

const LONG = draft('raw(); nonl(); timeout(50); w = newwin(2, 9, 0, 0)', 'abc\rdef', 'mvwget_wch(w, 0, 1)');
const needsReturn = async (one) => /nonl[^]*\\r[^]*get/.test(textOf(one));

test('a scenario shrinks to what its failure needs, in its plainest calls', async () => {
  assert.equal(
    textOf(await shrink(LONG, needsReturn, 200, EDITS)),
    'cbreak()\nnonl()\nthe terminal sends "\\r"\ngetch()',
  );
});

test('no draft is offered twice, and no more than are allowed', async () => {
  const offered = [];
  await shrink(LONG, async (one) => void offered.push(textOf(one)), 5, EDITS);
  assert.deepEqual([offered.length, new Set(offered).size], [5, 5]);
});

test("a scenario is narrowed to another's required steps, if it has them", () => {
  const model = draft('nonl()', '\r', 'getch()');
  assert.deepEqual([...requiredStepsOf(narrowedTo(model, LONG))].sort(), [...requiredStepsOf(model)].sort());
  assert.equal(narrowedTo(model, draft('raw()', '\r', 'getch()')), undefined);
});
