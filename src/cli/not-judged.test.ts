// Runs that once exited with 0 on a broken program, and traps beside them.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  cli,
  expectRun,
  feature,
  folderWith,
  needs,
  nodeCommand,
  READS_A,
  slowTest,
  snapshot,
} from '../dev/testing/helpers/cli.js';

const running = (command) => `the command "${command}" is running`;
const STRICT = ['--fail-unsupported', '--known-failures', 'known.txt'];
const WRITE = ['--fail-unsupported', '--write-known-failures', 'known.txt'];

function project(files) {
  const cwd = folderWith(files);
  for (const name of Object.keys(files)) if (name.includes('/')) chmodSync(join(cwd, name), 0o755);
  return cwd;
}

slowTest('a dated program that is rebuilt with ASan is red, and so is its crash', needs('cc'), async () => {
  const cwd = project({
    'a.feature': feature({ dated: ['the time is "2030-01-02T03:04:05Z"', running('$START_DIR/p')] }),
  });
  const build = (body, ...flags) =>
    execFileSync('cc', ['-xc', '-', '-o', 'p', ...flags], {
      cwd,
      input: `#include <stdio.h>\n#include <stdlib.h>\nint main(void) { ${body} }`,
    });
  build('puts("one");');
  await expectRun(['record', '.'], 0, '1 passed, 0 failed', { cwd });
  await expectRun(['replay', '.', ...WRITE], 0, '1 passed, 0 failed', { cwd });
  build('puts("two");', '-fsanitize=address');
  assert.match(
    (await expectRun(['replay', '.', ...STRICT], 1, '0 passed, 1 failed', { cwd })).stdout,
    /row 0 "two"/,
  );
  build('abort();');
  assert.match(
    (await expectRun(['run', '.', '--clock', 'real'], 1, '0 passed, 1 failed', { cwd })).stdout,
    /SIGABRT/,
  );
});

test('a crash or a broken statement fails, though the reference varies', async () => {
  const cwd = project({
    'a.feature': feature({
      crashes: [running('echo pid $$; seq 3')],
      states: [running('echo pid $$; rev /dev/null; nl /dev/null'), 'the screen does not show "oops"'],
      differs: [running('echo pid $$; nl /dev/null')],
    }),
    'new/seq': '#!/bin/sh\nkill -SEGV $$\n',
    'new/nl': '#!/bin/sh\necho oops\n',
  });
  const { stdout } = await expectRun(['run', '.', '--path', 'new'], 1, '0 passed, 2 failed, 1 skipped', {
    cwd,
  });
  assert.match(stdout, /Outcomes: 1 mismatch, 1 crash, 1 skipped/);
  await expectRun(['run', '.', '--path', 'new', '--fail-unsupported'], 1, '0 passed, 3 failed', { cwd });
});

const needingTool = () =>
  project({
    'a.feature': `${feature({ plain: [running('true')] })}  @needs-mytool\n  Scenario: tool\n    * ${running('mytool')}\n    * the screen shows "good"\n`,
    'good/mytool': '#!/bin/sh\necho good\n',
    'bad/mytool': '#!/bin/sh\necho bad\n',
  });

slowTest('a needed program that has gone is red until it has an entry', async () => {
  const cwd = needingTool();
  await expectRun(['run', '.', ...WRITE], 0, '2 passed, 0 failed', {
    cwd,
    env: { PATH: `${cwd}/good:${process.env.PATH}` },
  });
  await expectRun(['run', '.', ...STRICT], 1, '1 passed, 1 failed', { cwd });
  await expectRun(['run', '.', ...WRITE], 1, '1 passed, 1 failed', { cwd });
  await expectRun(['run', '.', ...STRICT], 0, '1 passed, 0 failed, 1 skipped', { cwd });
});

slowTest('a needed program is looked for in the folder of --path', async () => {
  const [cwd, only] = [needingTool(), ['--name', 'tool']];
  await expectRun(['run', '.', '--path', 'bad', ...only], 1, '0 passed, 1 failed', { cwd });
  const { stdout } = await expectRun(['run', '.', '--path', 'good', ...only], 0, '1 passed, 0 failed', {
    cwd,
  });
  assert.match(stdout, /only stated values were checked/);
  await expectRun(['record', '.', '--path', 'good', ...only], 0, '1 passed, 0 failed', { cwd });
});

test('no known failure excuses a command that cannot be started', async () => {
  const cwd = project({
    'a.feature': feature({ gone: [running('./no-such-program')], fine: [running('true')] }),
  });
  await expectRun(['run', '.', ...WRITE], 1, '1 passed, 1 failed', { cwd });
  await expectRun(['run', '.', ...STRICT], 1, '1 passed, 1 failed', { cwd });
});

