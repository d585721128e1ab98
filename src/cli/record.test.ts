import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import {
  cli,
  expectRun,
  feature,
  folderWith,
  MAIN,
  READS_A,
  snapshot,
  until,
  slowTest,
} from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';

const reads = (letter) => [`the terminal sends "${letter}"`, 'the program calls getch()'];
const recordings = (cwd) => snapshot(join(cwd, 'recordings'));
const recordingNames = (cwd) => Object.keys(recordings(cwd)).filter((name) => name.endsWith('.rec'));

async function recorded(files) {
  const cwd = folderWith(files);
  await expectRun(['record', '.'], 0, undefined, { cwd });
  return cwd;
}

slowTest('an edited scenario is stale, a new one is missing, and recording again mends both', async () => {
  const cwd = await recorded({ 'a.feature': feature({ one: reads('a') }) });
  writeFileSync(join(cwd, 'a.feature'), feature({ one: reads('b'), two: reads('c') }));
  assert.match(
    (await expectRun(['replay', '.'], 1, '0 passed, 2 failed', { cwd })).stdout,
    /Outcomes: 1 stale, 1 missing/,
  );
  await expectRun(['record', '.', '--missing'], 0, '2 passed, 0 failed', { cwd });
  await expectRun(['record', '.', '--missing'], 0, '0 passed, 0 failed, 2 skipped', { cwd });
  await expectRun(['replay', '.'], 0, '2 passed, 0 failed', { cwd });
  assert.equal(recordingNames(cwd).length, 2);
});

slowTest('backgrounds, rules, outlines and repeated titles each get their own recording', async () => {
  const rule = (letter) =>
    `  Rule: ${letter}\n  Background:\n    * the terminal sends "${letter}"\n  Scenario: Same\n    * getch() returns '${letter}'\n` +
    `  Scenario Outline: Same\n    * the program calls ungetch(<key>)\n    * getch() returns <key>\n  Examples:\n    | key |\n    | 1 |\n    | 2 |\n`;
  const cwd = await recorded({
    'x/a.feature': `Feature: F\n${rule('a')}${rule('b')}`,
    'y/a.feature': `Feature: F\n${rule('c')}`,
  });
  assert.equal(recordingNames(cwd).length, 9);
  writeFileSync(join(cwd, 'x/a.feature'), `Feature: F\n${rule('b')}${rule('a')}`);
  await expectRun(['replay', '.'], 0, '9 passed, 0 failed', { cwd });
});

slowTest('a filtered run leaves the others whole, even with --prune, which drops only orphans', async () => {
  const cwd = await recorded({
    'x/a.feature': feature({ one: reads('a'), two: reads('b') }),
    'y/b.feature': feature({ three: reads('c') }),
  });
  const before = recordings(cwd);
  await expectRun(['record', 'x', '--name', 'one', '--prune'], 0, '1 passed, 0 failed', { cwd });
  assert.deepEqual(recordings(cwd), before);
  writeFileSync(join(cwd, 'x/a.feature'), feature({ one: reads('a') }));
  rmSync(join(cwd, 'y'), { recursive: true });
  await expectRun(['record', '.', '--prune'], 0, undefined, { cwd });
  assert.match(recordingNames(cwd).join(), /^[\d.]+\/a\/one\.\w+\.rec$/);
});

test('a scenario that the oracle contradicts is not recorded', async () => {
  const cwd = folderWith({ 'a.feature': feature({ one: ['cbreak() returns ERR'] }) });
  await expectRun(['record', '.'], 1, '0 passed, 1 failed', { cwd });
  assert.ok(!existsSync(join(cwd, 'recordings')));
});

slowTest('replay gives the subject the recorded terminal, with no database', async () => {
  const cwd = folderWith({
    'a.feature': feature({
      one: [
        'the terminal is "own"',
        'the program calls keypad(stdscr, TRUE)',
        'the terminal sends "{kf1}"',
        'getch() returns KEY_F(1)',
      ],
    }),
  });
  await execa('tic', ['-o', join(cwd, 'db'), '-'], { input: 'own|a test,\n\tkf1=\\Eown,\n' });
  await expectRun(['record', '.'], 0, undefined, { cwd, env: { TERMINFO: join(cwd, 'db') } });
  rmSync(join(cwd, 'db'), { recursive: true });
  await expectRun(['replay', '.'], 0, '1 passed, 0 failed', { cwd });
});

