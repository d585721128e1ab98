import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import {
  cli,
  expectRun,
  feature,
  folderWith,
  isRunning,
  MAIN,
  needs,
  slowTest,
  snapshot,
} from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';

const BASICS = packagePath('src/dev/testing/basics/commands.feature');
const running = (command) => `the command "${command}" is running`;
const jsonIn = (cwd) => JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));

/** `greet` in old/ echoes each line, and the one in new/ loses an x. */
function twoBuilds(steps) {
  const greet = (filter) => `#!/bin/sh\nstty -echo\nwhile read line; do echo "got $line" | ${filter}; done\n`;
  const cwd = folderWith({
    'old/greet': greet('cat'),
    'new/greet': greet('tr -d x'),
    'a.feature': feature({ greets: [running('greet'), ...steps] }),
  });
  for (const build of ['old', 'new']) chmodSync(join(cwd, build, 'greet'), 0o755);
  return { cwd, env: { PATH: `${cwd}/old:${process.env.PATH}` } };
}
const TYPING = ['the terminal sends "one\\r"', 'the terminal sends "box\\r"', 'the screen shows "got"'];

test('a question is answered at once, whatever program was played before', async () => {
  const asks = [
    running("stty raw -echo; printf '\\033[6n'; head -c6 >out"),
    'the file "out" holds "\\e[1;1R"',
  ];
  const cwd = folderWith({ 'a.feature': feature({ first: asks, second: asks }) });
  await expectRun(['record', 'a.feature', '--parallel', '1'], 0, '2 passed, 0 failed', { cwd });
  const times = Object.values(snapshot(cwd)).flatMap((text) => /^do (\d+) look/m.exec(text)?.[1] ?? []);
  assert.deepEqual(times, ['0', '0']);
});

slowTest('each step holds, and recordings are the same each time', async () => {
  const [one, two] = ['one', 'two'].map(() => folderWith());
  await expectRun(['run', BASICS], 0, '8 passed, 0 failed');
  for (const folder of [one, two]) await expectRun(['record', BASICS, '--recordings', folder], 0);
  assert.deepEqual(snapshot(one), snapshot(two));
  await expectRun(['replay', BASICS, '--recordings', one, '--shard', '1/2'], 0, '4 passed, 0 failed');
});

test('each step fails where it does not hold', async () => {
  const steps = [
    'the screen shows "b"',
    'the screen does not show "a"',
    'the screen comes to show "b"',
    'screen row 1 shows "a"',
    'the screen at 0, 0 is "bold"',
    "the screen's cursor is at 0, 0",
    'the command has exited with 0',
    'the command was killed by SIGINT',
    'the file "f" holds "a"',
    'the file "none" holds ""',
  ];
  const scenarios = Object.fromEntries(steps.map((step) => [step, [running('echo a | tee f; cat'), step]]));
  await expectRun(['run', 'a.feature'], 1, '0 passed, 10 failed', {
    cwd: folderWith({ 'a.feature': feature(scenarios) }),
  });
});

slowTest(
  'a changed screen fails a replay though no step states it, and is shown with a way to accept it',
  async () => {
    const { cwd, env } = twoBuilds(TYPING);
    await expectRun(['record', 'a.feature'], 0, undefined, { cwd, env });
    const [name] = Object.keys(snapshot(join(cwd, 'recordings'))).filter((path) => path.includes('greets'));
    assert.match(readFileSync(join(cwd, 'recordings', name), 'utf8'), /\|got box +\|/);
    assert.match(
      (await expectRun(['show', join('recordings', name)], 0, undefined, { cwd })).stdout,
      /│got box/,
    );

    const replay = ['replay', 'a.feature', '--path', 'new'];
    const { stdout } = await expectRun([...replay, '--report', 'r.html'], 1, '0 passed, 1 failed', {
      cwd,
      env,
    });
    assert.match(stdout, /- +1 │got box +│\n +\+ +1 │got bo +│\n +\^\n/);
    assert.match(readFileSync(join(cwd, 'r.html'), 'utf8'), /got bo/);
    await cli([...replay, '--write-known-failures', 'known.txt'], { cwd, env });
    await expectRun([...replay, '--known-failures', 'known.txt'], 0, undefined, { cwd, env });

    const [, accept] = /accept: npx curses-conformance (.*)/.exec(stdout);
    await execa('sh', ['-c', `"$0" "$1" ${accept}`, process.execPath, MAIN], { cwd, env });
    await expectRun(replay, 0, '1 passed, 0 failed', { cwd, env });
  },
);

