import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import { expectRun, folderWith, MAIN, needs, slowTest } from '../dev/testing/helpers/cli.js';
import { openTmux } from '../dev/testing/helpers/tmux.js';

slowTest('a capture made in tmux replays', needs('tmux'), async (t) => {
  const cwd = folderWith();
  const terminal = await openTmux(t, cwd);
  const before = await terminal.modes();
  await terminal.enter(`${process.execPath} ${MAIN} capture`);
  await terminal.shows(/passwords included[^]*Press the keys now/);
  await terminal.press('Up', 'a');
  await terminal.shows(/a"/);
  await terminal.press('F5', 'C-d');
  await terminal.shows(/Wrote capture.feature/);
  assert.equal(await terminal.modes(), before);
  assert.match(
    readFileSync(join(cwd, 'capture.feature'), 'utf8'),
    /the terminal is "(?:tmux|screen)[^]*KEY_UP[^]*'a'[^]*KEY_F\(5\)[^]*blocks/,
  );
  await expectRun(['record', 'capture.feature'], 0, '1 passed, 0 failed', { cwd });
  await expectRun(['replay', 'capture.feature'], 0, '1 passed, 0 failed', { cwd });
});

const V2 = [
  '{"version":2,"width":100,"height":30,"env":{"TERM":"linux"}}',
  '[1.0,"i","\\u001b"]',
  '[1.01,"o","x"]',
  '[1.05,"i","[A"]',
  '[2.05,"r","90x20"]',
];
const V3 = [
  '{"version":3,"term":{"cols":100,"rows":30,"type":"linux"}}',
  '# a comment',
  '[1.0,"i","\\u001b"]',
  '[0.01,"o","x"]',
  '[0.04,"i","[A"]',
  '[1,"r","90x20"]',
];

for (const [version, lines] of Object.entries({ 2: V2, 3: V3 })) {
  test(`an asciicast of version ${version} gives its input, gaps and the oracle's answers`, async () => {
    const cwd = folderWith({ 'a.cast': lines.join('\r\n') });
    const args = ['capture', '--asciicast', 'a.cast', '--output', 'a.feature'];
    assert.match((await expectRun(args, 0, undefined, { cwd })).stderr, /passwords/);
    assert.match(
      readFileSync(join(cwd, 'a.feature'), 'utf8'),
      /"linux" with 30 rows and 100 columns[^]*"\[A" after 50ms[^]*KEY_UP after 50ms[^]*KEY_RESIZE after 1000ms/,
    );
    await expectRun(['run', 'a.feature'], 0, '1 passed, 0 failed', { cwd });
    assert.match((await expectRun(args, 2, undefined, { cwd })).stderr, /a.feature exists/);
  });
}

test('what cannot be captured is refused with the cause', async () => {
  const cwd = folderWith({ 'silent.cast': V2[0], 'cut.cast': `${V2[0]}\n[1.0,"i` });
  assert.match(
    (await expectRun(['capture', '--asciicast', 'silent.cast'], 2, undefined, { cwd })).stderr,
    /no input events/,
  );
  assert.match(
    (await expectRun(['capture', '--asciicast', 'cut.cast'], 2, undefined, { cwd })).stderr,
    /cut.cast:2: this line is not JSON/,
  );
  assert.match((await expectRun(['capture'], 2, undefined, { cwd })).stderr, /stdin is not a terminal/);
});

slowTest("script's timing log gives its input, with the mouse", needs('script'), async () => {
  const cwd = folderWith();
  const command = 'script -q --log-in in --log-timing timing --logging-format advanced -c "head -n 1"';
  await execa('sh', ['-c', `printf '\\033OA\\033[<0;5;3M\\n' | ${command}`], { cwd });
  await expectRun(['capture', '--timing', 'timing', '--terminal', 'xterm-256color'], 0, undefined, { cwd });
  assert.match(
    readFileSync(join(cwd, 'capture.feature'), 'utf8'),
    /KEY_UP[^]*KEY_MOUSE.*\n.*getmouse\(\) returns OK with BUTTON1_PRESSED at 2, 4/,
  );
  await expectRun(['run', 'capture.feature'], 0, '1 passed, 0 failed', { cwd });
  writeFileSync(join(cwd, 'short'), 'x');
  assert.match(
    (await expectRun(['capture', '--timing', 'timing', '--input-log', 'short'], 2, undefined, { cwd }))
      .stderr,
    /timing:\d+: short ends before/,
  );
});