slowTest(
  'a damaged recording is refused by name, and one that was only saved differently is read',
  async () => {
    const cwd = await recorded({ 'a.feature': feature({ one: READS_A }) });
    const [name] = recordingNames(cwd);
    const path = join(cwd, 'recordings', name);
    const text = readFileSync(path, 'utf8');
    writeFileSync(path, `\ufeff${text.replaceAll('  ', '\t').replaceAll('\n', ' \r\n')}`, 'utf16le');
    await expectRun(['replay', '.'], 0, '1 passed, 0 failed', { cwd });
    assert.match((await expectRun(['show', path], 0)).stdout, /0 │ sends "a" │\n.*getch\(\) returns 'a'/);

    for (const [damaged, cause] of [
      ['', 'is empty'],
      [text.slice(0, -40), 'is cut short'],
      [text.replace('cursor 0, 1', 'cursor 0, 2'), 'is corrupt'],
      [text.replace('do 0 getch', '<<<<<<< HEAD\ndo 0 getch'), 'merge conflict'],
      [text.replace('recording 1', 'recording 4'), 'newer format'],
    ]) {
      writeFileSync(path, damaged);
      const { stdout } = await expectRun(['replay', '.'], 2, '0 passed, 1 failed', { cwd });
      assert.ok(stdout.includes(name) && stdout.includes(cause), stdout);
      const newer = cause === 'newer format';
      await expectRun(['record', '.', '--missing'], newer ? 2 : 0, undefined, { cwd });
      assert.equal(readFileSync(path, 'utf8'), newer ? damaged : text);
    }
  },
);

slowTest('a run that is killed, and two at once, leave every recording whole', async () => {
  const args = ['record', packagePath('features/keys/every-key.feature')];
  const [whole, cwd] = [folderWith(), folderWith()];
  await expectRun(args, 0, undefined, { cwd: whole });
  const expected = recordings(whole);
  const written = () => {
    try {
      return recordingNames(cwd);
    } catch {
      // The folder is not there yet, or a temporary file has just been renamed.
      return [];
    }
  };
  for (const count of [1, 30, 70]) {
    const run = cli(args, { cwd, env: { TMPDIR: join(cwd, '..') } });
    await until(
      () => written().length >= count,
      () => `${count} recordings`,
    );
    run.kill('SIGKILL');
    await run;
    for (const [name, text] of Object.entries(recordings(cwd)))
      if (!name.endsWith('.tmp')) assert.equal(text, expected[name]);
  }
  await Promise.all([0, 1].map(() => expectRun([...args, '--prune'], 0, undefined, { cwd })));
  assert.deepEqual(recordings(cwd), expected);
});

slowTest('a write that fails keeps the old recording', async () => {
  const long = (letter) =>
    feature({ one: [`the terminal sends "${letter.repeat(20_000)}"`, 'the program calls getch()'] });
  const cwd = await recorded({ 'a.feature': long('a') });
  const before = recordings(cwd);
  writeFileSync(join(cwd, 'a.feature'), long('b'));
  // To a writer, a limit on the size of files is a full disk.
  const { exitCode, stdout } = await execa(
    'sh',
    ['-c', 'ulimit -f 32; exec "$@"', '-', process.execPath, MAIN, 'record', '.', '--prune'],
    { cwd, reject: false },
  );
  assert.equal(exitCode, 2);
  assert.match(stdout, /cannot write .*one\.\w+\.rec: EFBIG/);
  assert.deepEqual(recordings(cwd), before);
});

test('a title cannot steer a recording out of its folder', async () => {
  const cwd = await recorded({ 'a.feature': feature({ '../../../escape': READS_A, '/': READS_A }, '../..') });
  assert.deepEqual(
    Object.keys(snapshot(join(cwd, '..'))).filter(
      (name) => !/^project\/(?:a.feature|recordings\/(?:terminfo|[\d.]+\/a)\/[\w.-]+)$/.test(name),
    ),
    [],
  );
});
