// What a packager is told of a library or a database.
import assert from 'node:assert/strict';
import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expectRun, feature, folderWith, needs, READS_A, slowTest } from '../dev/testing/helpers/cli.js';
import { pathOfProgram } from '../engine/processes/shell.js';
import { packagePath } from '../files/package-root.js';

const BUNDLED = ['dialog', 'hexedit', 'htop', 'less', 'lynx', 'nano', 'ncdu', 'nnn', 'tig', 'vim'];
const program = (name) => packagePath(`features/commands/whole-${name}.feature`);
const lastLines = ({ stdout }) => stdout.split('\n').slice(-10).join('\n');

/** A project whose folder lib/ has copies of those of the machine's libraries that match. */
async function withCopies(pattern, files) {
  const cwd = folderWith(files);
  mkdirSync(join(cwd, 'lib'));
  await execa('sh', ['-c', `cp -L $(ldconfig -p | awk '/lib(${pattern})\\.so\\.6 /{print $NF}') lib`], {
    cwd,
    env: { PATH: `${process.env.PATH}:/sbin` },
  });
  return cwd;
}

/** A project with shim.so, a library that replaces initscr. */
async function withInitscr(body) {
  const cwd = folderWith({
    'shim.c': `#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdlib.h>
void *initscr(void) { ${body}; return ((void *(*)(void))dlsym(RTLD_NEXT, "initscr"))(); }`,
  });
  await execa('cc', ['-shared', '-fPIC', 'shim.c', '-o', 'shim.so'], { cwd });
  return cwd;
}

slowTest("a copy of this machine's ncurses breaks no bundled program", needs(...BUNDLED), async () => {
  const cwd = await withCopies('ncursesw?|tinfo');
  const flags = ['--library', 'lib', '--tags', '@command', '--report', 'r.html'];
  const last = lastLines(await expectRun(['run', ...flags], 0, undefined, { cwd }));
  assert.match(last, /loaded from: lib\/libncurses.so.6, lib\/libncursesw.so.6, lib\/libtinfo.so.6/);
  assert.match(
    last,
    new RegExp(`^Nothing .* against shipping lib.\\n {2}Works: ${BUNDLED.join(', ')}\\nOutcomes`, 'm'),
  );
  assert.match(readFileSync(join(cwd, 'r.html'), 'utf8'), /<h1>Nothing that this run saw/);
});

for (const [name, pattern, other] of [
  ['nano', 'ncurses|tinfo', 'libncursesw'],
  ['hexedit', 'ncursesw|tinfo', 'libncurses'],
])
  slowTest(`${name} is not judged over a folder that lacks ${other}`, needs(name), async () => {
    const cwd = await withCopies(pattern);
    const last = lastLines(
      await expectRun(['run', program(name), '--library', 'lib'], 2, undefined, { cwd }),
    );
    assert.match(
      last,
      new RegExp(`both lib/libtinfo.so.6 and /\\S+/${other}.so.6[^]*cannot say[^]*Not judged: ${name}`),
    );
  });

slowTest('a library that cannot find a description by itself breaks a program', needs('nano'), async () => {
  const cwd = await withInitscr('if (!getenv("TERMINFO")) exit(1)');
  const last = lastLines(
    await expectRun(['run', program('nano'), '--library', 'shim.so'], 1, undefined, { cwd }),
  );
  assert.match(last, /Do not ship[^]*Breaks: nano \(Finding the terminal\)/);
});

slowTest(
  'when nothing starts, that is one cause for the calls and one for the programs',
  needs('nano', 'htop'),
  async () => {
    const cwd = await withInitscr('abort()');
    const paths = [program('nano'), program('htop'), packagePath('features/timers')];
    const { stdout } = await expectRun(['run', ...paths, '--library', 'shim.so'], 1, undefined, { cwd });
    assert.equal(stdout.match(/^Cause \d/gm).length, 2, stdout);
  },
);

