// No command loses a user's file, or works in vain for an output that cannot be written.
import assert from 'node:assert/strict';
import {
  appendFileSync,
  chmodSync,
  copyFileSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { expectRun, feature, folderWith, READS_A, slowTest, snapshot } from '../dev/testing/helpers/cli.js';

const FEATURE = feature({
  letter: ['the program calls cbreak()', ...READS_A],
  return: ['the program calls raw(); nonl()', 'the terminal sends "\\r"', 'getch() returns 13'],
  timer: ['the program calls cbreak(); timeout(50)', 'getch() returns ERR after 50ms'],
});
const project = (files) => folderWith({ 'a.feature': FEATURE, ...files });
const textIn = (...path) => readFileSync(join(...path), 'utf8');
const EXPORT = ['export', 'a.feature', '--output'];

slowTest('export replaces only what it wrote and nobody has changed', async () => {
  const cwd = project({ 'port.c': 'int mine;\n' });
  for (let i = 0; i < 2; i++) await expectRun([...EXPORT, 'a.c'], 0, undefined, { cwd });
  writeFileSync(join(cwd, 'a.c'), textIn(cwd, 'a.c').replaceAll('\n', '\r\n'));
  await expectRun([...EXPORT, 'a.c'], 0, undefined, { cwd });
  appendFileSync(join(cwd, 'a.c'), 'int mine;\n');
  const before = snapshot(cwd);
  for (const name of ['a.c', 'a.feature', 'port.c'])
    await expectRun([...EXPORT, name], 2, undefined, { cwd });
  await expectRun(['adapter', '--libs', '-lncursesw', '--output', 'port.c'], 2, undefined, { cwd });
  assert.deepEqual(snapshot(cwd), before);
});

slowTest(
  "an earlier release's export is kept beside the new one, and standard output holds C alone",
  async () => {
    const old =
      '/*\n * 1 scenario(s) of curses input, written by "curses-conformance export". MIT licence.\n */\n';
    const cwd = project({ 'a.c': old });
    await expectRun([...EXPORT, 'a.c'], 0, undefined, { cwd });
    assert.equal(textIn(cwd, 'a.c.old'), old);
    await expectRun([...EXPORT, '/dev/stdout'], 0, '}', { cwd });
  },
);

slowTest('edited and renamed reproducers stay, and a run that writes none removes none', async () => {
  const cwd = project();
  const run = (status, ...flags) =>
    expectRun(['run', 'a.feature', '--reproducers', 'bugs', ...flags], status, undefined, { cwd });
  const { stdout } = await run(1, '--fault', 'nonl-ignored');
  assert.match(stdout, /Run over ncurses.*Not run over the port/);
  const [name] = readdirSync(join(cwd, 'bugs'));
  copyFileSync(join(cwd, 'bugs', name), join(cwd, 'bugs/002-my-copy.c'));
  const before = snapshot(join(cwd, 'bugs'));
  await run(0);
  await run(1, '--fault', 'nonl-ignored', '--no-shrink');
  await run(1, '--subject', 'false');
  assert.deepEqual(snapshot(join(cwd, 'bugs')), before);

  appendFileSync(join(cwd, 'bugs', name), '/* mine */\n');
  assert.match((await run(1, '--fault', 'nonl-ignored')).stdout, /is left as it is/);
  assert.match(textIn(cwd, 'bugs', name), /mine/);
  assert.ok(readdirSync(join(cwd, 'bugs')).includes('002-my-copy.c'));
});

for (const args of [
  ['run', 'a.feature', '--reproducers', 'a.feature'],
  ['run', 'a.feature', '--report', '/proc/no/r.json'],
  ['run', 'a.feature', '--write-known-failures', '/proc/no/known'],
  ['record', 'a.feature', '--recordings', '/proc/no'],
  ['explore', '--output', '/proc/no'],
  [...EXPORT, '/proc/no/a.c'],
]) {
  test(`${args.join(' ')} is refused before anything is played`, async () => {
    const { stdout, stderr } = await expectRun(args, 2, undefined, { cwd: project() });
    assert.equal(stdout, '');
    assert.match(stderr, /cannot write/);
  });
}

slowTest('a report keeps its mode, and a damaged one is refused by name', async () => {
  const cwd = project({ 'r.json': '' });
  chmodSync(join(cwd, 'r.json'), 0o600);
  await expectRun(['run', 'a.feature', '--fault', 'nonl-ignored', '--report', 'r.json'], 1, undefined, {
    cwd,
  });
  assert.equal(statSync(join(cwd, 'r.json')).mode & 0o777, 0o600);
  const report = JSON.parse(textIn(cwd, 'r.json'));
  for (const [change, message] of [
    [{ causes: null }, /causes should be Array/],
    [{ command: ['keys'] }, /a report of keys/],
  ]) {
    writeFileSync(join(cwd, 'odd.json'), JSON.stringify({ ...report, ...change }));
    assert.match(
      (await expectRun(['run', '--failed-in', 'odd.json', '--cause', '1'], 2, undefined, { cwd })).stderr,
      message,
    );
  }
});
