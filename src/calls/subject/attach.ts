import { closeSync, constants, openSync } from 'node:fs';
import { declare, ioctl } from '../../terminal/system/libc.js';

const setsid = declare<[]>('int setsid()');
const dup2 = declare<[number, number]>('int dup2(int, int)');
const TIOCSCTTY = 0x540e;

/** Node reopens the terminal for stdout and stderr. Both streams emit errors once the terminal has hung up. */
const streams = [process.stdout, process.stderr].map((stream) => stream.on('error', () => {}));
const descriptorsOfStreams = () =>
  streams.flatMap((stream) => (stream as { _handle?: { fd: number } })._handle?.fd ?? []);

/** Makes a terminal this process's controlling terminal and standard streams. The previous one must have been hung up. */
export function attach(path: string): void {
  setsid();
  const fd = openSync(path, constants.O_RDWR);
  if (ioctl(fd, TIOCSCTTY, null) !== 0) throw new Error(`cannot make ${path} the controlling terminal`);
  for (const standard of new Set([0, 1, 2, ...descriptorsOfStreams()])) dup2(fd, standard);
  closeSync(fd);
}
