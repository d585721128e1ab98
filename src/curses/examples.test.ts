// The examples in tmux, and every way of leaving a program.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { folderWith, needs } from '../dev/testing/helpers/cli.js';
import { openTmux } from '../dev/testing/helpers/tmux.js';
import { packagePath } from '../files/package-root.js';

const EXAMPLES = { 'key-viewer': /q quits/, 'line-prompt': /Your name:/ };

async function launch(t, name, nodeFlags = '') {
  const terminal = await openTmux(t, packagePath());
  const pidFile = `${folderWith()}/pid`;
  await terminal.enter("stty erase '^?' kill '^U' werase '^B'; echo se''t");
  await terminal.shows(/^set/m);
  const before = await terminal.modes();
  await terminal.enter(
    `sh -c 'echo $$ >${pidFile}; exec "$@"' - ${process.execPath} ${nodeFlags} docs/examples/${name}.js`,
  );
  await terminal.shows(EXAMPLES[name]);
  assert.notEqual(await terminal.modes(), before);
  const left = async (status) => {
    await terminal.shows(/(?:^|\^.)\$ *\n*$(?![^])/m);
    await terminal.enter('echo status=$?');
    await terminal.shows(new RegExp(`status=${status}\\b`));
    assert.equal(await terminal.modes(), before);
    assert.equal(
      await terminal.tmux('display', '-p', '#{alternate_on}#{keypad_cursor_flag}#{mouse_any_flag}'),
      '000',
    );
  };
  return {
    ...terminal,
    left,
    signal: (signal) => process.kill(Number(readFileSync(pidFile, 'utf8')), signal),
  };
}

test('the key viewer names keys, characters and resizes', needs('tmux'), async (t) => {
  const viewer = await launch(t, 'key-viewer');
  await viewer.press('Up', 'F5', 'C-Right', 'é', 'C-a', 'Escape');
  await viewer.shows(/KEY_UP \(key 259\)\s+KEY_F\(5\) .*\s+kRIT5 .*\s+é \(character 233\)\s+\^A .*\s+\^\[ /);
  await viewer.tmux('resize-window', '-x', '90', '-y', '20');
  await viewer.shows(/KEY_RESIZE to 20 rows and 90 columns/);
  await viewer.tmux('resize-window', '-x', '120', '-y', '30');
  await viewer.shows(/KEY_RESIZE to 30 rows and 120 columns/);
  await viewer.press('q');
  await viewer.left(0);
});

test('the line prompt edits a line', needs('tmux'), async (t) => {
  const prompt = await launch(t, 'line-prompt');
  await prompt.press('x', 'C-u', 'Z', 'o', '日', 'BSpace', 'ë');
  await prompt.shows(/Your name: Zoë\s*\n/);
  await prompt.press('Enter');
  await prompt.shows(/Hello, "Zoë"/);
  await prompt.left(0);
});

for (const name of Object.keys(EXAMPLES)) {
  for (const [way, status, leave] of [
    ['Ctrl-C', 130, (program) => program.press('C-c')],
    ['Ctrl-\\', 131, (program) => program.press('C-\\')],
    ['SIGINT', 130, (program) => program.signal('SIGINT')],
    ['SIGTERM', 143, (program) => program.signal('SIGTERM')],
    ['SIGHUP', 129, (program) => program.signal('SIGHUP')],
  ]) {
    test(`${name} restores the terminal at ${way}`, needs('tmux'), async (t) => {
      const program = await launch(t, name);
      await leave(program);
      await program.left(status);
    });
  }

  for (const [way, status, code] of [
    ['process.exit', 7, 'process.exit(7)'],
    ['an uncaught error', 1, 'throw new Error("boom")'],
  ]) {
    test(`${name} restores the terminal at ${way}`, needs('tmux'), async (t) => {
      const folder = folderWith({ 'hook.cjs': `process.on('SIGUSR2', () => { ${code}; });` });
      const program = await launch(t, name, `--require ${folder}/hook.cjs`);
      program.signal('SIGUSR2');
      if (status === 1) await program.shows(/Error: boom/);
      await program.left(status);
    });
  }

  test(`${name} gives the terminal back at Ctrl-Z, and takes it again at fg`, needs('tmux'), async (t) => {
    const program = await launch(t, name);
    const inside = await program.modes();
    await program.press('C-z');
    await program.left(148);
    await program.enter('fg');
    await program.shows(EXAMPLES[name]);
    assert.equal(await program.modes(), inside);
    await program.press(...(name === 'key-viewer' ? ['Up'] : ['a', 'b', 'Left']));
    await program.shows(name === 'key-viewer' ? /KEY_UP/ : /Your name: a\s*\n/);
    await program.press(name === 'key-viewer' ? 'q' : 'Enter');
    await program.left(0);
  });
}
