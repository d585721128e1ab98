// A subject that reads a byte for getch, and misbehaves in the way that its first argument names at flushinp.
// It adds the id of each process that it is or starts to the file that its second argument names.
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, readSync, writeSync } from 'node:fs';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';

const [, , way, pidFile] = process.argv;
const socket = connect(process.env.CURSES_CONFORMANCE_SOCKET);
const note = (pid) => appendFileSync(pidFile, `${pid}\n`);
const forever = (work) => {
  for (;;) work();
};

function startChildren() {
  const start = (options) =>
    note(spawn('/bin/sh', ['-c', 'trap "" HUP TERM; exec sleep 600'], { stdio: 'ignore', ...options }).pid);
  start({});
  start({ detached: true });
  start({ detached: true, env: { PATH: process.env.PATH } });
}

const WAYS = {
  exit: () => process.exit(3),
  crash: () => process.kill(process.pid, 'SIGKILL'),
  hang: () => {},
  spin: () => forever(() => {}),
  stop: () => process.kill(process.pid, 'SIGSTOP'),
  close: () => socket.destroy(),
  nonsense: () => socket.write('\x1b[2Jgood morning\n'),
  'bad-value': () => socket.write('return value=banana\n'),
  'wait-for-ever': () => socket.write('wait 1\n'),
  'flood-terminal': () => forever(() => writeSync(1, 'y'.repeat(4000))),
  'flood-lines': () => socket.write('wait 0\n'.repeat(1e6)),
  'flood-one-line': () => socket.write('y'.repeat(2e7)),
  'fork-and-hang': startChildren,
  'fork-and-answer': () => {
    startChildren();
    socket.write('return value=0\n');
  },
};

note(process.pid);
for (const signal of ['SIGHUP', 'SIGTERM', 'SIGINT']) process.on(signal, () => {});
setInterval(() => {}, 1000);
socket.on('error', () => {}).write('hello 1\ncalls getch flushinp\nclocks virtual\nready\n');

createInterface({ input: socket })
  .on('error', () => {})
  .on('line', (line) => {
    const byte = Buffer.alloc(1);
    if (line.startsWith('start')) {
      execFileSync('stty', ['-icanon', '-echo'], { stdio: 'inherit' });
      socket.write('started\n');
    } else if (line === 'call getch') socket.write(`return value=${readSync(0, byte) ? byte[0] : -1}\n`);
    else if (line === 'call flushinp') {
      writeSync(1, 'last \x1b[31mwords');
      WAYS[way]();
    } else if (line.startsWith('wake') && way === 'wait-for-ever') WAYS[way]();
  });
