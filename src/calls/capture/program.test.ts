import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import { expectRun, folderWith, MAIN, needs, slowTest, until } from '../../dev/testing/helpers/cli.js';
import { openTmux } from '../../dev/testing/helpers/tmux.js';
import { packagePath } from '../../files/package-root.js';

const POLLER = `#include <curses.h>
#include <stdlib.h>
#include <unistd.h>
int main(void) {
  char byte;
  initscr(); cbreak(); noecho();
  WINDOW *title = newwin(1, 80, 0, 0), *input = derwin(newwin(5, 20, 1, 0), 1, 9, 0, 0);
  keypad(input, TRUE); define_key("\\033[77~", 700); define_key("\\033[78~", 701);
  ESCDELAY = 25;
  for (int key;;) {
    wtimeout(input, 10); waddstr(title, "secret"); wrefresh(title);
    if ((key = wgetch(input)) == '!') abort();
    if (key == 'r' && read(0, &byte, 1) < 0) return 1;
  }
}`;

const cast = (...keys) =>
  [
    { version: 2, width: 80, height: 24, env: { TERM: 'xterm-256color' } },
    ...keys.map((key, i) => [i / 5, key.includes('x') ? 'r' : 'i', key]),
  ]
    .map((line) => JSON.stringify(line))
    .join('\n');

async function project(log, ...libs) {
  const cwd = folderWith({ 'p.c': POLLER, 'log.cast': log, 'wrapper.sh': '#!/bin/sh\n./p\n' });
  await execa('cc', ['p.c', '-o', 'p', ...(libs.length > 0 ? libs : ['-lncursesw']), '-ltinfo'], { cwd });
  const capture = async (program, output, status = 0, options = {}) => {
    const { stderr } = await expectRun(
      ['capture', '--program', program, '--asciicast', 'log.cast', '--output', output],
      status,
      undefined,
      { cwd, ...options },
    );
    return { stderr, text: status === 0 ? readFileSync(join(cwd, output), 'utf8') : '' };
  };
  return { cwd, capture };
}

