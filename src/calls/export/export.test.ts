// The exported file and the reproducers are built and run, over ncurses and over ncurses with faults put in.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import { expectRun, feature, folderWith, needs, READS_A, slowTest } from '../../dev/testing/helpers/cli.js';

const FAULTY = `#include <curses.h>
#include <stdlib.h>
#undef getnstr
#undef timeout
#undef nonl
#define getnstr(text, limit) wgetnstr(stdscr, text, (limit) - 1)
#define timeout(ms) wtimeout(stdscr, (ms) > 0 ? (ms) / 4 : (ms))
static inline int nothing(void) { return OK; }
#define nonl nothing
static inline int crash(void) { abort(); }
#define flushinp crash
#define echo() noecho()
`;

const SCENARIOS = {
  right: ['the program calls cbreak()', ...READS_A],
  short: [
    'the program calls cbreak(); noecho()',
    'the terminal sends "abc\\n"',
    'getnstr(2) returns OK with "ab"',
  ],
  // Load can make a call late, and never early, so the fault is an early one.
  early: ['the program calls cbreak(); timeout(900)', 'getch() returns ERR after 900ms'],
  return: ['the program calls raw(); noecho(); nonl()', 'the terminal sends "\\r"', 'getch() returns 13'],
  crash: ['the program calls flushinp()'],
  unshown: ['the program calls cbreak(); noecho(); echo()', ...READS_A, 'screen row 0 shows "a"'],
};

async function build(cwd, source, flags = [], compiler = 'cc') {
  await execa(
    compiler,
    ['-Wall', '-Wextra', '-Werror', ...flags, '-I.', source, '-lncursesw', '-o', 'program'],
    { cwd },
  );
  return () => execa('./program', { cwd, reject: false, extendEnv: false, env: {}, stdin: 'ignore' });
}

slowTest("the terminal's modes are compared over a header that has term.h's macro TERMIOS", async () => {
  const cwd = folderWith({
    'a.feature': feature({ raw: ['the program calls raw()', `the terminal's modes include "-isig"`] }),
    'port.h': '#include <curses.h>\n#include <term.h>\n',
  });
  await expectRun(['export', 'a.feature', '--output', 'a.c', '--header', 'port.h'], 0, /1 scenario/, { cwd });
  const { exitCode, stdout } = await (await build(cwd, 'a.c'))();
  assert.equal(exitCode, 0, stdout);
  assert.doesNotMatch(stdout, /not compared|SKIP/);
});

slowTest(
  "a crash in reading a window's text fails its scenario, though the rows before it are right",
  async () => {
    const cwd = folderWith({
      'a.feature': feature({ shown: ['the program calls cbreak(); echo()', ...READS_A, 'row 0 shows "a"'] }),
      'port.h': `#include <curses.h>
#include <stdlib.h>
#undef mvwinnwstr
#undef mvwin_wch
#define mvwinnwstr(w, y, x, text, n) (y == 3 ? abort() : (void)0, wmove(w, y, x), winnwstr(w, text, n))
#define mvwin_wch(w, y, x, cell) (y == 3 ? abort() : (void)0, wmove(w, y, x), win_wch(w, cell))
`,
    });
    await expectRun(['export', 'a.feature', '--output', 'a.c', '--header', 'port.h'], 0, /1 scenario/, {
      cwd,
    });
    const { exitCode, stdout } = await (await build(cwd, 'a.c'))();
    assert.equal(exitCode, 1, stdout);
    assert.match(stdout, /^not ok 1 .*\n.*killed by signal 6$/m);
  },
);

