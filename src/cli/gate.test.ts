// Each way in which a gate could go green by mistake, beside its honest twin.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import {
  expectRun,
  feature,
  folderWith,
  MAIN,
  nodeCommand,
  OBSERVED,
  slowTest,
} from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';

const weakened = (...changes) => [
  '--subject',
  nodeCommand('src/dev/testing/ports/weakened-subject.js', ...changes),
];
const SOME = ['replay', OBSERVED, '--name', 'Return under|halfdelay over|Linux console'];
const read = (...path) => readFileSync(join(...path), 'utf8');

const pinned = folderWith();
await expectRun(
  [...SOME, ...weakened('nonl-ignored'), '--write-known-failures', 'known'],
  1,
  '2 passed, 1 failed',
  { cwd: pinned },
);
const gate = (flags, status) =>
  expectRun([...SOME, '--known-failures', 'known', ...flags], status, undefined, { cwd: pinned });

test('a known failure is written readably, and excuses itself', async () => {
  assert.match(read(pinned, 'known'), /^fails: step \d: getch\(\) returns 10 and not 13$/m);
  await gate(weakened('nonl-ignored'), 0);
});

for (const [what, flags, said] of [
  ['another wrong value', weakened('nonl-fails'), /now: step 4: nonl\(\) returns ERR/],
  ['a crash', weakened('nonl-crashes'), /fails in another way/],
  [
    'a subject that does not exist',
    ['--subject', 'no-such-program', '--name', 'Return under'],
    /0 passed, 3 failed/,
  ],
  ['a call less', weakened('nonl-ignored', 'no-call'), /no longer declares the call halfdelay/],
  [
    'an observation less',
    weakened('nonl-ignored', 'no-observation'),
    /no longer declares the observation cursor/,
  ],
  ['a clock less', weakened('nonl-ignored', 'no-clock'), /the tolerance is 50ms, not 0ms/],
  ['a dialect less', weakened('nonl-ignored', 'no-dialect'), /no longer declares the dialect/],
  ['no descriptions', weakened('nonl-ignored', 'no-terminfo'), /now does without terminfo/],
  ['a terminal that no longer loads', weakened('nonl-ignored', 'no-linux'), /cannot load this terminal/],
  ['real time', [...weakened('nonl-ignored'), '--clock', 'real'], /lost the virtual clock/],
  ['a lower level', [...weakened('nonl-ignored'), '--level', 'standard'], /the level is standard, not all/],
]) {
  (/wrong value|call less|lower level/.test(what) ? test : slowTest)(
    `known failures do not excuse ${what}`,
    async () => assert.match((await gate(flags, 1)).stdout, said),
  );
}

slowTest('scenarios of a later edition are reported, and count once they are adopted', async () => {
  const cwd = folderWith({
    known: 'scenario: getch.feature: A read waits for a byte\nreason: of the first release\n',
  });
  const run = [
    'replay',
    packagePath('features/basics/standard.feature'),
    '--fault',
    'home-is-find',
    '--known-failures',
    'known',
  ];
  assert.match(
    (await expectRun(run, 0, / 0 failed, 1 skipped$/, { cwd })).stdout,
    /newer than the known failures[^]*khome/,
  );
  await expectRun([...run.slice(0, 2), '--write-known-failures', 'known'], 0, undefined, { cwd });
  await expectRun(run, 1, / 1 failed$/, { cwd });
});

slowTest('merge takes every shard of one run, once', async () => {
  const cwd = folderWith({ known: 'format: 1\n' });
  const shard = (name, share, ...flags) =>
    expectRun([...SOME, '--shard', share, '--report', `${name}.json`, ...flags], 0, undefined, { cwd });
  await Promise.all([
    shard('a', '1/2'),
    shard('b', '2/2'),
    shard('third', '2/3'),
    shard('other', '2/2', '--name', 'Return in raw'),
    shard('loose', '2/2', '--tolerance', '5'),
    shard('excused', '2/2', '--known-failures', 'known'),
  ]);
  await expectRun(['merge', 'b.json', 'a.json'], 0, '3 passed, 0 failed', { cwd });
  for (const [names, said] of [
    ['a', /no report is given for shard 2\/2/],
    ['a a b', /shard 1\/2 is given twice/],
    ['a third', /number of shards/],
    ['a other', /scenarios selected/],
    ['a loose', /"tolerance"/],
    ['a excused', /known failures/],
  ])
    assert.match(
      (await expectRun(['merge', ...names.split(' ').map((name) => `${name}.json`)], 2, undefined, { cwd }))
        .stderr,
      said,
    );
});

for (const [changes, last, said] of [
  [['error-at-end'], '0 passed, 3 failed', /exited with status 23, when it was told to end/],
  [['signal-at-end'], '0 passed, 3 failed', /killed by SIGKILL, when it was told to end/],
  [['no-reuse', 'error-at-exit'], '0 passed, 3 failed', /exited with status 23, when it was told to end/],
  [
    ['no-reuse', 'no-clock', 'error-at-exit'],
    '0 passed, 3 failed',
    /exited with status 23, when it was told to end/,
  ],
  [['error-at-exit'], '3 passed, 1 failed', /exited with status 23, at the end of the run/],
]) {
  slowTest(`a subject with ${changes.join(' and ')} fails`, async () => {
    assert.match((await expectRun([...SOME, ...weakened(...changes)], 1, last)).stdout, said);
    await expectRun([...SOME, ...weakened(...changes.slice(0, -1))], 0, '3 passed, 0 failed');
  });
}

