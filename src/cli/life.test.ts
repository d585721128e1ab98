// Scenarios about a program's whole life, on each clock and with each oracle.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import { findNcurses } from '../calls/build/oracle.js';
import { cli, expectRun, feature, folderWith, needs, READS_A, slowTest } from '../dev/testing/helpers/cli.js';
import { shellWord } from '../engine/processes/shell.js';
import { packagePath } from '../files/package-root.js';

const WANTED = packagePath('features/programs/wanted.feature');
const LOCALES = needs('/usr/share/i18n/locales/ja_JP');

slowTest('they can be recorded and replayed', LOCALES, async () => {
  const cwd = folderWith();
  for (const command of ['record', 'replay'])
    await expectRun([command, WANTED], 0, '15 passed, 0 failed', { cwd });
});

test('a locale that cannot be had is a skip, with the reason', async () => {
  const cwd = folderWith({
    'a.feature': feature({ odd: ['the environment has LC_ALL="xx_YY.UTF-8"', ...READS_A], plain: READS_A }),
  });
  assert.match(
    (await expectRun(['run', '.'], 0, '1 passed, 0 failed, 1 skipped', { cwd })).stdout,
    /locale xx_YY.UTF-8 is not installed/,
  );
});

test('an oracle that is newer than any known says so first', async () => {
  const oracle = `${(await cli(['oracle'])).stdout}`;
  const cwd = folderWith({
    'a.feature': feature({ a: READS_A }),
    'version.c': 'const char *curses_version(void) { return "ncurses 7.0.20990101"; }',
  });
  await execa('cc', ['-shared', '-fPIC', 'version.c', '-o', 'version.so'], { cwd });
  const { stdout } = await expectRun(
    ['run', '.', '--oracle', `env LD_PRELOAD=./version.so ${shellWord(oracle)}`],
    0,
    undefined,
    { cwd },
  );
  assert.match(stdout, /^ncurses 7.0.20990101 is newer than the newest/);
});

for (const way of ['PKG_CONFIG_PATH', 'PATH']) {
  slowTest(`an ncurses under another prefix is found through ${way}`, needs('pkg-config'), async () => {
    const prefix = folderWith({
      'a.feature': feature({ a: READS_A }),
      'version.c': 'const char *curses_version(void) { return "ncurses 6.4.20221230"; }',
    });
    const libs = `-L${prefix}/lib -Wl,--no-as-needed -lversion ${(await findNcurses()).libs.join(' ')}`;
    mkdirSync(join(prefix, 'lib/pkgconfig'), { recursive: true });
    mkdirSync(join(prefix, 'bin'));
    writeFileSync(
      join(prefix, 'lib/pkgconfig/ncursesw.pc'),
      `Name: ncursesw\nDescription: moved\nVersion: 6\nLibs: ${libs}\n`,
    );
    writeFileSync(
      join(prefix, 'bin/ncursesw6-config'),
      `#!/bin/sh\n[ "$1" = --cflags ] || echo "${libs}"\n`,
      { mode: 0o755 },
    );
    await execa('cc', ['-shared', '-fPIC', 'version.c', '-o', 'lib/libversion.so'], { cwd: prefix });
    const env = { [way]: way === 'PATH' ? `${prefix}/bin:${process.env.PATH}` : `${prefix}/lib/pkgconfig` };
    assert.match(
      (await expectRun(['run', '.'], 0, undefined, { cwd: prefix, env })).stdout,
      /with ncurses 6.4.20221230/,
    );
  });
}

test('the calls that real programs need play as they were asked for', async () => {
  await expectRun(['run', packagePath('src/dev/testing/wanted.feature')], 0, '8 passed, 0 failed');
});

slowTest('a port that stops its job a turn late answers the same way each time', async () => {
  const run = ['replay', 'job-control.feature', '--name', 'fg', '--fault', 'fg-keeps-input', '--no-shrink'];
  const { stdout } = await expectRun([...run, '--repeat', '8', '--all-failures'], 1);
  assert.doesNotMatch(stdout, /it varies|broke the protocol/);
});
