// Other people's implementations, and other builds of the interpreter.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findNcurses } from '../binaries/oracle.js';
import { expectRun, folderWith, needs, OBSERVED } from '../dev/testing/cli.js';
import { packagePath } from '../files/package-root.js';

test(
  'the Python example matches on all that it supports, on the virtual clock',
  needs('/usr/bin/python3'),
  async () => {
    const subject = `/usr/bin/python3 '${packagePath('docs/examples/python-subject.py')}'`;
    const { stdout } = await expectRun(
      ['run', '--preload-clock', '--subject', subject],
      0,
      /^\d{3} passed, 0 failed/,
    );
    assert.match(stdout, /on the virtual clock/);
  },
);

test(
  'S-Lang gets a score, and its known failures turn the gate green',
  needs('/usr/include/slcurses.h'),
  async () => {
    const cwd = folderWith();
    const built = await expectRun(
      ['adapter', '--header', 'slcurses.h', '--libs', '-lslang', '--observes', 'none', '--any-success'],
      0,
      undefined,
      { cwd },
    );
    assert.match(built.stderr, /Left out.* define_key/);
    const run = ['replay', OBSERVED, '--subject', './adapter', '--timeout', '1000'];
    assert.match(
      (await expectRun([...run, '--write-known-failures', 'known'], 1, /^[1-9]\d* passed/, { cwd })).stdout,
      /^getch +\d+%/m,
    );
    await expectRun([...run, '--known-failures', 'known'], 0, / 0 failed/, { cwd });
  },
);

test('the suite passes against an oracle with ASan and UBSan, built with no warning', async () => {
  const cwd = folderWith();
  const { cflags, libs } = await findNcurses();
  const checks = '-g -Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all';
  const built = await expectRun(
    ['adapter', '--cflags', [checks, ...cflags].join(' '), '--libs', libs.join(' ')],
    0,
    undefined,
    { cwd },
  );
  assert.equal(built.stderr, '');
  // Older ASan runtimes crash at start under the address randomisation of newer kernels.
  await expectRun(['run', '--oracle', 'setarch -R ./adapter'], 0, /^\d{3} passed, 0 failed/, { cwd });
});

test("an oracle whose clock misses one of ncurses' calls is not trusted", async () => {
  const cwd = folderWith();
  const { cflags, libs } = await findNcurses();
  const renames = '-Dgettimeofday=unused_1 -Dpoll=unused_2 -D__poll_chk=unused_3 -Dselect=unused_4';
  await expectRun(
    ['adapter', '--cflags', [renames, ...cflags].join(' '), '--libs', libs.join(' ')],
    0,
    undefined,
    { cwd },
  );
  assert.match(
    (await expectRun(['run', OBSERVED, '--oracle', './adapter'], 2, undefined, { cwd })).stderr,
    /failed the check of its virtual clock/,
  );
});

test('a library that cannot be linked gives the words of the compiler', async () => {
  assert.match(
    (await expectRun(['adapter', '--libs', '-lnonesuch'], 2, undefined, { cwd: folderWith() })).stderr,
    /nonesuch/,
  );
});
