// What is played in real time, by choice or for want of a supervisor. This file runs with no other beside it.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import { cli, expectRun, feature, folderWith, MAIN, needs, slowTest } from '../../dev/testing/helpers/cli.js';
import { AT_200, cPort } from '../../dev/testing/helpers/ports.js';
import { packagePath } from '../../files/package-root.js';

slowTest(
  'a sample gives the same values on the real clock, and an edge is skipped with the reason',
  async () => {
    const names = [
      'The rest of a key must come before',
      'The timeout starts again',
      'In raw mode Ctrl-C',
      'A resize ends getnstr',
      'flushinp discards typeahead',
    ];
    const args = [
      'run',
      '--clock',
      'real',
      '--tolerance',
      '50',
      ...names.flatMap((name) => ['--name', name]),
    ];
    assert.match(
      (await expectRun(args, 0, '6 passed, 0 failed, 3 skipped')).stdout,
      /skipped: an event is closer to a deadline/,
    );
  },
);

slowTest(
  'jobs, pipes and locales pass on the real clock',
  needs('/usr/share/i18n/locales/ja_JP'),
  async () => {
    await expectRun(
      ['run', packagePath('features/programs/wanted.feature'), '--clock', 'real', '--tolerance', '100'],
      0,
      '15 passed, 0 failed',
    );
  },
);

/** Runs the command line where ptrace fails as it does in a sandbox. */
async function withoutPtrace(args, options) {
  const refuser = join(folderWith(), 'refuse');
  await execa('cc', [packagePath('src/dev/testing/ports/refuse-ptrace.c'), '-o', refuser]);
  return execa(refuser, [process.execPath, MAIN, ...args], { reject: false, ...options });
}

test('with ptrace refused, or with no compiler, replay says why and uses real time', async () => {
  const args = ['replay', packagePath('features/basics/getch.feature'), '--name', 'A read waits for a byte'];
  args.push('--subject', await cPort('vtime'), '--tolerance', '0');
  const noCompiler = { env: { CC: 'no-such-compiler', CURSES_CONFORMANCE_CACHE: folderWith() } };
  for (const [{ stdout }, cause] of [
    [await withoutPtrace(args), /not supervised: ptrace is refused/g],
    [await cli(args, noCompiler), /not supervised: the C compiler cannot build/g],
  ]) {
    assert.equal(stdout.match(cause)?.length, 1, stdout);
    assert.match(stdout, /on the real clock[^]*\n1 passed, 0 failed$/);
  }
});

const spacedCache = join(folderWith(), 'a cache');

for (const [check, way, flags, failed, said] of [
  [test, 'poll', [], 0, /\(preloaded\)/],
  [slowTest, 'naps', [], 0, /\(preloaded\)/],
  [slowTest, 'sleep', [], 1, /after 1000ms/],
  [slowTest, 'raw-sleep', [], 1, /put to the real clock, as the subject waits in a way/],
  [test, 'vtime', [], 0, /put to the real clock, as the subject waits in a way/],
  [slowTest, 'timerfd', [], 0, /put to the real clock, as the subject waits with timerfd_settime/],
  [slowTest, 'itimer', [], 0, /put to the real clock, as the subject waits with setitimer/],
  [
    slowTest,
    'poll',
    ['-static'],
    0,
    /put to the real clock, as the subject (?:has not loaded|waits in a way)/,
  ],
]) {
  check(
    `the preloaded clock keeps a wait by ${[way, ...flags].join(' ')}, or says that it did not`,
    async () => {
      const cwd = folderWith({
        'a.feature': feature({
          a: ['the program calls timeout(300)', ...AT_200, 'getch() returns ERR after 300ms'],
        }),
      });
      const args = ['run', '.', '--preload-clock', '--subject', await cPort(way, ...flags)];
      const { stdout } = await withoutPtrace(args, { cwd, env: { CURSES_CONFORMANCE_CACHE: spacedCache } });
      assert.match(stdout, said);
      assert.match(stdout, new RegExp(`passed, ${failed} failed$`));
    },
  );
}

const TIMES_OUT = feature({
  a: ['the program calls cbreak(); timeout(400)', 'getch() returns ERR after 400ms'],
});

slowTest(
  'a subject whose clock passes the supervisor by is judged truly, and a pinned gate notices',
  async (t) => {
    if (process.arch !== 'x64') return t.skip('it reads the counter of x64');
    const cwd = folderWith({
      'a.feature': TIMES_OUT,
      'ticks.c': `#include <stdio.h>
      #include <unistd.h>
      int main(void) { long long first = __builtin_ia32_rdtsc(); sleep(1); printf("%lld", ((long long)__builtin_ia32_rdtsc() - first) / 1000); }`,
    });
    const ticks = (await execa('sh', ['-c', 'cc ticks.c -o ticks && ./ticks'], { cwd })).stdout;
    const run = (subject, status, ...flags) =>
      expectRun(['run', '.', '--subject', subject, ...flags], status, undefined, { cwd });
    await run(await cPort('poll'), 0, '--tolerance', '0', '--write-known-failures', 'known');
    const counter = `TICKS_PER_MS=${ticks} ${await cPort('counter')}`;
    assert.match((await run(counter, 0)).stdout, /real time/);
    await run(counter, 1, '--tolerance', '0', '--known-failures', 'known');
    await run(await cPort('timerfd-copy'), 0, '--tolerance', '0');
  },
);
