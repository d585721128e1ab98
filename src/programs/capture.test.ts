import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { expectRun, folderWith, MAIN, needs, slowTest } from '../dev/testing/helpers/cli.js';
import { openTmux } from '../dev/testing/helpers/tmux.js';
import { Description } from '../engine/pty/description.js';
import { utf8 } from '../scenario/bytes.js';
import { describeEvent } from '../scenario/events.js';
import { compileEntry } from '../terminal/terminfo/writing.js';
import { portableCommand } from './portable-command.js';
import { asUserSteps } from './user-steps.js';

const ASK = 'cat "$1"; read word; [ "$word" = crash ] && kill -SEGV $$; echo "thanks, $word"; read word\n';
const HEADER = { version: 2, width: 60, height: 10, env: { TERM: 'xterm-256color' } };
const cast = (...keys) =>
  [HEADER, ...keys.map((key, i) => [i + 1, 'i', key])].map((line) => JSON.stringify(line)).join('\n');
const CAPTURE = ['capture', '--program', 'sh ask.sh question', '--whole', '--output', 'a.feature'];
const project = (files) => folderWith({ 'ask.sh': ASK, question: 'Which fruit?\n', ...files });

async function expectReplay(cwd, ...patterns) {
  for (const pattern of patterns) assert.match(readFileSync(join(cwd, 'a.feature'), 'utf8'), pattern);
  for (const command of ['record', 'replay'])
    await expectRun([command, 'a.feature'], 0, '1 passed, 0 failed', { cwd });
}

test('a log becomes a scenario that runs the program, less what was typed after its end', async () => {
  const cwd = project({ log: cast('plum\r', '\r', 'exit\r') });
  await expectRun([...CAPTURE, '--asciicast', 'log'], 0, undefined, { cwd });
  await expectReplay(cwd, /a file "question" holding/, /shows "thanks, plum"/, /exited with 0\n$/);
});

slowTest('a crash is said, and kept', async () => {
  const cwd = project({ log: cast('crash\r') });
  const { stderr } = await expectRun([...CAPTURE, '--asciicast', 'log'], 1, undefined, { cwd });
  assert.match(stderr, /killed by SIGSEGV/);
  await expectReplay(cwd, /the command was killed by SIGSEGV/);
});

slowTest('typing by hand, with Ctrl-Z and fg', needs('tmux'), async (t) => {
  const cwd = project();
  const { enter, shows, press } = await openTmux(t, cwd);
  await enter(`'${process.execPath}' '${MAIN}' ${CAPTURE.map((word) => `'${word}'`).join(' ')}`);
  await shows(/Which fruit/);
  await press('C-z');
  await shows(/Stopped[^]*\$ ?\s*$/);
  await enter('fg; echo status $?');
  await shows(/status \$\?\s+\S/);
  await enter('plum');
  await shows(/thanks, plum/);
  await enter('');
  await shows(/status 0/);
  await expectReplay(cwd, /presses "ctrl\+z"/, /resumed|continue/);
});

for (const [files, flags, message] of [
  [{ log: `${cast()}\n[1e999, "i", "a"]` }, ['--asciicast', 'log'], /log:2/],
  [{ log: cast('a').replace('60', '0') }, ['--asciicast', 'log'], /log:1.*\d/],
  [
    { timing: 'I 0.1 1\n', log: 'Script started on 2030\na\nScript started on 2031\nb' },
    ['--timing', 'timing', '--input-log', 'log', '--terminal', 'xterm'],
    /several sessions/,
  ],
]) {
  test(`a bad log is refused with ${message}`, async () =>
    assert.match(
      (await expectRun([...CAPTURE, ...flags], 2, undefined, { cwd: project(files) })).stderr,
      message,
    ));
}

slowTest('an input log is found beside its timing log, and a byte-order mark is no input', async () => {
  const cwd = project({
    'logs/timing': 'H 0.0 TERM xterm\nH 0.0 INPUT_LOG in\nI 1.0 5\n',
    'logs/in': '\ufeffScript started on 2030-01-02 03:04:05+00:00 [TERM="xterm"]\nplum\r',
  });
  await expectRun([...CAPTURE, '--timing', 'logs/timing'], 0, undefined, { cwd });
  await expectReplay(cwd, /sends "plum"[^]*presses "enter"/);
});

test("keys, pastes and clicks become a user's steps", () => {
  const description = new Description('blank', compileEntry('blank'));
  const typed = [
    'é\x1b[B\x1bOB',
    '\x1b[200~a\r',
    'b\x1b[201~',
    '\x1b[<0;5;3M',
    '\x1b[<0;5;3m',
    '\x1b[115;5u\x1b[115;5:3u',
    '\x1b[9z',
  ];
  const events = typed.map((bytes, at) => ({ at, event: { type: 'send', bytes: [utf8(bytes)] } }));
  assert.deepEqual(
    asUserSteps({ events }, description, description).events.map(({ event }) => describeEvent(event)),
    [
      ...[
        'the terminal sends "é"',
        'the user presses "down"',
        'the user presses "down"',
        'the user pastes "a\\nb"',
      ],
      ...['the user clicks at 2, 4', 'the user presses "ctrl+s"', 'the terminal sends "\\e[9z"'],
    ],
  );
});

test('only what is surely data is copied into a scenario', (t) => {
  const before = process.cwd();
  process.chdir(folderWith({ 'a.mjs': '', 'a.awk': '', 'a.fish': '', 'a.lisp': '', 'notes.txt': 'a' }));
  t.after(() => process.chdir(before));
  for (const [typed, text, copied] of [
    ['env A=1 node a.mjs notes.txt', 'env A=1 node "$START_DIR"/a.mjs notes.txt', ['notes.txt']],
    ['awk -f a.awk', 'awk -f "$START_DIR"/a.awk', []],
    ['fish a.fish', 'fish "$START_DIR"/a.fish', []],
    ['sbcl --script a.lisp', 'cp "$START_DIR"/a.lisp . && sbcl --script a.lisp', []],
  ]) {
    const { command, notes } = portableCommand(typed);
    assert.deepEqual([command.text, command.files.map(([name]) => name)], [text, copied]);
    for (const name of copied) assert.ok(notes[0].includes(name));
  }
});
