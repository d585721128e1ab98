// What is left out, left over or misnamed in the files of a gate must not decide its verdict.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import {
  expectRun,
  feature,
  folderWith,
  nodeCommand,
  OBSERVED,
  READS_A,
  slowTest,
} from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';

const RETURN = [
  'the program calls raw(); noecho(); nonl()',
  'the terminal sends "\\r"',
  'getch() returns 13',
];
const FAULT = ['--fault', 'nonl-ignored', '--no-shrink'];
const weakened = (change) => ['--subject', nodeCommand('src/dev/testing/ports/weakened-subject.js', change)];

function project(files) {
  const cwd = folderWith(files);
  return {
    cwd,
    run: (args, status, last, env) => expectRun(args, status, last, { cwd, env }),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
  };
}

slowTest(
  'an emptied known-failures file excuses nothing, and no file excuses a missing subject',
  async () => {
    const { run } = project({
      empty: '# Nothing is left.\n',
      old: 'scenario: getch.feature: A read waits for a byte\nreason: of the first release\n',
    });
    const later = ['replay', packagePath('features/basics/standard.feature')];
    await run([...later, '--fault', 'home-is-find', '--no-shrink', '--known-failures', 'empty'], 1);
    for (const file of ['empty', 'old'])
      await run([...later, '--subject', './missing', '--known-failures', file], 1);
  },
);

test("a level leaves a user's untagged scenario fully compared", async () => {
  const { run } = project({
    'a.feature': feature({ a: [...RETURN.slice(0, 2), 'the program calls getch()'] }),
  });
  await run(['run', '.', ...FAULT, '--level', 'standard'], 1, '0 passed, 1 failed');
});

slowTest('merge refuses the report of a refused run, and one that has lost its results', async () => {
  const { cwd, run, read } = project({ 'a.feature': feature({ a: READS_A, b: READS_A }) });
  const shard = (n, ...flags) => ['run', '.', '--shard', `${n}/2`, '--report', `${n}.json`, ...flags];
  await Promise.all([run(shard(1), 0), run(shard(2), 0)]);
  writeFileSync(join(cwd, 'emptied.json'), JSON.stringify({ ...JSON.parse(read('2.json')), results: [] }));
  assert.match(
    (await run(['merge', '1.json', 'emptied.json'], 2)).stderr,
    /its totals are 1 passed.* its results 0 passed/,
  );
  await run(shard(2, '--tolerance', 'soon'), 2);
  assert.match((await run(['merge', '1.json', '2.json'], 2)).stderr, /run was not made/);
});

slowTest('a baseline that has lost a folder is red, and one of nothing is refused', async () => {
  const { cwd, run } = project({ 'a.feature': feature({ a: ['the program calls halfdelay(1)'] }) });
  const later = ['pads.feature', 'pipes.feature', '--baseline'];
  await run(['record', ...later], 0);
  for (const name of readdirSync(join(cwd, 'recordings'), { recursive: true }))
    if (/(?:pads|edition\.txt)$/.test(name)) rmSync(join(cwd, 'recordings', name), { recursive: true });
  await run(['replay', ...later], 1);
  rmSync(join(cwd, 'recordings'), { recursive: true });
  // Nothing that is left says that the baseline is of edition 2.
  await run(['record', OBSERVED, '--baseline'], 0);
  await run(['replay', OBSERVED, ...later], 1);
  await run(['record', 'a.feature', ...weakened('no-call')], 2);
});

test('a step behind a colour code is not lost', async () => {
  const { run } = project({
    'a.feature':
      'Feature: F\n  Scenario: S\n    \x1b[32mGiven cbreak() returns ERR\n    Then noecho() returns OK\n',
  });
  assert.match((await run(['run', '.'], 2)).stderr, /a\.feature:3/);
});

