// Other people's implementations, and other builds of the interpreter.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { findNcurses } from '../calls/build/oracle.js';
import {
  expectRun,
  feature,
  folderWith,
  needs,
  OBSERVED,
  READS_A,
  slowTest,
} from '../dev/testing/helpers/cli.js';
import { renumberedNcurses, staticNcurses } from '../dev/testing/helpers/ports.js';
import { packagePath } from '../files/package-root.js';
import { readRecording } from '../run/store/store.js';
import { spell } from '../scenario/facets.js';
import { USUAL_TERMIOS } from '../scenario/stty.js';

slowTest(
  'the Python example fails only where the binding changes an argument or a result',
  needs('/usr/bin/python3'),
  async () => {
    const cwd = folderWith();
    const subject = `/usr/bin/python3 '${packagePath('docs/examples/python-subject.py')}'`;
    const { stdout } = await expectRun(
      ['replay', '--subject', subject, '--no-shrink', '--report', 'r.json'],
      1,
      undefined,
      { cwd },
    );
    assert.match(stdout, /on the virtual clock[^]*hides what these calls return.* getstr /);
    const { totals, results } = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));
    assert.ok(totals.passed >= 850);
    for (const { id, symptoms } of results.filter(({ status }) => status === 'failed'))
      assert.match(symptoms[0].name, /^(?:\w*getn?str|set_escdelay|ungetch|keyname|tigetstr|erasechar)$/, id);
  },
);

slowTest(
  'S-Lang gets a score, and its known failures turn the gate green',
  needs('/usr/include/slcurses.h'),
  async () => {
    const cwd = folderWith();
    const built = await expectRun(['adapter', '--header', 'slcurses.h', '--libs', '-lslang'], 0, undefined, {
      cwd,
    });
    assert.match(built.stderr, /Left out.* define_key[^]*Any status but ERR[^]*"termios" is left out/);
    const run = ['replay', OBSERVED, '--subject', './adapter'];
    assert.match(
      (await expectRun([...run, '--write-known-failures', 'known'], 1, /^[1-9]\d* passed/, { cwd })).stdout,
      /^\d+ passed, [1-9]\d* failed/m,
    );
    await expectRun([...run, '--known-failures', 'known'], 0, / 0 failed/, { cwd });
    await expectRun(['record', ...run.slice(1)], 0, / 0 failed/, { cwd });
    assert.match((await expectRun(run, 0, / 0 failed/, { cwd })).stdout, /its baseline/);
  },
);

slowTest('the suite passes against an oracle with ASan and UBSan, built with no warning', async () => {
  const cwd = folderWith();
  const { cflags, libs } = await findNcurses();
  const checks =
    '-DEMULATE_GETWCH -g -Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all';
  const built = await expectRun(
    ['adapter', '--cflags', [checks, ...cflags].join(' '), '--libs', libs.join(' ')],
    0,
    undefined,
    { cwd },
  );
  assert.equal(built.stderr, '');
  // Older ASan runtimes crash at start under the address randomisation of newer kernels.
  await expectRun(['run', '--oracle', 'setarch -R ./adapter'], 0, /^\d{3,} passed, 0 failed/, { cwd });
});

slowTest("an oracle whose clock misses one of ncurses' calls is not trusted", async () => {
  const cwd = folderWith();
  const { cflags, libs } = await findNcurses();
  const renames = '-Dgettimeofday=unused_1 -Dpoll=unused_2 -D__poll_chk=unused_3 -Dselect=unused_4';
  await expectRun(
    ['adapter', '--cflags', [renames, ...cflags].join(' '), '--libs', libs.join(' ')],
    0,
    undefined,
    { cwd },
  );
  assert.match(
    (await expectRun(['run', OBSERVED, '--oracle', './adapter'], 2, undefined, { cwd })).stderr,
    /failed the check of its virtual clock/,
  );
});

test('a library that cannot be linked gives the words of the compiler', async () => {
  assert.match(
    (await expectRun(['adapter', '--libs', '-lnonesuch'], 2, undefined, { cwd: folderWith() })).stderr,
    /nonesuch/,
  );
});

for (const [name, build] of Object.entries({
  'linked statically': staticNcurses,
  renumbered: renumberedNcurses,
})) {
  slowTest(`ncurses, ${name}, matches the suite under the supervisor`, async () => {
    const { stdout } = await expectRun(['run', '--subject', await build()], 0, /^\d{3,} passed, 0 failed/);
    assert.match(stdout, /\(supervised\)/);
    assert.doesNotMatch(stdout, /the subject lacks|Not compared/);
  });
}

const QUIRKY = ['adapter', '--header', packagePath('src/dev/testing/ports/quirky.h'), '--libs', '-lc'];
const up = (terminal) => [
  `the terminal is "${terminal}"`,
  'the program calls keypad(stdscr, TRUE)',
  'the terminal sends "{kcuu1}"',
  'getch() returns KEY_UP',
];
const ARROWS = {
  'a.feature': feature({
    xterm: up('xterm-256color'),
    vt52: up('vt52'),
    dumb: ['the terminal is "dumb"', ...READS_A],
  }),
};

slowTest(
  'a library that reads termcap gets it, and a terminal that it cannot load is unsupported',
  async () => {
    const cwd = folderWith(ARROWS);
    const { stderr } = await expectRun([...QUIRKY, '--cflags', '-DTERMCAP_PORT'], 0, undefined, { cwd });
    assert.match(stderr, /each terminal as termcap/);
    const { stdout } = await expectRun(
      ['run', '.', '--subject', './adapter'],
      0,
      '2 passed, 0 failed, 1 skipped',
      { cwd },
    );
    assert.match(stdout, /cannot load this terminal/);
  },
);

slowTest('a library that leaves keypad mode off gets the bytes that xterm then sends', async () => {
  const cwd = folderWith(ARROWS);
  assert.match(
    (await expectRun(QUIRKY, 0, undefined, { cwd })).stderr,
    /xterm alone[^]*never switches keypad mode on/,
  );
  await expectRun(['run', '.', '--subject', './adapter'], 0, '1 passed, 0 failed, 2 skipped', { cwd });
  const { stdout } = await expectRun(['doctor', '--subject', './adapter'], 1, / 1 failed$/, { cwd });
  assert.match(stdout, /rounded to 50 ms[^]*--tolerance 50/);
});

slowTest('doctor names what would spoil a run, with the remedy', async () => {
  const cwd = folderWith();
  const examine = async (subject, edit) => {
    const source = readFileSync(packagePath('src/dev/testing/ports/port.js'), 'utf8');
    writeFileSync(join(cwd, 'port.mjs'), edit(source));
    return (await expectRun(['doctor', '--subject', subject, '--timeout', '1000'], 1, undefined, { cwd }))
      .stdout;
  };
  const node = `'${process.execPath}' port.mjs`;
  assert.match(
    await examine(node, (text) => text.replace('259', '60419')),
    /numbered differently[^]*keys KEY_UP=60419/,
  );
  assert.match(
    await examine(node, (text) => text.replace('terminfo none', 'name x')),
    /terminal not found[^]*terminfo none/,
  );
  assert.match(
    await examine(node, (text) => text.replace('ready', 'clocks virtual\\nready')),
    /waits are not seen/,
  );
});

test("the probe's idea of ncurses' modes is the recorded one", () => {
  const folder = packagePath('recordings/6.4.20221231/timeouts');
  const { trace } = readRecording(join(folder, readdirSync(folder)[0]));
  assert.deepEqual(
    [trace.observations[1].action, spell(trace.observations[1].facets, 'termios')],
    ['noecho()', USUAL_TERMIOS],
  );
});
