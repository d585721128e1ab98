// Under the supervisor a whole program does what it does on a plain terminal. `npm run kernel` compares the waits.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { chmodSync, cpSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import {
  cli,
  expectRun,
  feature,
  folderWith,
  needs,
  slowTest,
  snapshot,
} from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';

const running = (command) => `the command "${command}" is running`;
const PYTHON = '/usr/bin/python3';

/** Each program prints the text, and what it needs besides. */
const PROGRAMS = {
  'alarm.c': [
    `#include <signal.h>
#include <stdio.h>
#include <unistd.h>
static void nothing(int signal) {}
int main(void) { signal(SIGALRM, nothing); alarm(1); printf("%u left", sleep(5)); }`,
    '4 left',
  ],
  'timerfd.c': [
    `#include <stdio.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>
int main(void) { long count; int fd = timerfd_create(CLOCK_MONOTONIC, 0);
  timerfd_settime(fd, 0, &(struct itimerspec){{1, 0}, {1, 0}}, 0); sleep(3); usleep(1000);
  read(fd, &count, 8); printf("%ld at %ld", count, time(0)); }`,
    '3 at 1749988803',
  ],
  'undumpable.c': [
    `#include <stdio.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>
int main(void) { char byte; prctl(PR_SET_DUMPABLE, 0); sleep(2);
  printf("%d %ld %zd", prctl(PR_GET_DUMPABLE), time(0), getrandom(&byte, 1, 0)); }`,
    '0 1749988802 1',
  ],
  'asan.c': [
    `#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>
static void *idle(void *unused) { sleep(99); return unused; }
int main(void) { pthread_t other; pthread_create(&other, 0, idle, 0); sleep(20); printf("%ld", time(0)); }`,
    '1749988820',
    '-fsanitize=address',
  ],
  'rate.py': [
    `import time
for clock in time.perf_counter, time.time, time.process_time:
    start = clock(); sum(range(1000)); 1 / (clock() - start)
print('measured')`,
    'measured',
  ],
  'random.py': [
    `import os, subprocess
print(len({subprocess.check_output(['od', '-N8', '/dev/urandom']) for _ in range(3)}), 'streams')`,
    '3 streams',
  ],
  'vdso.py': [
    `import ctypes, struct
named = dict(struct.iter_unpack('LL', open('/proc/self/auxv', 'rb').read()))
vdso = ctypes.CDLL('linux-vdso.so.1')
print(33 in named, vdso['__vdso_time'](None))`,
    'True 1749988800',
  ],
  'http.py': [
    `import socket, threading
server = socket.create_server(('127.0.0.1', 0))
def serve():
    peer = server.accept()[0]
    for _ in range(20):
        peer.recv(4, socket.MSG_WAITALL); peer.send(b'he'); peer.send(b'ad')
threading.Thread(target=serve).start()
client = socket.create_connection(server.getsockname(), timeout=1)
for i in range(20):
    client.send(b'he'); client.send(b'ad')
    answer = client.recv(2) + client.recv(2)
print('answered', answer)`,
    "answered b'head'",
  ],
};

const SCENARIOS = {
  ...Object.fromEntries(
    Object.entries(PROGRAMS).map(([name, [, text]]) => [
      name,
      [
        running(
          name.endsWith('.c') ? `$FEATURE_DIR/${name.slice(0, -2)}` : `${PYTHON} -I $FEATURE_DIR/${name}`,
        ),
        `the screen comes to show "${text}"`,
        'the command has exited with 0',
      ],
    ]),
  ),
  umask: [
    'a file "a" holding ""',
    running('touch b; stat -c %a . a b | xargs'),
    'the screen shows "755 644 644"',
  ],
  background: [
    'text matching "(?<=\\] )\\d+" may vary',
    'the environment has PS1=""',
    running('bash --norc --noprofile -i'),
    `the terminal sends "sh -c 'read x' & sleep 1; jobs\\r"`,
    '2s pass',
    'the screen matches "Stopped"',
  ],
  script: [
    running(`script -qc 'read a; echo got $a; sleep 1; echo late' /dev/null`),
    'the user presses "x enter"',
    'the screen shows "got x"',
    'the screen does not show "late"',
    '1s pass',
    'the screen shows "late"',
  ],
};

async function project() {
  const sources = Object.fromEntries(Object.entries(PROGRAMS).map(([name, [source]]) => [name, source]));
  const cwd = folderWith({ ...sources, 'a.feature': feature(SCENARIOS) });
  for (const [name, [, , ...flags]] of Object.entries(PROGRAMS))
    if (name.endsWith('.c'))
      await execa('cc', ['-w', '-pthread', ...flags, name, '-o', name.slice(0, -2)], { cwd });
  return cwd;
}

const ALL = `${Object.keys(SCENARIOS).length} passed, 0 failed`;
const NOBODY = 65534;