slowTest('files of one name, files left out and files renamed keep a gate green', async () => {
  const { cwd, run, read } = project({
    'a/x.feature': feature({ same: RETURN }),
    'b/x.feature': feature({ same: RETURN }),
    'y.feature': feature({ other: RETURN }),
  });
  const gate = (path, flag, status) => run(['run', path, ...FAULT, `--${flag}`, 'known'], status);
  await gate('.', 'write-known-failures', 1);
  for (const path of ['.', 'a', 'y.feature']) await gate(path, 'known-failures', 0);
  renameSync(join(cwd, 'y.feature'), join(cwd, 'z.feature'));
  await gate('.', 'write-known-failures', 1);
  await gate('.', 'known-failures', 0);
  assert.doesNotMatch(read('known'), /y\.feature/);
});

slowTest("shards that write one file at once keep each other's entries", async () => {
  const { run, read } = project({ 'a.feature': feature({ a: RETURN, b: RETURN }) });
  await Promise.all(
    [1, 2].map((n) => run(['run', '.', ...FAULT, '--shard', `${n}/2`, '--write-known-failures', 'known'], 1)),
  );
  assert.equal(read('known').match(/^scenario:/gm).length, 2);
});

slowTest('a scenario that varies is found by --repeat, and can be listed as varying', async () => {
  const { run, read } = project({ 'a.feature': feature({ a: RETURN, b: READS_A }) });
  const gate = (change, status, ...flags) =>
    run(['run', '.', ...weakened(change), '--no-shrink', '--parallel', '1', ...flags], status);
  await gate('nonl-varies', 1, '--repeat', '4', '--write-known-failures', 'known');
  assert.match(read('known'), /^format: 5$[^]*^scenario: a.feature: a\nfails: varies$/m);
  for (const [change, status] of [
    ['nonl-varies', 0],
    ['nonl-ignored', 0],
    ['nonl-crashes', 1],
  ])
    await gate(change, status, '--known-failures', 'known');
});

slowTest('on GitHub Actions a path keeps its hash, and no title is a command', async () => {
  const { cwd, run } = project({
    'a#b.feature': feature({ '##[error]x': ['cbreak() returns ERR'] }),
    'bad.feature': feature({ a: ['##[error]y'] }),
  });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: cwd };
  const formatted = await run(['run', 'a#b.feature', '--format', 'summary'], 1, undefined, env);
  assert.match(formatted.stdout, /^::error file=a#b\.feature,/m);
  for (const { stdout, stderr } of [formatted, await run(['run', 'bad.feature'], 2, undefined, env)])
    assert.doesNotMatch(`${stdout}${stderr}`.replace(/^::error.*/gm, ''), /##\[error\]/);
});

for (const [sanitizer, fault, said] of [
  ['address', 'for (int i = 0; i < 99; i++) kept = malloc(9);', /LeakSanitizer: detected memory leaks/],
  ['thread', 'pthread_t t; pthread_create(&t, 0, race, 0); kept = 0; pthread_join(t, 0);', /ThreadSanitizer/],
])
  slowTest(`-fsanitize=${sanitizer} fails a run over a faulty library`, async () => {
    const { cwd, run } = project({
      'a.feature': feature({ sound: READS_A, faulty: ['the program calls nonl()'] }),
      'faulty.h': `#include <curses.h>
        #include <pthread.h>
        #include <stdlib.h>
        static void *volatile kept;
        static inline void *race(void *none) { return kept = none; }
        static inline int faulty(void) { ${fault} return nonl(); }
        #undef nonl
        #define nonl faulty\n`,
    });
    const flag = `-fsanitize=${sanitizer}`;
    // ThreadSanitizer of gcc 12 cannot start under every kernel's address randomisation.
    const fixed = (...args) =>
      execa('setarch', ['-R', 'sh', '-c', nodeCommand('dist/src/cli/main.js', ...args)], { cwd });
    await fixed(
      'adapter',
      '--header',
      './faulty.h',
      '--cflags',
      flag,
      '--libs',
      `${flag} -lncursesw`,
      '--output',
      'port',
    );
    for (const clock of ['virtual', 'real']) {
      const args = ['run', '.', '--subject', 'setarch -R ./port', '--clock', clock, '--no-shrink'];
      assert.match((await run(args, 1, '1 passed, 1 failed')).stdout, said);
    }
  });
