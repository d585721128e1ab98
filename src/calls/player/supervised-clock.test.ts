// Programs that know nothing of virtual time, each with its own way of waiting.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  cli,
  expectRun,
  feature,
  folderWith,
  isRunning,
  needs,
  READS_A,
  slowTest,
  until,
} from '../../dev/testing/helpers/cli.js';
import { AT_200, cPort, PORTS, TIMER_EDGES } from '../../dev/testing/helpers/ports.js';
import { packagePath } from '../../files/package-root.js';

const exactly = (subject) => ['--subject', subject, '--tolerance', '0'];

for (const [name, [tools, command]] of Object.entries(PORTS)) {
  const check = /static/.test(name) ? test : slowTest;
  check(`${name} passes at every timer's edge, and fails when it is late`, needs(...tools), async () => {
    const subject = await command();
    const { stdout } = await expectRun(
      ['replay', ...TIMER_EDGES, ...exactly(subject)],
      0,
      /^2\d passed, 0 failed$/,
    );
    assert.match(stdout, /on the virtual clock \(supervised\)/);
    await expectRun(
      ['replay', ...TIMER_EDGES, ...exactly(`${subject} late`), '--fail-fast', '--no-shrink'],
      1,
      / 1 failed/,
    );
  });
}

for (const way of ['naps', 'slow-naps', 'spin', 'vtime']) {
  const check = way === 'naps' || way === 'spin' ? slowTest : test;
  check(`a read that waits by ${way} blocks, unless it has a timeout`, async () => {
    const cwd = folderWith({
      'a.feature': feature({
        blocks: ['getch() blocks'],
        'beyond the horizon': ['the program calls timeout(40000)', 'getch() returns ERR after 40s'],
      }),
    });
    await expectRun(['run', '.', ...exactly(await cPort(way))], 0, '2 passed, 0 failed', { cwd });
  });
}

test('a poller that would wake millions of times is skipped, with the reason', async () => {
  const cwd = folderWith({
    'a.feature': feature({
      long: ['the program calls timeout(9999999)', 'getch() returns ERR'],
      short: READS_A,
    }),
  });
  const { stdout } = await expectRun(
    ['run', '.', ...exactly(await cPort('naps'))],
    0,
    '1 passed, 0 failed, 1 skipped',
    { cwd },
  );
  assert.match(stdout, /polls, and would wake more than/);
});

slowTest('the default tolerance skips the edges, and says what 0 would add', async () => {
  const subject = ['--subject', await cPort('poll')];
  const { stdout } = await expectRun(['replay', ...TIMER_EDGES, ...subject], 0, /, 10 skipped$/);
  assert.match(stdout, /--tolerance 0 would play 10 more/);
  await expectRun(['replay', ...TIMER_EDGES, '--subject', `${subject[1]} late`], 0, /, 10 skipped$/);
});

slowTest('a tolerance holds on a virtual clock too', async () => {
  const run = ['replay', packagePath('features/timers'), '--fault', 'timeout-3ms-late'];
  await expectRun([...run, '--tolerance', '2'], 1);
  await expectRun([...run, '--tolerance', '3'], 0, / 0 failed, \d+ skipped$/);
});

slowTest('a sleep in a read is late, with or without --preload-clock', async () => {
  const cwd = folderWith({ 'a.feature': feature({ a: AT_200 }) });
  for (const flags of [[], ['--preload-clock']]) {
    const { stdout } = await expectRun(
      ['run', '.', '--subject', await cPort('sleep'), ...flags],
      1,
      undefined,
      { cwd },
    );
    assert.match(stdout, /after 1000ms/);
  }
});

test('a subject under LeakSanitizer is left to it', async () => {
  const cwd = folderWith({ 'a.feature': feature({ a: READS_A }) });
  const subject = `setarch -R ${await cPort('poll', '-fsanitize=address')}`;
  const { stdout } = await expectRun(
    ['run', '.', '--subject', subject, '--tolerance', '1s'],
    0,
    '1 passed, 0 failed',
    { cwd },
  );
  assert.match(stdout, /not supervised: it uses ptrace/);
});

slowTest('a killed harness leaves no traced or stopped process', async () => {
  const subject = await cPort('child');
  const marked = (mark) =>
    readdirSync('/proc').filter((pid) => {
      try {
        return isRunning(pid) && readFileSync(`/proc/${pid}/environ`, 'latin1').includes(mark);
      } catch {
        return false;
      }
    });
  for (const delay of [0, 1, 3, 10, 30, 100]) {
    const mark = folderWith();
    const run = cli(['replay', ...exactly(subject)], { env: { TMPDIR: mark } });
    await new Promise((resolve) => run.stdout.once('data', resolve));
    await until(
      () => marked(mark).length > 2,
      () => 'the subject',
    );
    await sleep(delay);
    run.kill('SIGKILL');
    await until(
      () => marked(mark).length === 0,
      () => `the end of ${marked(mark)}`,
    );
  }
});

slowTest('input that cannot be typed yet does not stop time', async () => {
  const steps = [
    'the program calls nocbreak(); noecho()',
    'the terminal sends "\\x16"',
    'the terminal sends "a\\n" after 50ms',
    "getch() returns 'a' after 50ms",
  ];
  const cwd = folderWith({ 'a.feature': feature({ steps }) });
  await expectRun(
    ['adapter', '--libs', '-lncursesw -ltinfo', '--observes', 'none', '-o', 'port'],
    0,
    undefined,
    { cwd },
  );
  const args = ['run', '.', '--subject', './port'];
  assert.match(
    (await expectRun(args, 0, '1 passed, 0 failed', { cwd, timeout: 60_000 })).stdout,
    /supervised/,
  );
});
