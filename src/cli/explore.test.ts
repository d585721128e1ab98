import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Generator } from '../calls/explore/generator.js';
import { expectRun, folderWith, slowTest, snapshot } from '../dev/testing/helpers/cli.js';
import { cPort } from '../dev/testing/helpers/ports.js';
import { Terminals } from '../run/terminals.js';
import { describeAction } from '../scenario/script.js';

slowTest('the library matches on generated scenarios', async () => {
  await expectRun(['explore', '--seed', '1', '--count', '300'], 0, /^\d{3} passed, 0 failed/, {
    cwd: folderWith(),
  });
});

slowTest(
  'a fault behind a mode change and a split key shrinks to under ten steps, the same way each time',
  async () => {
    const found = [];
    for (const parallel of ['1', '2']) {
      const cwd = folderWith();
      await expectRun(
        ['explore', '--count', '400', '--fault', 'raw-forgets-split-keys', '--parallel', parallel],
        1,
        undefined,
        { cwd },
      );
      found.push(snapshot(join(cwd, 'differences')));
    }
    assert.deepEqual(found[0], found[1]);
    for (const text of Object.values(found[0])) {
      assert.ok(text.match(/^ {4}/gm).length < 10, text);
      assert.match(text, /\braw\(\)/);
    }
  },
);

for (const fault of [
  ...[
    'backspace-is-del',
    'resize-is-err',
    'timeout-3ms-late',
    'escdelay-starts-at-300',
    'nonl-ignored',
    'noecho-ignored',
  ],
  ...['raw-is-cbreak', 'getnstr-keeps-newline', 'ungetch-keeps-a-byte', 'mouse-counts-from-one'],
]) {
  slowTest(`${fault} is found, and its file fails on it and passes on the library`, async () => {
    const cwd = folderWith();
    await expectRun(['explore', '--count', '2000', '--fail-fast', '--fault', fault], 1, undefined, { cwd });
    await expectRun(['run', 'differences', '--fault', fault], 1, '0 passed, 1 failed', { cwd });
    await expectRun(['run', 'differences'], 0, '1 passed, 0 failed', { cwd });
  });
}

slowTest('it can be kept to chosen calls and events', async () => {
  const run = [
    'explore',
    '--count',
    '100',
    '--fault',
    'resize-is-err,nonl-ignored',
    '--fail-fast',
    '--calls',
  ];
  await expectRun([...run, 'getch,keypad,timeout', '--events', 'text,key'], 0, '100 passed, 0 failed', {
    cwd: folderWith(),
  });
  await expectRun([...run, 'getch', '--events', 'resize'], 1, undefined, { cwd: folderWith() });
  assert.match((await expectRun([...run, 'getch', '--events', 'mous'], 2)).stderr, /nearest is "mouse"/);
});

slowTest('a subject that observes no signals is sent none', async () => {
  const generator = await Generator.create(
    1,
    { functions: ['getch'], events: ['text', 'key'], starts: [], locales: [] },
    new Terminals(),
  );
  const steps = Array.from({ length: 300 }, (_, index) =>
    generator.script(index).actions.map(describeAction),
  ).flat();
  assert.doesNotMatch(steps.join('\n'), /receives|hangs up|\\x(?:03|1a|1c)/);
  const subject = ['--subject', await cPort('poll')];
  assert.match(
    (await expectRun(['explore', ...subject, '--events', 'signal'], 2)).stderr,
    /observes no signals/,
  );
});