slowTest('a narrow program behind a wrapper gives a short scenario, the same each time', async () => {
  const { cwd, capture } = await project(
    cast('a', '\x1b[6~', '\x1b[77~', '\x1b[1;5C', '100x30', 'b'),
    '-lncurses',
  );
  const { text, stderr } = await capture('sh wrapper.sh', 'one.feature');
  assert.match(stderr, /passwords included/);
  assert.equal((await capture('sh wrapper.sh', 'two.feature')).text, text);
  for (const step of [
    /w2 = derwin\(w1,/,
    /set_escdelay\(25\)/,
    /"\{knp\}"\n.*KEY_NPAGE/,
    /returns 700/,
    /returns \{kRIT5\}/,
    /KEY_RESIZE/,
  ])
    assert.match(text, step);
  assert.doesNotMatch(text, /secret|701/);
  assert.ok(text.split('\n').length < 32, text);
  for (const flags of [[], ['--ncurses', '6.2']])
    await expectRun(['run', 'one.feature', ...flags], 0, '1 passed, 0 failed', { cwd });

  const run = ['run', 'one.feature', '--report', 'r.json', '--fault'];
  await expectRun([...run, 'timeout-3ms-late,extended-keys-off-by-one'], 0, undefined, { cwd });
});

slowTest(
  'a handler that pushes KEY_RESIZE does not end the capture, and a call through dlsym is named',
  async () => {
    const { cwd, capture } = await project(cast('a', '100x30', 'b', 'q'));
    const sources = {
      own: `#include <curses.h>
#include <signal.h>
static void push(int signal) { ungetch(KEY_RESIZE); }
int main(void) { initscr(); sigaction(SIGWINCH, &(struct sigaction){.sa_handler = push}, 0); cbreak(); keypad(stdscr, TRUE); while (getch() != 'q'); }`,
      late: `#include <dlfcn.h>
#define CALL(name) ((void *(*)())dlsym(dlopen("libncursesw.so.6", RTLD_NOW), name))
int main(void) { void *window = CALL("initscr")(); CALL("cbreak")(); CALL("wgetch")(window); }`,
    };
    for (const [name, input] of Object.entries(sources))
      await execa('cc', ['-xc', '-', '-o', name, '-lncursesw'], { cwd, input });
    assert.match((await capture('./own', 'own.feature')).text, /KEY_RESIZE[^]*returns 'b'/);
    assert.match((await capture('./late', 'late.feature', 2)).stderr, /dlsym/);
  },
);

test('the part before what a scenario cannot say is kept', async () => {
  const { capture } = await project(cast('a', 'r', 's', 't'));
  const { text, stderr } = await capture('./p', 'p.feature');
  assert.match(stderr, /ends early, as the program reads the terminal itself/);
  assert.match(text, /returns 'r'\n$/);
});

slowTest('a program that cannot be followed gets the cause', async () => {
  const { capture } = await project(cast('a'), '-static', '-lncursesw');
  assert.match((await capture('./p', 'p.feature', 2)).stderr, /is static/);
  assert.match((await capture('cat', 'p.feature', 2)).stderr, /cat never called initscr/);
  assert.match((await capture('./gone', 'p.feature', 2)).stderr, /could not be started/);
});

test("Python's curses module is followed", needs('/usr/bin/python3'), async () => {
  const { capture } = await project(cast('é', '\x1b[<64;10;6M'));
  const { text } = await capture(
    `/usr/bin/python3 '${packagePath('src/dev/programs/editor.py')}'`,
    'p.feature',
  );
  assert.match(
    text,
    /get_wch\(\) returns OK with 233[^]*getmouse\(\) returns OK with BUTTON4_PRESSED at 5, 9/,
  );
});

slowTest('10,000 keys at a program that polls fit in a small heap', async () => {
  const { capture } = await project(
    cast(...Array(10_000).fill('a')).replaceAll(/\[([\d.]+),/g, (_, time) => `[${time / 8},`),
  );
  const { text } = await capture('./p', 'p.feature', 0, { nodeFlags: ['--max-old-space-size=150'] });
  assert.equal(text.match(/returns 'a'/g).length, 10_000);
});

slowTest('a cause names the captures that read differently, and says of none that it breaks', async () => {
  const cwd = folderWith();
  const run = ['replay', 'nano.feature', 'htop.feature', 'dialog.feature'];
  const { stdout } = await expectRun(
    [...run, '--fault', 'home-is-find', '--report', 'bad.json', '--report', 'r.html'],
    1,
    undefined,
    { cwd },
  );
  assert.match(
    stdout,
    /read differently: htop\.[^]*Typing: 3 of 3 read the same\n.*Arrows and paging: 2 of 3 read the same; reads differently in htop/,
  );
  const [cause] = JSON.parse(readFileSync(join(cwd, 'bad.json'), 'utf8')).causes;
  assert.deepEqual([cause.programs, cause.breaks], [['htop'], []]);
  assert.match(
    readFileSync(join(cwd, 'r.html'), 'utf8'),
    /<th>htop<\/th><td class="good"[^>]*>reads the same<\/td><td class="bad"/,
  );
  assert.match(
    (await expectRun(['compare', 'bad.json', 'bad.json'], 0, undefined, { cwd })).stdout,
    /^htop +reads the same +reads differently/m,
  );
});

slowTest(
  'typing at a program by hand leaves the terminal whole, though the program crashes',
  needs('tmux'),
  async (t) => {
    const { cwd } = await project('');
    const { enter, shows, press, modes, tmux } = await openTmux(t, cwd);
    const before = await modes();
    await enter(`'${process.execPath}' '${MAIN}' capture --program ./p --output p.feature; echo status $?`);
    await shows(/secret/);
    await press('a', 'NPage', '!');
    await shows(/The program was killed by SIG[^]*status 1/);
    await until(
      () => existsSync(join(cwd, 'p.feature')),
      () => 'the file',
    );
    assert.match(readFileSync(join(cwd, 'p.feature'), 'utf8'), /returns 'a'[^]*returns KEY_NPAGE/);
    assert.equal(await modes(), before);
    assert.equal(await tmux('display', '-p', '#{alternate_on}#{keypad_cursor_flag}#{cursor_flag}'), '001');
    await expectRun(['run', 'p.feature'], 0, '1 passed, 0 failed', { cwd });
  },
);
