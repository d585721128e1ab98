// Builds our own small ports, and ncurses behind a header that renumbers it.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { shellWord } from '../../../engine/processes/shell.js';
import { packagePath } from '../../../files/package-root.js';
import * as codes from '../../../terminal/key-codes.js';
import * as masks from '../../../terminal/mouse-masks.js';
import { expectRun, folderWith } from './cli.js';

const source = (name) => packagePath('src/dev/testing/ports', name);
const built = new Map();

function once(name, build) {
  const path = join(folderWith(), name);
  if (!built.has(name))
    built.set(
      name,
      build(path).then(() => shellWord(path)),
    );
  return built.get(name);
}

export const cPort = async (way, ...flags) =>
  `${await once(`port${flags.join('')}`, (path) => execa('cc', ['-Wall', '-Wextra', '-Werror', ...flags, source('port.c'), '-o', path]))} ${way}`;

const goProgram = (file) =>
  once(file.replace(/\W/g, '_'), (path) =>
    execa('go', ['build', '-o', path, file], { env: { CGO_ENABLED: '0' } }),
  );

/** For each way of waiting: the tools that it needs, and its command. */
export const PORTS = {
  'stdio under VTIME': [[], () => cPort('vtime')],
  'a 1 ms poller': [[], () => cPort('naps')],
  'a busy loop': [[], () => cPort('spin')],
  'static C': [[], () => cPort('poll', '-static')],
  timerfd: [[], () => cPort('timerfd')],
  setitimer: [[], () => cPort('itimer')],
  timer_create: [[], () => cPort('posix-timer')],
  'a child that sleeps': [[], () => cPort('child')],
  Go: [['go'], () => goProgram(source('port.go'))],
  Node: [[], async () => `${shellWord(process.execPath)} ${shellWord(source('port.js'))}`],
  Python: [['/usr/bin/python3'], async () => `/usr/bin/python3 ${shellWord(source('port.py'))}`],
};

/** The bundled scenarios at the edge of a timer. */
export const TIMER_EDGES = [
  packagePath('features/timers'),
  '--name',
  'must come before the time|split just|due as the timer expires|restarts at every byte|lone ESC is returned',
];

export const AT_200 = ['the terminal sends "a" after 200ms', "getch() returns 'a' after 200ms"];

export const staticNcurses = () =>
  once('static', (path) =>
    expectRun(
      ['adapter', '--cflags', '-DEMULATE_GETWCH', '--libs', '-static -lncursesw -ltinfo', '--output', path],
      0,
    ),
  );

export const renumberedNcurses = () =>
  once('renumbered', (path) => {
    const define = ([name, value]) => `#undef ${name}\n#define ${name} ${value}\n`;
    const keys = Object.entries({ ...codes, KEY_CODE_YES: 256, KEY_MAX: 511 });
    const names = [
      ...keys.map(([name, code]) => [name, `(${code} + SHIFT)`]),
      ...Object.entries(masks).map(([name, bits]) => [name, `swapped(${bits})`]),
    ];
    writeFileSync(join(path, '../moved-names.h'), names.map(define).join(''));
    const header = join(path, '../renumbered.h');
    copyFileSync(source('renumbered.h'), header);
    return expectRun(
      [
        'adapter',
        '--header',
        header,
        '--cflags',
        '-DEMULATE_GETWCH',
        '--libs',
        '-lncursesw -ltinfo',
        '--output',
        path,
      ],
      0,
    );
  });
