// Subjects that misbehave.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  cli,
  expectRun,
  feature,
  folderWith,
  isRunning,
  READS_A,
  slowTest,
  until,
} from '../../dev/testing/helpers/cli.js';
import { shellWord } from '../../engine/processes/shell.js';
import { packagePath } from '../../files/package-root.js';

const FEATURE = { 'a.feature': feature({ unruly: ['flushinp() returns OK'], next: READS_A }) };
const subject = (way) =>
  [process.execPath, packagePath('src/dev/testing/ports/unruly-subject.js'), way, 'pids']
    .map(shellWord)
    .join(' ');
const pidsIn = (cwd) =>
  existsSync(join(cwd, 'pids')) ? readFileSync(join(cwd, 'pids'), 'utf8').trim().split('\n') : [];
const allGone = (cwd) =>
  until(
    () => !pidsIn(cwd).some(isRunning),
    () => `the end of ${pidsIn(cwd).filter(isRunning)}`,
  );

for (const [way, cause] of [
  ['exit', /crash: the subject exited with status 3, at flushinp/],
  ['crash', /crash: the subject was killed by SIGKILL/],
  ['close', /crash: the subject closed its socket/],
  ['hang', /hang: the subject hangs: no answer/],
  ['spin', /hang: the subject hangs: no answer/],
  ['stop', /hang: the subject hangs: no answer/],
  ['fork-and-hang', /hang: the subject hangs: no answer/],
  ['wait-for-ever', /hang: .* goes on waiting/],
  ['nonsense', /crash: .* expected a "return" line, and got "\\e\[2Jgood morning"/],
  ['bad-value', /crash: .* expected a decimal integer/],
  ['flood-lines', /crash: .* floods the socket/],
  ['flood-one-line', /crash: .* a line is longer than/],
  ['flood-terminal', /hang: the subject (?:floods its terminal|hangs)/],
]) {
  (way === 'crash' || way === 'nonsense' ? test : slowTest)(
    `${way} fails its scenario with the cause, spares the next, and leaves nothing running`,
    async () => {
      const cwd = folderWith(FEATURE);
      const options = { cwd, nodeFlags: ['--max-old-space-size=200'] };
      const { stdout } = await expectRun(
        ['run', '.', '--subject', subject(way), '--timeout', '3000'],
        1,
        '1 passed, 1 failed',
        options,
      );
      assert.match(stdout, cause);
      assert.match(
        stdout,
        way === 'flood-terminal' ? /its last output: "…yyy/ : /its last output: "last \\e\[31mwords"/,
      );
      assert.doesNotMatch(stdout, /\x1b/);
      await allGone(cwd);
    },
  );
}

test('the children of a subject that passes are ended too', async () => {
  const cwd = folderWith(FEATURE);
  await expectRun(['run', '.', '--subject', subject('fork-and-answer')], 0, '2 passed, 0 failed', { cwd });
  assert.equal(pidsIn(cwd).length, 6);
  await allGone(cwd);
});

for (const parallel of ['0', '2']) {
  test(`Ctrl-C on the harness cleans up, with --parallel ${parallel}`, async () => {
    const [cwd, temporary] = [
      folderWith({ 'a.feature': feature({ unruly: ['flushinp() returns OK'] }) }),
      folderWith(),
    ];
    const run = cli(
      ['run', '.', '--subject', subject('fork-and-hang'), '--timeout', '500s', '--parallel', parallel],
      { cwd, detached: true, env: { TMPDIR: temporary } },
    );
    await until(
      () => pidsIn(cwd).length >= 5,
      () => 'the children',
    );
    process.kill(-run.pid, 'SIGINT');
    assert.equal((await run).exitCode, 130);
    await allGone(cwd);
  });
}

for (const [command, cause, timeout = '60s'] of [
  ['no-such-program', /exited with status 127/],
  ['echo hi; exit 0', /exited with status 0[^]*"hi/],
  ['sleep 600', /no handshake/, '300'],
]) {
  test(`the subject "${command}" fails every scenario`, async () => {
    const { stdout } = await expectRun(
      ['replay', packagePath('features/basics/getch.feature'), '--subject', command, '--timeout', timeout],
      1,
      /^0 passed, 1\d failed$/,
    );
    assert.match(stdout, cause);
  });
}

test('what a subject lacks is skipped, or fails on request', async () => {
  const cwd = folderWith({
    'a.feature': feature({ call: ['cbreak() returns OK'], effect: [...READS_A, 'the cursor is at 0, 1'] }),
  });
  const args = ['run', '.', '--subject', subject('exit')];
  assert.match(
    (await expectRun(args, 2, '0 passed, 0 failed, 2 skipped', { cwd })).stdout,
    /lacks cbreak[^]*lacks the observation "cursor"/,
  );
  await expectRun([...args, '--fail-unsupported'], 1, '0 passed, 2 failed', { cwd });
});

test('a subject may read ahead', async () => {
  const source = `
    import { serve } from '${packagePath('dist/src/calls/subject/index.js')}';
    let bytes;
    const start = () => void (bytes = (async function* () { for await (const chunk of process.stdin.setRawMode(true)) yield* chunk; })());
    await serve({ start, calls: { getch: async () => (await bytes.next()).value } });`;
  const cwd = folderWith({
    'subject.mjs': source,
    'a.feature': feature({ thrice: [...READS_A, ...READS_A, ...READS_A] }),
  });
  await expectRun(
    ['run', '.', '--subject', `${shellWord(process.execPath)} subject.mjs`, '--tolerance', '2s'],
    0,
    '1 passed, 0 failed',
    { cwd },
  );
});

test('padding takes no time, however long the program is held up between its output and its sleep', async () => {
  const source = `
    import { writeSync } from 'node:fs';
    import { connect } from 'node:net';
    import { createInterface } from 'node:readline';
    const socket = connect(process.env.CURSES_CONFORMANCE_SOCKET);
    socket.write('hello 1\\ncalls getch\\nclocks virtual\\nready\\n');
    for await (const line of createInterface({ input: socket })) {
      if (line.startsWith('start')) socket.write('started\\n');
      else if (line.startsWith('wake')) socket.write('return value=97\\n');
      else if (line === 'end') process.exit(0);
      else {
        writeSync(1, '\\x1b[K');
        setTimeout(() => socket.write('wait 3 sleep\\n'), 100);
      }
    }`;
  const cwd = folderWith({
    'subject.mjs': source,
    'a.feature': feature({ padded: ['the terminal is "vt100"', READS_A[0], `${READS_A[1]} after 0ms`] }),
  });
  const args = ['run', '.', '--subject', `${shellWord(process.execPath)} subject.mjs`];
  await expectRun(args, 0, '1 passed, 0 failed', { cwd });
});

test('only the user can reach the socket', async () => {
  const cwd = folderWith(FEATURE);
  const { stdout } = await expectRun(
    ['run', '.', '--subject', 'stat -c mode=%a "${CURSES_CONFORMANCE_SOCKET%/*}"'],
    1,
    undefined,
    { cwd },
  );
  assert.match(stdout, /mode=700/);
});