test('a difference from a live reference breaks the program, and is shrunk to the fewest keys', async () => {
  const { cwd, env } = twoBuilds(TYPING);
  await expectRun(['run', 'a.feature', '--path', 'new', '--report', 'r.json'], 1, undefined, { cwd, env });
  const [cause] = jsonIn(cwd).causes;
  assert.deepEqual(cause.breaks, ['greet']);
  assert.deepEqual([...cause.example.matchAll(/sends "(.*)"/g)].map(([, keys]) => keys).join(''), 'x\\r');
});

slowTest('a folder from which nothing is taken proves nothing', async () => {
  const { cwd, env } = twoBuilds(TYPING);
  for (const flag of ['--path', '--library'])
    assert.match(
      (await expectRun(['run', 'a.feature', flag, folderWith()], 2, undefined, { cwd, env })).stdout,
      /no process took anything/,
    );
});

/** `say` prints a word from a library, of which same/ has a copy and new/ another build. */
async function sayingProject(cc) {
  const cwd = folderWith({
    'word.c': 'const char *word(void) { return WORD; }',
    'say.c': '#include <stdio.h>\nconst char *word(void);\nint main(void) { puts(word()); }',
    'old/.keep': '',
    'new/.keep': '',
    'same/.keep': '',
    'a.feature': feature({ says: [running('$FEATURE_DIR/say'), 'the command has exited with 0'] }),
  });
  for (const [folder, word] of [
    ['old', 'a'],
    ['same', 'a'],
    ['new', 'b'],
  ])
    await execa(cc, ['-shared', '-fPIC', `-DWORD="${word}"`, 'word.c', '-o', `${folder}/libword.so`], {
      cwd,
    });
  await execa(cc, ['say.c', '-o', 'say', '-Lold', '-lword', `-Wl,--enable-new-dtags,-rpath,${cwd}/old`], {
    cwd,
  });
  return cwd;
}

slowTest('--library sees what a program over musl takes', needs('musl-gcc'), async () => {
  const cwd = await sayingProject('musl-gcc');
  for (const [library, status] of [
    ['same', 0],
    ['new', 1],
    [folderWith({ 'libother.so': '' }), 2],
  ])
    await expectRun(['run', 'a.feature', '--library', library], status, undefined, { cwd });
});

slowTest('--library takes a folder or one file', async () => {
  const cwd = await sayingProject('cc');
  for (const [library, status] of [
    ['same', 0],
    ['new', 1],
    ['new/libword.so', 1],
  ])
    await expectRun(['run', 'a.feature', '--library', library], status, undefined, { cwd });
});

slowTest('what varies is not recorded, nor held against a subject, and the advice covers it', async () => {
  const { cwd, env } = twoBuilds([]);
  const steps = [running('printf %07d $$; echo; greet'), ...TYPING];
  writeFileSync(join(cwd, 'a.feature'), feature({ varies: steps }));
  const { stdout } = await expectRun(['record', 'a.feature'], 1, undefined, { cwd, env });
  assert.ok(!readdirSync(cwd).includes('recordings'));
  await cli(['run', 'a.feature', '--path', 'new', '--report', 'r.json'], { cwd, env });
  assert.equal(jsonIn(cwd).results[0].why, 'referenceVaries');

  writeFileSync(
    join(cwd, 'a.feature'),
    feature({ varies: [/Given (.* may vary)/.exec(stdout)[1], ...steps] }),
  );
  for (const command of ['record', 'replay'])
    await expectRun([command, 'a.feature'], 0, undefined, { cwd, env });
});

