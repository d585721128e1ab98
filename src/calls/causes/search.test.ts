// Causes are judged on subjects whose bugs are known, because they were seeded.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { reportWith, scenariosFor, scorePort } from '../../dev/cause-scores.js';
import {
  expectRun,
  feature,
  folderWith,
  nodeCommand,
  OBSERVED,
  slowTest,
} from '../../dev/testing/helpers/cli.js';

async function reportOf(cwd, name, args, status = 1) {
  const { stdout } = await expectRun([...args, '--report', `${name}.json`], status, undefined, { cwd });
  return { stdout, ...JSON.parse(readFileSync(join(cwd, `${name}.json`), 'utf8')) };
}

slowTest('behind a widespread fault, each other fault has one or two causes of its own', async () => {
  const others = ['flushinp-ignored', 'getnstr-one-short', 'timeout-3ms-late', 'nonl-ignored'];
  for (const widespread of ['keys-come-late', 'cbreak-is-raw'])
    for (const { level, own } of await scorePort(
      [widespread, ...others],
      ['documented', 'all'],
      OBSERVED,
      'queue.feature',
      'timeouts.feature',
      'editing.feature',
      'input-modes.feature',
    ))
      for (const [fault, titles] of own)
        assert.ok(titles.length === 1 || titles.length === 2, `${fault} at ${level}: ${titles.join('\n')}`);
});

slowTest('a single fault is one cause, whichever kind of change imitates it', async () => {
  const faults = [
    'enter-is-newline',
    'mouse-counts-from-one',
    'keyok-stays-off',
    'ungetch-keeps-a-byte',
    'mousemask-takes-all',
    'resizeterm-queues-nothing',
    'nul-is-dropped',
    'newline-comes-twice',
    'own-handler-ignored',
    'get_wch-keeps-16-bits',
  ];
  for (const fault of faults) {
    const { causes } = await reportWith([fault], 'replay', ...scenariosFor(fault));
    assert.equal(causes.length, 1, causes.map(({ title }) => title).join('\n'));
  }
});

slowTest('a change is believed though another bug undoes it in some scenarios', async () => {
  const { causes } = await reportWith(['own-handler-ignored', 'resize-is-err'], 'replay');
  assert.deepEqual(causes.map(({ title }) => title.replace(/.*?as if /, '')).sort(), [
    'getch() returned ERR for every KEY_RESIZE, when the terminal is resized',
    'it ignored that the program has its own SIGWINCH handler, when the terminal is resized',
  ]);
});

slowTest('a bug that only ever shows behind another has a cause of its own', async () => {
  const steps = [
    'the program calls cbreak(); noecho(); nonl(); timeout(100)',
    'the terminal sends "\\r"',
    'getch() returns 13',
    'getch() returns ERR after 100ms',
  ];
  const cwd = folderWith({ 'a.feature': feature({ both: steps }) });
  const run = ['run', 'a.feature', '--fault', 'nonl-ignored,timeout-3ms-late'];
  const { causes } = await reportOf(cwd, 'r', run);
  assert.deepEqual(causes.map(({ hidden }) => Boolean(hidden)).sort(), [false, true]);
  assert.match(causes.find(({ hidden }) => hidden).title, /after 103 ms and not 100 ms/);
  for (const { example } of causes) {
    writeFileSync(join(cwd, 'example.feature'), example);
    await expectRun(['run', 'example.feature'], 0, '1 passed, 0 failed', { cwd });
    await expectRun(['run', 'example.feature', ...run.slice(2)], 1, '0 passed, 1 failed', { cwd });
  }
});

test('a call with no effect is one cause, wherever it shows', async () => {
  const cwd = folderWith({
    'a.feature': feature({
      flushed: [
        'the program calls cbreak(); noecho(); noqiflush()',
        'the terminal sends "a\\x03b"',
        "getch() returns 'a'",
      ],
      modes: ['the program calls noqiflush()', `the terminal's modes include "noflsh"`],
    }),
  });
  const { causes } = await reportOf(cwd, 'r', ['run', 'a.feature', '--fault', 'noqiflush-ignored']);
  assert.deepEqual(
    causes.map(({ scenarios }) => scenarios.length),
    [2],
  );
  const one = await reportOf(cwd, 'r', [
    'run',
    'a.feature',
    '--name',
    'flushed',
    '--fault',
    'noqiflush-ignored',
  ]);
  assert.equal(one.causes[0].id, causes[0].id);
  assert.match(one.causes[0].title, /as if noqiflush\(\) did nothing/);
});

slowTest('an example names the handler that it needs', async () => {
  const steps = [
    'the program calls cbreak()',
    'the terminal sends "\\x03" after 50ms',
    'getch() returns ERR',
  ];
  const cwd = folderWith({ 'a.feature': feature({ interrupted: steps }) });
  const port = nodeCommand('src/dev/testing/ports/deaf-to-interrupts.js');
  const { causes } = await reportOf(cwd, 'r', ['run', 'a.feature', '--subject', port]);
  assert.match(causes[0].example, /Given the program has a handler for SIGINT/);
});

