// Reports on ncurses with a few bugs put into its header, each of a kind that a real port has.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { expectRun, folderWith, OBSERVED, slowTest } from '../../dev/testing/helpers/cli.js';
import { expressionOf, FUNCTIONS } from '../../scenario/functions.js';

const WIDE = '#define NCURSES_WIDECHAR 1\n#include <curses.h>\n';

/** Builds a subject over ncurses and these lines. `replay` returns a report of it, with what was printed. */
async function portWith(lines, ...flags) {
  const cwd = folderWith({ 'port.h': WIDE + lines });
  const built = await expectRun(
    ['adapter', '--header', './port.h', '--libs', '-lncursesw', ...flags],
    0,
    undefined,
    {
      cwd,
    },
  );
  const replay = async (args, status = 1) => {
    const { stdout } = await expectRun(
      ['replay', '--subject', './adapter', '--report', 'r.json', ...args],
      status,
      undefined,
      { cwd },
    );
    return { stdout, ...JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8')) };
  };
  return { replay, leftOut: built.stderr };
}

const titlesOf = ({ causes }) => causes.map(({ title }) => title).join('\n');

slowTest('three unrelated bugs are three causes, and each title blames the right call', async () => {
  const { replay } = await portWith(`#include <poll.h>
static inline int late_getch(void) { int key = wgetch(stdscr); if (key != ERR) poll(0, 0, 50); return key; }
#undef getch
#undef nonl
#undef cbreak
#define getch() late_getch()
#define nonl() OK
#define cbreak() raw()
`);
  const report = await replay(['--level', 'standard']);
  for (const change of [
    /getch\(\) returned its input 50 ms late/,
    /nonl\(\) did nothing/,
    /cbreak\(\) were raw\(\)/,
  ])
    assert.match(titlesOf(report), change);
  assert.equal(report.causes.length, 3, titlesOf(report));
  assert.doesNotMatch(report.stdout, /Under nl/);
});

slowTest('a timer in VTIME is one cause for all its values, with an example that can be played', async () => {
  const { replay } = await portWith(`#include <termios.h>
static inline int halfdelay_by_vtime(int tenths)
{
    struct termios modes;
    if (halfdelay(tenths) == ERR || tcgetattr(0, &modes) != 0) return ERR;
    modes.c_cc[VMIN] = 0;
    modes.c_cc[VTIME] = tenths;
    return tcsetattr(0, TCSANOW, &modes);
}
#define halfdelay(tenths) halfdelay_by_vtime(tenths)
`);
  const { causes } = await replay(['timeouts.feature', 'input-modes.feature']);
  const ofModes = causes.filter(({ shows }) => shows.facet === 'termios');
  assert.equal(ofModes.length, 1, titlesOf({ causes }));
  assert.match(ofModes[0].example, /modes include "(?:min 1 time 0|time 0 min 1)"/);
});

slowTest('two special characters that a line mistreats are two causes', async () => {
  const { replay } = await portWith(`#include <string.h>
static inline int own_getnstr(char *text, int limit)
{
    int status = wgetnstr(stdscr, text, limit);
    for (char *at; (at = strpbrk(text, "\\b\\027"));) memmove(at - 1, at + 1, strlen(at));
    return status;
}
#undef getnstr
#define getnstr(text, limit) own_getnstr(text, limit)
`);
  const report = await replay(['editing.feature', '--name', 'Editing keys']);
  assert.equal(report.causes.length, 2, titlesOf(report));
  for (const input of [/on input "b\\x08/, /on input "b\\x17/]) assert.match(titlesOf(report), input);
});

slowTest(
  'a wrong flag and a wrong special character are two causes, and only one breaks a step',
  async () => {
    const { replay } = await portWith(`#include <termios.h>
static inline int careless_raw(void)
{
    struct termios modes;
    if (raw() == ERR || tcgetattr(0, &modes) != 0) return ERR;
    modes.c_lflag |= ISIG;
    modes.c_cc[VEOF] = 1;
    return tcsetattr(0, TCSANOW, &modes);
}
#define raw() careless_raw()
`);
    const { causes } = await replay(['input-modes.feature', '--name', '^noraw\\(\\); raw\\(\\) gives']);
    assert.deepEqual(
      causes.map(({ shows, statedIn }) => [shows.got, statedIn !== undefined]),
      [
        ['isig', true],
        ['eof ^A', false],
      ],
    );
  },
);

slowTest('a reader that never echoes is one cause, though no step names echo', async () => {
  const { replay } = await portWith(`#undef getch
#define getch() (noecho(), wgetch(stdscr))
`);
  const report = await replay(['getch.feature', 'special-characters.feature']);
  assert.match(titlesOf(report), /^.*as if getch\(\) were always under noecho\(\).*$/);
});

slowTest('a mode that every read leaves wrong is one cause, whatever ends the read', async () => {
  const { replay } = await portWith(
    `#include <termios.h>
static inline int flowless_getch(void)
{
    struct termios modes;
    int key = wgetch(stdscr);
    if (tcgetattr(0, &modes) != 0) return key;
    modes.c_iflag |= IXANY;
    tcsetattr(0, TCSANOW, &modes);
    return key;
}
#undef getch
#define getch() flowless_getch()
`,
    '--observes',
    'all',
  );
  const report = await replay(['timeouts.feature']);
  assert.equal(report.causes.length, 1, titlesOf(report));
});

slowTest('a header may bring in term.h, whose macros have such names as columns', async () => {
  const { replay } = await portWith('#include <term.h>\n#undef nonl\n#define nonl() OK\n');
  const { causes } = await replay([OBSERVED, '--reproducers', 'bugs']);
  assert.deepEqual(
    causes.map(({ triedOver }) => triedOver),
    [['ncurses', 'the port']],
  );
});

slowTest('two bugs that each make a timeout shorter are two causes', async () => {
  const { replay } = await portWith(`
static int is_cooked;
#undef timeout
#define nocbreak() (is_cooked = 1, nocbreak())
#define timeout(ms) wtimeout(stdscr, is_cooked && (ms) > 0 ? 60 : (ms) > 25500 ? 25500 : (ms))
`);
  const report = await replay(['--name', 'exactly its timeout|In cooked mode a timeout']);
  const scenariosOf = (title) => report.causes.find((cause) => title.test(cause.title)).scenarios.join();
  assert.doesNotMatch(scenariosOf(/timeout\(25500\)/), /cooked/);
  assert.doesNotMatch(scenariosOf(/nocbreak/), /exactly/);
});

slowTest("a window's wrong height is one cause, apart from its wrong text", async () => {
  const { replay } = await portWith(`
static inline WINDOW *fixed_initscr(void) { WINDOW *all = initscr(); wresize(all, 24, COLS); noecho(); return all; }
#define initscr() fixed_initscr()
#undef echo
#define echo() OK
`);
  const report = await replay(['keys.feature']);
  const titles = titlesOf(report).split('\n');
  assert.equal(
    titles.filter((title) => /the window has 24 rows and not \d/.test(title)).length,
    1,
    titlesOf(report),
  );
  assert.doesNotMatch(titlesOf(report), /rows, /);
});

slowTest('a getmouse that needs no mask and one that keeps old events are two causes', async () => {
  const { replay } = await portWith(`
static int has_mask, events;
static inline int counting_getch(void) { int key = wgetch(stdscr); events += key == KEY_MOUSE; return key; }
static inline int lax_getmouse(MEVENT *event)
{
    int status = getmouse(event), is_old = events-- > 0 && event->x == 0;
    return is_old && (!has_mask || events == 0) ? OK : status;
}
#undef getch
#define getch() counting_getch()
#define getmouse(event) lax_getmouse(event)
#define mousemask(mask, old) (has_mask = 1, mousemask(mask, old))
`);
  const report = await replay(['clicks.feature', 'reports.feature']);
  const own = report.causes.find(({ scenarios }) => scenarios.some((id) => id.includes('not collected')));
  assert.match(own.title, /mousemask/, titlesOf(report));
});

slowTest("a crash in reading a window's text is the library's, and no slip in the protocol", async () => {
  const { replay } = await portWith(`#include <stdlib.h>
#undef mvwinnwstr
#define mvwinnwstr(w, y, x, text, n) (getmaxy(w) == 5 ? abort() : (void)0, mvwinnwstr(w, y, x, text, n))
`);
  const report = await replay(['refresh.feature', '--name', 'Each window has its own timeout']);
  assert.match(titlesOf(report), /^the program dies after w = newwin.* \(SIGABRT\)/);
  assert.doesNotMatch(report.stdout, /protocol/);
});

slowTest('a wide read that ignores nodelay is not said to break the rule of another call', async () => {
  const { replay } = await portWith(`
static inline int blocking_get_wch(wint_t *key) { if (is_nodelay(stdscr)) nodelay(stdscr, FALSE); return wget_wch(stdscr, key); }
#undef get_wch
#define get_wch(key) blocking_get_wch(key)
`);
  const report = await replay(['--level', 'standard']);
  assert.match(titlesOf(report), /^get_wch\(\) goes on waiting where it should return ERR.*nodelay.*$/);
  assert.doesNotMatch(report.causes[0].rule ?? '', /refresh/);
});

slowTest("a library's own getwch is what is scored, and one without it lacks it", async () => {
  const forms = [
    'getwch(void)',
    'wgetwch(WINDOW *w)',
    'mvgetwch(int y, int x)',
    'mvwgetwch(WINDOW *w, int y, int x)',
    'ungetwch(wchar_t c)',
  ];
  const broken = await portWith(
    `#include <stdlib.h>\n${forms.map((form) => `static inline int ${form} { abort(); }\n`).join('')}`,
  );
  const { results } = await broken.replay(['--name', 'getwch', '--no-shrink']);
  assert.deepEqual(
    [...new Set(results.filter(({ manual }) => !manual).map(({ outcome }) => outcome))].filter(
      (one) => one !== 'unsupported',
    ),
    ['crash'],
  );
  const plain = await portWith('');
  assert.match(plain.leftOut, /lacks them: getwch, wgetwch, mvgetwch, mvwgetwch, ungetwch/);
  for (const [edition, status] of [
    [4, 0],
    [5, 1],
  ]) {
    const terms =
      'tolerance: 50\nmargin: 50\nagainst: ncurses\nclock: real\nlevel: all\nunsupported: fails\nobserves:\ndialects:\nstarts:\nwithout:';
    const folder = folderWith({ known: `format: 2\nedition: ${edition}\n${terms}\ncalls: getch getwch\n` });
    await plain.replay(
      ['forms.feature', '--fail-unsupported', '--known-failures', join(folder, 'known')],
      status,
    );
  }
});

test('the C for every function calls that very function', () => {
  for (const [name, { args, isVariable }] of FUNCTIONS) {
    const expression = expressionOf(
      name,
      args.map(() => '0'),
    );
    assert.deepEqual(expression.match(isVariable ? /\w+/g : /\w+(?=\()/g), [name]);
    assert.doesNotMatch(expression, /\?/);
  }
});

slowTest('a reproducer exits with 1 where initscr ends the program', async () => {
  const { replay } = await portWith(`#include <stdlib.h>
#include <string.h>
static inline WINDOW *fussy_initscr(void) { if (strcmp(getenv("TERM"), "vt100") == 0) abort(); return initscr(); }
#define initscr() fussy_initscr()
`);
  const { causes } = await replay(['keypad.feature', '--name', 'Keys are those of', '--reproducers', 'bugs']);
  assert.deepEqual(
    causes.map(({ triedOver }) => triedOver),
    [['ncurses', 'the port']],
  );
});