for (const [command, cause] of [
  ['no-such-program', /not found/],
  ['exit 3', /exited with status 3, and the scenario still has an event/],
  ['read word; kill -SEGV $$', /killed by SIGSEGV/],
  ['while :; do :; done', /spins/],
  ['yes', /floods its terminal/],
  ["setsid sh -c 'sleep 999 & echo $! >$START_DIR/pid'; read word", /left 1 process/],
]) {
  slowTest(`${command} gets a verdict that names the cause, and leaves nothing`, async () => {
    const steps = [running(command), 'the terminal sends "\\r"', 'the screen shows "never"'];
    const [cwd, TMPDIR] = [folderWith({ 'a.feature': feature({ bad: steps }) }), folderWith()];
    const flags = command.startsWith('while') ? ['--timeout', '300'] : [];
    const { stdout } = await expectRun(['run', 'a.feature', ...flags], 1, undefined, {
      cwd,
      env: { TMPDIR },
    });
    assert.match(stdout, cause);
    assert.deepEqual(readdirSync(TMPDIR), []);
    if (command.includes('pid')) assert.ok(!isRunning(Number(readFileSync(join(cwd, 'pid'), 'utf8'))));
  });
}

test('a thread that spins until another has looked at the terminal does not hang the program', async () => {
  const cwd = folderWith({
    'spin.c': `#include <poll.h>
#include <pthread.h>
#include <unistd.h>
static volatile int looked;
static void *look(void *unused) { poll(&(struct pollfd){0, POLLIN, 0}, 1, 0); looked = 1; return unused; }
int main(void) { char key; pthread_t other; read(0, &key, 1); pthread_create(&other, 0, look, 0); while (!looked); }`,
    'a.feature': feature({
      spins: [running('$START_DIR/spin'), 'the terminal sends "\\r"', 'the command has exited with 0'],
    }),
  });
  await execa('cc', ['-w', '-pthread', 'spin.c', '-o', 'spin'], { cwd });
  await expectRun(['run', 'a.feature', '--timeout', '30000'], 0, undefined, { cwd });
});

test("a file's name cannot lead out of the scenario's folder", async () => {
  const cwd = folderWith({
    secret: 'a',
    'up.feature': feature({ up: ['a file "../x" holding "a"', running('true')] }),
    'link.feature': feature({ link: [running('ln -s $START_DIR/secret l'), 'the file "l" holds "a"'] }),
  });
  assert.match(
    (await expectRun(['run', 'up.feature'], 2, undefined, { cwd })).stderr,
    /up.feature:\d+.*outside/,
  );
  assert.match((await expectRun(['run', 'link.feature'], 1, undefined, { cwd })).stdout, /a link out of/);
});

test('without ptrace the run says so, and uses real time', async () => {
  const cwd = folderWith();
  await execa('cc', [packagePath('src/dev/testing/ports/refuse-ptrace.c'), '-o', 'refuse'], { cwd });
  const { stdout } = await execa('./refuse', [process.execPath, MAIN, 'run', BASICS, '-n', 'Keys|exact'], {
    cwd,
  });
  assert.match(stdout, /played in real time[^]*1 passed, 0 failed, 1 skipped/);
});

slowTest('cucumber-js plays whole programs by itself', async () => {
  const { stdout } = await execa('cucumber-js', ['--name', '^Keys, colours', BASICS], {
    cwd: packagePath(),
    preferLocal: true,
  });
  assert.match(stdout, /1 scenario \(1 passed\)/);
});

slowTest('a label that has changed is one cause, whichever command shows it', async () => {
  const running = (word) => [
    `the command "echo ${word} $(cat $START_DIR/label)" is running`,
    `the screen shows "${word}"`,
  ];
  const cwd = folderWith({
    label: 'Save',
    'a.feature': feature({ a: running('first'), b: running('second') }),
  });
  await expectRun(['record', 'a.feature'], 0, '2 passed, 0 failed', { cwd });
  writeFileSync(join(cwd, 'label'), 'Store');
  const { stdout } = await expectRun(['replay', 'a.feature'], 1, '0 passed, 2 failed', { cwd });
  assert.match(stdout, /^Cause 1, in 2 scenarios: the screen shows "Store" in the place of "Save"$/m);
});