slowTest(
  '--failed-in refuses a failure that has another title, and calls nothing mended that it did not judge',
  async () => {
    const broken = [running('echo a'), 'the screen shows "b"'];
    const cwd = project({ 'a.feature': feature({ one: broken, two: broken }) });
    await expectRun(['run', 'a.feature', '--report', 'r.json'], 1, '0 passed, 2 failed', { cwd });
    writeFileSync(join(cwd, 'a.feature'), feature({ one: [running('echo b'), broken[1]], renamed: broken }));
    for (const paths of [[], ['a.feature'], ['.']])
      assert.match(
        (await expectRun(['run', ...paths, '--failed-in', 'r.json'], 2, undefined, { cwd })).stderr,
        /another title: a.feature: two/,
      );
    const { stdout } = await expectRun(
      ['run', 'a.feature:2', '--failed-in', 'r.json'],
      0,
      '1 passed, 0 failed',
      { cwd },
    );
    assert.match(stdout, /0 mended, .*1 not judged/);
  },
);

test('export refuses to write a file that plays nothing', async () => {
  const cwd = project({ 'a.feature': feature({ whole: [running('true')] }) });
  assert.match(
    (await expectRun(['export', '.', '-o', 'a.c'], 2, undefined, { cwd })).stderr,
    /would play nothing/,
  );
  assert.ok(!existsSync(join(cwd, 'a.c')));
});

slowTest('a shard of keys that gets no terminal merges with the others', async () => {
  const cwd = project({});
  const keys = ['keys', 'linux', '--decoder', nodeCommand('docs/examples/readline-decoder.js')];
  const whole = await cli([...keys, '--report', 'whole.json'], { cwd });
  for (const index of [1, 2])
    await cli([...keys, '--shard', `${index}/2`, '--report', `${index}.json`], { cwd });
  await expectRun(['merge', '2.json', '1.json', '--report', 'merged.json'], whole.exitCode, undefined, {
    cwd,
  });
  const [merged, expected] = ['merged', 'whole'].map((name) =>
    JSON.parse(readFileSync(join(cwd, `${name}.json`), 'utf8')),
  );
  assert.deepEqual(merged, expected);
  await expectRun(['merge', '2.json'], 2, undefined, { cwd });
});

slowTest('the plays of a program that takes a lock never overlap', needs('flock'), async () => {
  const cwd = project({
    'a.feature': feature({
      locks: [running('flock -n $START_DIR/lock say || echo locked'), 'the screen shows "hello"'],
    }),
    'old/say': '#!/bin/sh\necho hello; read x\n',
    'new/say': '#!/bin/sh\necho hello; read y\n',
  });
  const options = { cwd, env: { PATH: `${cwd}/old:${process.env.PATH}` } };
  for (const args of [
    ['record', '.'],
    ['run', '.', '--path', 'new', '--repeat', '3'],
  ])
    await expectRun(args, 0, '1 passed, 0 failed', options);
});

slowTest('a recording of more than 32 MiB replays', async () => {
  const names = Array.from({ length: 9 }, (_, i) => `f${i}`);
  const command = `for f in ${names.join(' ')}; do head -c 1000000 /dev/zero >$f; done`;
  const cwd = project({
    'a.feature': feature({
      large: [...names.map((name) => `a file "${name}" holding "x"`), running(command)],
    }),
  });
  for (const mode of ['record', 'replay']) await expectRun([mode, '.'], 0, '1 passed, 0 failed', { cwd });
  assert.ok(Object.values(snapshot(join(cwd, 'recordings'))).some((text) => text.length > 2 ** 25));
});

slowTest("a user's own recordings hide the bundled ones only if they are of that suite", async () => {
  const cwd = project({ 'a.feature': feature({ whole: [running('true')], calls: READS_A }) });
  const bundled = ['replay', 'getch.feature'];
  await expectRun(['record', 'a.feature'], 0, '2 passed, 0 failed', { cwd });
  await expectRun(bundled, 0, '14 passed, 0 failed', { cwd });
  await expectRun([...bundled, '--recordings', 'recordings'], 0, '14 passed, 0 failed', { cwd });
  await expectRun([...bundled, '--recordings', 'mistyped'], 1, '0 passed, 14 failed', { cwd });
  await expectRun(['record', 'getch.feature', '--name', 'A read waits'], 0, '1 passed, 0 failed', { cwd });
  await expectRun(bundled, 1, '1 passed, 12 failed, 1 skipped', { cwd });
});

slowTest('a mode that is left on, or a bell, turns a replay red', async () => {
  const cwd = project({
    'a.feature': feature({ p: [running('$START_DIR/bin/p')] }),
    'bin/p': '#!/bin/sh\necho a\n',
  });
  await expectRun(['record', '.'], 0, '1 passed, 0 failed', { cwd });
  for (const [output, words] of [
    ['\\033[?1000h', /mouse tracking/],
    ['\\007', /bells/],
  ]) {
    writeFileSync(join(cwd, 'bin/p'), `#!/bin/sh\nprintf 'a\\n${output}'\n`);
    assert.match((await expectRun(['replay', '.'], 1, '0 passed, 1 failed', { cwd })).stdout, words);
  }
});

slowTest(
  'the strict gate is green for our library with no file, as each skip follows from a tag',
  async () => {
    await expectRun(
      ['replay', '--fail-unsupported', 'options.feature', 'versions.feature'],
      0,
      /0 failed, \d+ skipped/,
    );
  },
);
