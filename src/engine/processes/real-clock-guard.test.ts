// No test here can set the machine's clock, even if the guard is broken: each either only reads, or runs under setpriv.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { execa } from 'execa';
import { feature, folderWith, MAIN, needs } from '../../dev/testing/helpers/cli.js';

const isRoot = process.getuid() === 0;

async function expectPass(privileges, args, cwd) {
  const command = [...(isRoot ? ['setpriv', ...privileges] : []), process.execPath, MAIN, ...args];
  const { exitCode, all } = await execa(command[0], command.slice(1), { cwd, reject: false, all: true });
  assert.equal(exitCode, 0, all);
}

const READS_CAPABILITY = feature({
  'no right': [
    'the command "echo bit $(( 0x$(grep CapPrm /proc/self/status | cut -f2) >> 25 & 1 ))" is running',
    'the screen shows "bit 0"',
  ],
});

for (const [name, privileges] of Object.entries({
  'as it is': [],
  'with an inheritable capability': ['--inh-caps', '+sys_time'],
  'with a bounding set that it cannot change': ['--bounding-set', '-setpcap'],
}))
  test(`a program has no CAP_SYS_TIME on either clock, ${name}`, needs('setpriv'), async (t) => {
    if (isRoot && (await execa('setpriv', [...privileges, 'true'], { reject: false })).failed)
      return t.skip('this root cannot change its capabilities so');
    for (const clock of ['virtual', 'real'])
      await expectPass(
        privileges,
        ['run', '.', '--clock', clock],
        folderWith({ 'a.feature': READS_CAPABILITY }),
      );
  });

const SETS_TIME = `
#define _GNU_SOURCE
#include <stdio.h>
#include <sys/syscall.h>
#include <sys/timex.h>
#include <time.h>
#include <unistd.h>
static void show(long result) { printf("%ld:%ld ", result, (long)time(NULL)); }
int main(void)
{
    show(clock_settime(CLOCK_REALTIME, &(struct timespec){2000000000, 0}));
    show(syscall(SYS_settimeofday, &(struct timeval){2100000000, 0}, NULL));
    show(syscall(SYS_adjtimex, &(struct timex){.modes = ADJ_SETOFFSET, .time = {5, 0}}));
    show(clock_adjtime(CLOCK_REALTIME, &(struct timex){.modes = ADJ_SETOFFSET, .time = {-2, 0}}));
    show(clock_settime(CLOCK_MONOTONIC, &(struct timespec){2000000000, 0}));
}`;

test("a program that sets the time sets its scenario's clock", needs('setpriv', 'cc'), async () => {
  const cwd = folderWith({
    'set.c': SETS_TIME,
    'a.feature': feature({
      sets: [
        'the command "$START_DIR/set" is running',
        'the screen shows "0:2000000000 0:2100000000 0:2100000005 0:2100000003 -1:2100000003"',
      ],
      'the next starts anew': ['the command "date +%F" is running', 'the screen shows "2025-06-15"'],
    }),
  });
  execFileSync('cc', ['set.c', '-o', 'set'], { cwd });
  await expectPass(['--bounding-set', '-sys_time', '--inh-caps', '-sys_time'], ['run', '.'], cwd);
});