slowTest('a run that plays nothing exits 2, unless it is one shard of several', async () => {
  const run = [
    'replay',
    OBSERVED,
    '--name',
    'Linux console|halfdelay over',
    ...weakened('no-call', 'no-terminfo'),
  ];
  assert.match((await expectRun(run, 2, '0 passed, 0 failed, 2 skipped')).stdout, /played nothing/);
  const cwd = folderWith();
  for (const index of [1, 2])
    await expectRun([...run, '--shard', `${index}/2`, '--report', `${index}.json`], 0, undefined, { cwd });
  await expectRun(['merge', '1.json', '2.json'], 2, undefined, { cwd });
  assert.match((await expectRun(['sweep', 'vt52', ...weakened('no-terminfo')], 2)).stdout, /Pressed 0 keys/);
});

slowTest('a path, line or name that selects nothing is refused beside one that does', async () => {
  const cwd = folderWith({ 'empty/notes.txt': '', 'bare.feature': 'Feature: Nothing\n' });
  for (const idle of [
    ['empty'],
    ['bare.feature'],
    [`${OBSERVED}:5`],
    ['--name', 'Return', '--name', 'nonesuch'],
  ])
    assert.match(
      (await expectRun(['replay', `${OBSERVED}:4`, ...idle], 2, undefined, { cwd })).stderr,
      /no scenario is selected by/,
    );
});

slowTest('a level compares only what its scenarios state', async () => {
  const cwd = folderWith();
  const run = ['replay', packagePath('features/basics'), '--fault', 'noecho-ignored'];
  await expectRun([...run, '--report', 'all.json'], 1, undefined, { cwd });
  await expectRun([...run, '--level', 'standard', '--report', 'standard.json'], 0, undefined, { cwd });
  const [all, standard] = ['all', 'standard'].map((name) => JSON.parse(read(cwd, `${name}.json`)));
  const { unstated, ...score } = all.scores.levels[0];
  assert.deepEqual(standard.scores.levels, [score]);
  assert.equal(
    unstated,
    all.results.filter(({ level, status }) => level === 'standard' && status === 'failed').length,
  );
  assert.ok(standard.results.every(({ level }) => level === 'standard'));
  await expectRun(
    [
      'replay',
      packagePath('features/basics/standard.feature'),
      '--fault',
      'home-is-find',
      '--level',
      'standard',
    ],
    1,
    / 1 failed/,
  );
});

slowTest('a port is held to its own baseline, faults and all', async () => {
  const cwd = folderWith();
  const run = (command, flags, status) =>
    expectRun([command, ...SOME.slice(1), ...flags], status, undefined, { cwd });
  for (const fault of ['nonl-ignored', 'nonl-crashes']) {
    await run('record', weakened(fault), 0);
    assert.match((await run('replay', weakened(fault), 0)).stdout, /its baseline[^]*3 passed, 0 failed$/);
    await run('replay', weakened(), 1);
    await run('replay', weakened(fault, 'no-call'), 1);
    await run('replay', weakened(fault, 'no-observation'), 1);
  }
  await run('record', ['--baseline'], 0);
  await run('replay', [], 0);
  await run('replay', ['--fault', 'halfdelay-a-tenth-late'], 1);
});

slowTest('three unrelated faults give causes of their own, each with an example that shows it', async () => {
  const cwd = folderWith();
  const fault = ['--fault', 'nonl-ignored,timeout-3ms-late,home-is-find'];
  const { stdout } = await expectRun(['replay', ...fault, '--report', 'r.json'], 1, undefined, { cwd });
  assert.ok(stdout.split('\n').length <= 100);
  const { causes, results } = JSON.parse(read(cwd, 'r.json'));
  assert.match(
    causes.map(({ title }) => title).join('\n'),
    /^getch.* as if timeout.*\ngetch\(\) returns 10 and not 13, as if nonl\(\) .*\n.*KEY_FIND and not KEY_HOME.*$/,
  );
  assert.deepEqual(
    new Set(causes.flatMap(({ scenarios }) => scenarios)),
    new Set(results.filter(({ status }) => status === 'failed').map(({ id }) => id)),
  );
  writeFileSync(join(cwd, 'example.feature'), causes[2].example);
  await expectRun(['run', 'example.feature', ...fault], 1, '0 passed, 1 failed', { cwd });
  const rerun = await execa(
    'sh',
    ['-c', causes[2].command.replace('npx curses-conformance', `'${process.execPath}' '${MAIN}'`)],
    { cwd, reject: false },
  );
  assert.match(rerun.stdout, /\n0 passed, 1 failed$/);
});

test('on GitHub Actions there are annotations and a summary, and titles stay text', async () => {
  const cwd = folderWith({ 'a.feature': feature({ '::warning::<b>50%, ##[x]': ['cbreak() returns ERR'] }) });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: cwd, GITHUB_STEP_SUMMARY: join(cwd, 'summary.md') };
  const { stdout } = await expectRun(['run', '.'], 1, '0 passed, 1 failed', { cwd, env });
  const commands = stdout.split('\n').filter((line) => /^\s*::|##\[/.test(line));
  assert.equal(commands.length, 1);
  assert.match(commands[0], /^::error file=a.feature,line=3,title=cbreak\(\)%3A .*50%25/);
  assert.match(read(cwd, 'summary.md'), /0 passed, 1 failed[^]*\n1\. cbreak/);
});
