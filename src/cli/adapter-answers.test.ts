// What is said of a library must be true of it, however oddly it is built.
import assert from 'node:assert/strict';
import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expectRun, feature, folderWith, READS_A, slowTest } from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';

const QUIRKY = `#include "${packagePath('src/dev/testing/ports/quirky.h')}"\n`;
const adapt = (cwd, libs = '-lc', status = 0, ...flags) =>
  expectRun(
    ['adapter', '--header', './port.h', '--observes', 'none', '--libs', libs, ...flags],
    status,
    undefined,
    { cwd },
  );
const play = (cwd, status, last, subject = './adapter') =>
  expectRun(['run', 'a.feature', '--subject', subject], status, last, { cwd });

slowTest('keys may be negative, a reader may return its length, and term.h may declare a call', async () => {
  const cwd = folderWith({
    'port.h': `#define KEY_UP FIRST_UP
${QUIRKY}#undef KEY_UP
#define KEY_UP (-3)
static inline int negative(int key) { return key == FIRST_UP ? KEY_UP : key; }
#define getch() negative(getch())
#define getnstr(text, limit) (strcpy(text, "abc"), 3)
`,
    'term.h': 'static inline char *tigetstr(const char *name) { return name ? NULL : NULL; }\n',
    'a.feature': feature({
      key: [
        'the program calls keypad(stdscr, TRUE)',
        'the terminal sends "{kcuu1}"',
        'getch() returns KEY_UP',
      ],
      line: ['the terminal sends "abc\\r"', 'getnstr(5) returns OK with "abc"'],
    }),
  });
  assert.doesNotMatch((await adapt(cwd, '-lc', 0, '--any-success')).stderr, /lacks them: .*tigetstr/);
  await play(cwd, 0, '2 passed, 0 failed');
});

slowTest('a crash on one terminal is a crash, through a shell too', async () => {
  const cwd = folderWith({
    'port.h': `${QUIRKY}#define initscr() (strcmp(getenv("TERM"), "xterm") ? initscr() : (abort(), stdscr))\n`,
    'a.feature': feature({ a: ['the terminal is "xterm"', ...READS_A] }),
  });
  await adapt(cwd);
  assert.match((await play(cwd, 1, '0 passed, 1 failed', 'cd . && ./adapter; exit $?')).stdout, /1 crash/);
});

slowTest(
  'a header that does not fit its library, or is no curses header, is refused with the cause',
  async () => {
    const cwd = folderWith({ 'port.h': `${QUIRKY}int endwin_wide(void);\n#define endwin endwin_wide\n` });
    assert.match((await adapt(cwd, '-lc', 2)).stderr, /endwin needs endwin_wide.*-D flags/);
    writeFileSync(join(cwd, 'port.h'), 'int getch(void);\n');
    assert.match((await adapt(cwd, '-lc', 2)).stderr, /has no WINDOW.*subject protocol/);
  },
);

slowTest('a subject that is older than its library says so, and is relinked', async () => {
  const cwd = folderWith({
    'port.h': `${QUIRKY}int offset(void);\n#define getch() (getch() + offset())\n`,
    'a.feature': feature({ a: READS_A }),
  });
  const build = async (offset) => {
    await execa('cc', ['-c', '-xc', '-', '-o', 'port.o'], {
      cwd,
      input: `int offset(void) { return ${offset}; }`,
    });
    await execa('ar', ['rc', 'libport.a', 'port.o'], { cwd });
  };
  await build(1);
  utimesSync(join(cwd, 'libport.a'), 1, 1);
  await adapt(cwd, '-L. -lport');
  assert.doesNotMatch((await play(cwd, 1)).stdout, /older than/);
  await build(0);
  assert.match((await play(cwd, 1)).stdout, /older than its library \(libport.a\).*--relink .\/adapter/);
  await expectRun(['adapter', '--relink', 'adapter'], 0, undefined, { cwd });
  assert.doesNotMatch((await play(cwd, 0, '1 passed, 0 failed')).stdout, /older than/);
});

slowTest('a window that is read by cells shows a letter over half of a double-width character', async () => {
  const cwd = folderWith({
    'port.h': '#include <curses.h>\n#undef mvwinnwstr\n#define mvwinnwstr(window, y, x, row, limit) ERR\n',
    'a.feature': feature({
      whole: ['the program calls addstr("日本 a")', 'row 0 shows "日本 a"'],
      half: [
        'the program calls addstr("日a")',
        'the terminal sends "x"',
        "mvgetch(0, 1) returns 'x'",
        'row 0 shows "日xa"',
      ],
    }),
  });
  await expectRun(['adapter', '--header', './port.h', '--libs', '-lncursesw'], 0, undefined, { cwd });
  await play(cwd, 0, '2 passed, 0 failed');
});

slowTest('a port with no keypad mode gets a reproducer that types the letter O', async () => {
  const cwd = folderWith({
    'port.h': `${QUIRKY}static inline int next(int key) { return key + (key == 'O'); }\n#define getch() next(getch())\n`,
    'a.feature': feature({ o: ['the terminal sends "O"', "getch() returns 'O'"] }),
  });
  await adapt(cwd);
  await expectRun(['run', 'a.feature', '--subject', './adapter', '--report', 'r.json'], 1, undefined, {
    cwd,
  });
  const [{ reproducer }] = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8')).causes;
  assert.doesNotMatch(reproducer, /NEEDS_KEYPAD_MODE/);
});