slowTest(
  "what root records replays for a user without privileges, under Docker's rules and another umask",
  { skip: process.getuid() !== 0 ? 'needs root' : needs(PYTHON, 'script', 'setpriv').skip },
  async () => {
    const cwd = await project();
    const { stdout } = await expectRun(['record', 'a.feature'], 0, ALL, { cwd });
    assert.doesNotMatch(stdout, /real (?:time|clock)/);
    await execa('cc', ['-DAS_DOCKER', packagePath('src/dev/testing/ports/refuse-ptrace.c'), '-o', 'docker'], {
      cwd,
    });
    // The checkout and Node may be in folders that only root can enter.
    await execa('cp', [
      '-a',
      ...['dist', 'oracle', 'features', 'recordings', 'package.json', 'node_modules'].map((name) =>
        packagePath(name),
      ),
      dirname(cwd),
    ]);
    cpSync(process.execPath, join(cwd, 'node'));
    for (const folder of [dirname(dirname(cwd)), dirname(cwd), cwd]) chmodSync(folder, 0o777);
    const asUser = [`--reuid=${NOBODY}`, `--regid=${NOBODY}`, '--clear-groups', './docker', 'sh', '-c'];
    const replay = await execa(
      'setpriv',
      [...asUser, 'umask 002; exec ./node ../dist/src/cli/main.js replay a.feature --fail-unsupported'],
      {
        cwd,
        env: { HOME: cwd, CURSES_CONFORMANCE_CACHE: join(cwd, 'cache'), PATH: '/usr/bin:/bin' },
        extendEnv: false,
        reject: false,
      },
    );
    assert.match(
      replay.stdout,
      new RegExp(`address randomisation[^]*${ALL}$`),
      replay.stdout + replay.stderr,
    );
    assert.doesNotMatch(replay.stdout, /real (?:time|clock)/);
  },
);

slowTest('a leak that ASan finds is a failure, on the exact clock', async () => {
  const cwd = folderWith({
    'leak.c':
      '#include <stdlib.h>\nint main(void) { for (int i = 0; i < 9; i++) *(volatile char *)malloc(9) = 0; }',
    'a.feature': feature({ leaks: [running('$FEATURE_DIR/leak')] }),
  });
  await execa('cc', ['-fsanitize=address', 'leak.c', '-o', 'leak'], { cwd });
  const { stdout } = await expectRun(['run', 'a.feature'], 1, undefined, { cwd });
  assert.match(stdout, /LeakSanitizer: detected memory leaks(?![^]*real clock)/);
});

for (const where of ['tcp', 'unix'])
  slowTest(
    `a server outside, over ${where}, is waited for, and the run says so`,
    needs(PYTHON),
    async (t) => {
      const cwd = folderWith();
      const server = createServer((socket) => setTimeout(() => socket.end('late answer'), 500));
      await once(
        where === 'tcp' ? server.listen(0, '127.0.0.1') : server.listen(join(cwd, 's')),
        'listening',
      );
      t.after(() => server.close());
      const [family, address] =
        where === 'tcp' ? ['INET', `('127.0.0.1', ${server.address().port})`] : ['UNIX', `'${cwd}/s'`];
      const client = `import socket; s = socket.socket(socket.AF_${family}); s.connect(${address}); print(s.recv(99))`;
      const steps = [
        `a file "c.py" holding "${client}"`,
        running(`${PYTHON} c.py`),
        'the screen comes to show "late answer"',
      ];
      const { stdout } = await expectRun(
        ['run', join(folderWith({ 'a.feature': feature({ asks: steps }) }), 'a.feature')],
        0,
      );
      assert.match(stdout, /outside its scenario/);
    },
  );

slowTest('a program that keeps waking and working is no hang', async () => {
  const cwd = folderWith({
    'work.c':
      '#include <unistd.h>\nint main(void) { for (;;) { for (volatile int i = 0; i < 400000; i++); usleep(10000); } }',
    'a.feature': feature({ works: [running('$FEATURE_DIR/work'), '45s pass', 'the command has not exited'] }),
  });
  await execa('cc', ['work.c', '-o', 'work'], { cwd });
  await expectRun(['run', 'a.feature', '--timeout', '1000'], 0, undefined, { cwd });
});

slowTest('a program that forks for ever is stopped, and leaves no process', async () => {
  const cwd = folderWith({
    'forker.c':
      '#include <unistd.h>\nint main(void) { for (int i = 0; i < 3000; i++) if (fork() == 0) break; pause(); }',
    'a.feature': feature({ forks: [running('$FEATURE_DIR/forker')] }),
  });
  await execa('cc', ['forker.c', '-o', 'forker'], { cwd });
  assert.match(
    (await expectRun(['run', 'a.feature', '--timeout', '60s'], 1, undefined, { cwd })).stdout,
    /forks without end/,
  );
  assert.equal((await execa('pgrep', ['-f', join(cwd, 'forker')], { reject: false })).stdout, '');
});

test(
  'a program that loses its group is named',
  { skip: process.getuid() !== 0 && 'needs root' },
  async () => {
    const cwd = folderWith({ 'a.feature': feature({ setgid: [running('$FEATURE_DIR/tool')] }) });
    await execa('install', ['-m', '2755', '-g', String(NOBODY), '/bin/true', 'tool'], { cwd });
    assert.match(
      (await expectRun(['run', 'a.feature'], 0, undefined, { cwd })).stdout,
      /tool is set-user-ID or set-group-ID/,
    );
  },
);

test('a recording in real time says so, and is replayed in real time', async () => {
  const cwd = folderWith({ 'a.feature': feature({ year: [running('date +%Y')] }) });
  assert.match((await cli(['record', 'a.feature', '--clock', 'real'], { cwd })).stdout, /made in real time/);
  assert.match(Object.values(snapshot(join(cwd, 'recordings/commands')))[0], /^clock real$/m);
  await expectRun(['replay', 'a.feature'], 0, '1 passed, 0 failed', { cwd });
});

test("an ignored signal does not let in one that a wait's own mask keeps out", needs('cc'), async () => {
  const program = '$START_DIR/waits epoll-masked pipe main signal 0.5 process ignored 2.75 thread';
  const cwd = folderWith({
    'a.feature': feature({
      a: [`the command "${program}" is running`, 'the screen comes to show "returned 0, errno 0, handled 1"'],
    }),
  });
  await execa('cc', ['-pthread', packagePath('src/dev/kernel/waits.c'), '-o', 'waits'], { cwd });
  await expectRun(['run', '.'], 0, '1 passed, 0 failed', { cwd });
});