slowTest('a fault fails its own scenario, a crash too, and a known failure is a TODO', async () => {
  const cwd = folderWith({
    'a.feature': feature(SCENARIOS),
    'faulty.h': FAULTY,
    known: ['short', 'early', 'return', 'crash', 'unshown']
      .map((name) => `scenario: a.feature: ${name}\nreason: later\n`)
      .join(''),
  });
  const play = async (...flags) => {
    await expectRun(['export', 'a.feature', '--output', 'a.c', ...flags], 0, /6 scenario/, { cwd });
    return (await build(cwd, 'a.c'))();
  };
  const sound = await play();
  assert.deepEqual([sound.exitCode, sound.stdout.match(/^ok /gm).length], [0, 6], sound.stdout);

  const { exitCode, stdout } = await play('--header', 'faulty.h');
  assert.equal(exitCode, 1);
  assert.match(stdout, /^ok 1 .*right\nnot ok 2 .*\n#.*expected ab, and got a\n/m);
  assert.match(stdout, /^not ok 3 .*\n# .*expected 900, and got \d+$/m);
  assert.match(stdout, /^not ok 4 .*\n.*\nnot ok 5 .*\n.*killed by signal 6\nnot ok 6 /m);

  const excused = await play('--header', 'faulty.h', '--known-failures', 'known');
  assert.equal(excused.exitCode, 0);
  assert.match(excused.stdout, /^not ok 5 .* # TODO later$/m);
});

test("a user's text stays text, and what real time cannot judge is skipped", async () => {
  const cwd = folderWith({
    'a.feature': feature({
      '*/ # TODO ??/ "%s" \\': [
        'the program calls raw(); noecho(); int = newwin(2, 9, 0, 0)',
        'the terminal sends "??/\\"\\x011\\n"',
        'wgetnstr(int, 9) returns OK with "??/\\"\\x011"',
      ],
      edge: [
        'the program calls cbreak(); timeout(100)',
        'the terminal sends "a" after 99ms',
        "getch() returns 'a'",
      ],
    }),
  });
  await expectRun(['export', 'a.feature', '--output', 'a.c'], 0, undefined, { cwd });
  const { stdout } = await (await build(cwd, 'a.c', ['-std=c99']))();
  assert.match(stdout, /\n# skipped 1 of 2, 0 of them as real time left them in doubt$/);
  assert.equal((await execa('./program', ['--strict', '--own-terminfo'], { cwd })).stdout, stdout);
  assert.match(
    stdout,
    /^ok 1 - a\.feature: \*\/ \\x23 TODO \?\?\/ "%s" \\\\\nok 2 .* # SKIP only exact time/m,
  );
});

slowTest(
  'the bundled suite builds everywhere, and passes on ncurses',
  needs('clang', 'musl-gcc'),
  async () => {
    const cwd = folderWith();
    await expectRun(['export', '--level', 'standard', '--output', 'standard.c'], 0, undefined, { cwd });
    await execa(
      'musl-gcc',
      ['-Wall', '-Wextra', '-Werror', '-idirafter', '/usr/include', '-c', 'standard.c'],
      { cwd },
    );
    const standard = await (await build(cwd, 'standard.c', [], 'clang'))();
    assert.equal(standard.exitCode, 0, standard.stdout);
    assert.ok(
      standard.stdout.match(/^ok [^#\n]*$/gm).length >= 0.85 * Number(/^1\.\.(\d+)/.exec(standard.stdout)[1]),
    );

    await expectRun(['export', '--output', 'all.c'], 0, undefined, { cwd });
    const all = await (await build(cwd, 'all.c'))();
    assert.equal(all.exitCode, 0, all.stdout.match(/^not ok.*\n.*/gm)?.join('\n'));
  },
);

slowTest("each cause's reproducer passes on ncurses, and fails with the fault", async () => {
  const cwd = folderWith({
    'a.feature': feature(SCENARIOS),
    'faulty.h': FAULTY,
    'sound/faulty.h': '#include <curses.h>\n',
  });
  await expectRun(
    ['adapter', '--header', './faulty.h', '--libs', '-lncursesw', '--observes', 'all', '--output', 'port'],
    0,
    undefined,
    { cwd },
  );
  await expectRun(
    ['run', 'a.feature', '--subject', './port', '--reproducers', 'bugs', '--report', 'r.html'],
    1,
    undefined,
    { cwd },
  );
  const names = readdirSync(join(cwd, 'bugs')).filter((name) => name.endsWith('.c'));
  assert.ok(names.length >= 5, names.join());
  for (const name of names) {
    assert.ok(readFileSync(join(cwd, 'bugs', name), 'utf8').split('\n').length <= 71);
    assert.ok(readFileSync(join(cwd, 'r.html'), 'utf8').includes(`download="${name}"`));
    const statusOver = async (folder) => (await (await build(cwd, `bugs/${name}`, folder))()).exitCode;
    assert.deepEqual([await statusOver(['-Isound']), await statusOver([])], [0, 1], name);
  }
});
