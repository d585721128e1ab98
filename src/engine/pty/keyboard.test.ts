import assert from 'node:assert/strict';
import { writeSync } from 'node:fs';
import { test } from 'node:test';
import { expectRun, feature, folderWith, snapshot } from '../../dev/testing/helpers/cli.js';
import { poll, POLLIN, read } from '../../terminal/system/libc.js';
import { getTermios, setTermios } from '../../terminal/system/termios.js';
import { INPUT, LOCAL } from '../../terminal/termios.js';
import { Keyboard } from './keyboard.js';
import { Pty } from './pty.js';

function terminalWith(t, { iflag = 0, lflag = 0 }) {
  const pty = Pty.open({ rows: 24, columns: 80 });
  t.after(() => pty.close());
  setTermios(pty.master, { ...getTermios(pty.master), iflag, lflag });
  return { pty, keyboard: new Keyboard(pty, () => undefined) };
}

function readAll({ slave }) {
  const chunk = Buffer.alloc(8192);
  let text = '';
  while (poll(slave, POLLIN) & POLLIN) text += chunk.toString('latin1', 0, read(slave, chunk, chunk.length));
  return text;
}

test('a byte that the kernel is late with is not taken for the marker', (t) => {
  const { pty, keyboard } = terminalWith(t, {});
  const { outputStopped } = Keyboard.prototype;
  let late;
  // The piece is held up until the marker's modes are in force.
  keyboard.confirmByCount = (piece) => ((late = piece), false);
  keyboard.outputStopped = () => {
    if (late) writeSync(pty.master, late, null, 'latin1');
    if (late) poll(pty.slave, POLLIN, 1000);
    late = undefined;
    return outputStopped.call(keyboard);
  };
  keyboard.queue('\x01\x02a');
  keyboard.deliver();
  assert.equal(readAll(pty), '\x01\x02a');
});

test('no marker reaches a program whose input the kernel doubles', (t) => {
  const { pty, keyboard } = terminalWith(t, { iflag: INPUT.parmrk, lflag: LOCAL.icanon });
  keyboard.queue(`${'\xff'.repeat(30)}\n`.repeat(100));
  const round = () => (keyboard.deliver(), readAll(pty));
  assert.equal(round() + round(), `${'\xff'.repeat(60)}\n`.repeat(100));
});

test('nor is one recorded', async () => {
  const steps = [
    'the terminal has stty "parmrk"',
    'the program calls nocbreak(); noecho()',
    `the terminal sends "${`${'\\xff'.repeat(30)}\\n`.repeat(100)}"`,
    ...Array(100).fill('the program calls getnstr(100)'),
  ];
  const cwd = folderWith({ 'a.feature': feature({ steps }) });
  await expectRun(['record', '.'], 0, '1 passed, 0 failed', { cwd });
  const recorded = Object.values(snapshot(`${cwd}/recordings`)).join('');
  assert.equal(recorded.match(/^ *with "(?:\\xff)+"$/gm).length, 100);
});

test('a terminal that never stops at a marker is found out', (t) => {
  const { keyboard } = terminalWith(t, {});
  assert.equal(keyboard.hasFlowControl(), true);
  let now = 0;
  t.mock.method(performance, 'now', () => (now += 1000));
  keyboard.outputStopped = () => false;
  assert.equal(keyboard.hasFlowControl(), false);
});