slowTest('what an old ncurses lacks is one cause each, however it shows', async () => {
  const mouse = 'the program calls cbreak(); keypad(stdscr, TRUE); mousemask(ALL_MOUSE_EVENTS); timeout(500)';
  const cwd = folderWith({
    'a.feature': feature({
      interrupt: ['the terminal sends "a\\x03b\\r" after 50ms', 'the program calls getstr()'],
      modes: ['the terminal sends "\\r"', 'the program calls getstr(); nocbreak()'],
      waiting: ['the program calls getstr()'],
      click: [mouse, 'the terminal sends "\\e[<0;1;1M"', 'the program calls getch(); getmouse()'],
      short: [mouse, 'the terminal sends "\\e[<M"', 'the program calls getch()'],
      plain: ['resize_term(10, 0) returns ERR'],
      full: ['resizeterm(0, 0) returns ERR'],
    }),
  });
  await expectRun(['record', 'a.feature'], 0, undefined, { cwd });
  const port = nodeCommand('src/dev/testing/ports/old-ncurses.js');
  for (const command of ['run', 'replay']) {
    const { causes } = await reportOf(cwd, 'r', [command, 'a.feature', '--subject', port]);
    const namesIn = (title) =>
      causes
        .find((cause) => title.test(cause.title))
        .scenarios.map((id) => id.split(': ')[1])
        .sort();
    assert.deepEqual(namesIn(/as ncurses does before patch 20210522/), ['modes', 'waiting']);
    // Versions since 20230429 lose the Ctrl-C too, so its answer tells no version.
    assert.deepEqual(namesIn(/^getstr\(\) stores (?!.*patch)/), ['interrupt']);
    assert.deepEqual(namesIn(/had no extended capabilities/), ['click', 'short']);
    assert.deepEqual(namesIn(/^resize_term/), ['full', 'plain']);
    assert.equal(causes.length, 4, causes.map(({ title }) => title).join('\n'));
  }
});

slowTest('two long texts are told apart by their lengths', async () => {
  const cwd = folderWith({
    'a.feature': feature({
      long: [`the terminal sends "${'a'.repeat(2050)}\\r"`, 'the program calls noecho(); getstr()'],
    }),
  });
  const { causes } = await reportOf(cwd, 'r', ['run', 'a.feature', '--fault', 'getstr-stops-at-2046']);
  assert.match(causes[0].title, /^getstr\(\) stores 2046 bytes and not 2047/);
});

const TWO = ['replay', OBSERVED, '--fault', 'nonl-ignored,getnstr-one-short,escdelay-1ms-late'];

slowTest('what failed, or one cause of it, is played again', async () => {
  const cwd = folderWith();
  const { causes, totals } = await reportOf(cwd, 'r', TWO);
  const again = ['replay', ...TWO.slice(2), '--failed-in', 'r.json'];
  await expectRun(again, 1, `0 passed, ${totals.failed} failed`, { cwd });
  const { scenarios } = causes.find(({ number }) => number === 2);
  const { results } = await reportOf(cwd, 'one', [...again, '--cause', '2']);
  assert.deepEqual(results.map(({ id }) => id).sort(), scenarios.toSorted());
  await expectRun(['replay', '--failed-in', 'r.json'], 0, `${totals.failed} passed, 0 failed`, { cwd });
  assert.match((await expectRun([...again, '--cause', '99'], 2, undefined, { cwd })).stderr, /has \d cause/);
});

slowTest('shards merge to the whole run, with their shrunk causes', async () => {
  const cwd = folderWith();
  for (const flags of [[], ['--no-shrink']]) {
    const whole = await reportOf(cwd, 'whole', [...TWO, ...flags]);
    for (const index of [1, 2]) await reportOf(cwd, index, [...TWO, ...flags, '--shard', `${index}/2`]);
    const merged = await reportOf(cwd, 'merged', ['merge', '1.json', '2.json']);
    for (const part of ['results', 'totals', 'scores', ...(flags.length > 0 ? ['causes'] : [])])
      assert.deepEqual(merged[part], whole[part]);
    assert.ok(merged.causes.every(({ shrunk }) => Boolean(shrunk) === (flags.length === 0)));
  }
});

slowTest('known failures are not shrunk', async () => {
  const cwd = folderWith();
  await expectRun([...TWO, '--no-shrink', '--write-known-failures', 'known'], 1, undefined, { cwd });
  const { shrunkAgainst, causes } = await reportOf(cwd, 'r', [...TWO, '--known-failures', 'known'], 0);
  assert.deepEqual([shrunkAgainst, causes], [undefined, []]);
});

test('an example that was not shrunk can be played, with its background', async () => {
  const flags = ['--name', 'ESCDELAY in the environment is a C integer', '--no-shrink'];
  const { causes } = await reportWith(
    ['escdelay-ignores-environment'],
    'replay',
    'escape-timer.feature',
    ...flags,
  );
  await expectRun(['run', '.'], 0, '1 passed, 0 failed', {
    cwd: folderWith({ 'a.feature': causes[0].example }),
  });
});