slowTest(
  'a database with a wrong key breaks a program, and a right one does not',
  needs('dialog'),
  async () => {
    const { stdout: source } = await execa('infocmp', ['-x', 'xterm-256color']);
    const cwd = folderWith({ right: source, wrong: source.replace('kcud1=\\EOB', 'kcud1=\\EOZ') });
    for (const name of ['right', 'wrong']) await execa('tic', ['-x', '-o', `${name}.db`, name], { cwd });
    const paths = [
      program('dialog-menu'),
      packagePath('features/keys'),
      '--name',
      'Menu keys|arrow',
      '--no-shrink',
    ];
    await expectRun(['run', ...paths, '--terminfo', 'right.db'], 0, undefined, { cwd });
    assert.match(
      lastLines(await expectRun(['run', ...paths, '--terminfo', 'wrong.db'], 1, undefined, { cwd })),
      /Breaks: dialog/,
    );
  },
);

slowTest('a database with the older form of mouse reports breaks no click', needs('dialog'), async () => {
  const { stdout: source } = await execa('infocmp', ['-x', '-1', 'xterm-256color']);
  const cwd = folderWith({
    x10: source.replace(/kmous=.*/, 'kmous=\\E[M,').replace(/\t(?:XM|xm)=.*\n/g, ''),
  });
  await execa('tic', ['-x', '-o', 'db', 'x10'], { cwd });
  await expectRun(
    ['run', program('dialog'), '--name', 'Click', '--terminfo', 'db'],
    0,
    '1 passed, 0 failed',
    { cwd },
  );
});

slowTest('known changes of ncurses are counted apart, and are the reasons of known failures', async () => {
  const cwd = await withCopies('ncursesw?|tinfo');
  const flags = [
    '--library',
    'lib',
    '--ncurses',
    '6.6',
    '--report',
    'r.json',
    '--write-known-failures',
    'known.txt',
  ];
  const names = ['--name', 'A second endwin|A large ESCDELAY|A mode can be asked for'];
  const { stdout } = await expectRun(['replay', ...names, ...flags], 1, undefined, { cwd });
  assert.match(
    stdout,
    /Calls: 0 causes that nobody has explained; 2 known changes of ncurses \(20231111, 20240511\)/,
  );
  assert.doesNotMatch(stdout, /To open up/);
  const { causes } = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));
  assert.deepEqual(causes.map(({ upstream }) => upstream).sort(), [20231111, 20240511]);
  assert.match(
    readFileSync(join(cwd, 'known.txt'), 'utf8'),
    /^reason: ncurses changed this in patch 20231111$/m,
  );
});

slowTest('--repeat notices a subject that varies only from one process to the next', async () => {
  const cwd = folderWith({
    // Each process of the oracle takes the next number, and adds it to the key.
    'shim.c': `#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <unistd.h>
static long number;
__attribute__((constructor)) static void count(void) {
  int fd = open(COUNTER, O_WRONLY | O_CREAT | O_APPEND, 0600);
  if (dlsym(RTLD_NEXT, "wgetch") && write(fd, "", 1) == 1) number = lseek(fd, 0, SEEK_CUR);
  close(fd);
}
int wgetch(void *window) { return ((int (*)(void *))dlsym(RTLD_NEXT, "wgetch"))(window) + number; }`,
    'a.feature': feature({ reads: READS_A }),
  });
  await execa('cc', ['-shared', '-fPIC', `-DCOUNTER="${cwd}/count"`, 'shim.c', '-o', 'shim.so'], { cwd });
  const { stdout } = await expectRun(
    ['run', 'a.feature', '--library', 'shim.so', '--repeat', '4', '--no-shrink'],
    1,
    undefined,
    { cwd },
  );
  assert.match(stdout, /it varies: 4 playings went in 2 ways/);
});

slowTest(
  "--path names the machine's ncurses if a program of the folder is still linked to it",
  needs('less'),
  async () => {
    const cwd = folderWith({ 'bin/less': `#!/bin/sh\nexec '${pathOfProgram('less')}' "$@"\n` });
    chmodSync(join(cwd, 'bin/less'), 0o755);
    const run = ['run', '--path', 'bin', '--tags', '@needs-less or @needs-nano', '--name', 'Typing'];
    const last = lastLines(await expectRun(run, 0, undefined, { cwd }));
    assert.match(last, /loaded from: \/\S+\/libtinfo\.so\.6\.$/m);
  },
);
