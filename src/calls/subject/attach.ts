import { closeSync, constants, openSync } from 'node:fs';
import { declare, ioctl } from '../../terminal/system/libc.js';

const setsid = declare<[]>('int setsid()');
const dup2 = declare<[number, number]>('int dup2(int, int)');
const TIOCSCTTY = 0x540e;

/** Node opens the terminal again for each of these. Both fail, as SIGWINCH or a write reaches them, once it has hung up. */
const streams = [process.stdout, process.stderr].map((stream) => stream.on('error', () => {}));
const descriptorsOfStreams = () =>
  streams.flatMap((stream) => (stream as { _handle?: { fd: number } })._handle?.fd ?? []);

/** Makes a terminal this process's own, as if it had been started there. The last one has been hung up. */
export function attach(path: string): void {
  setsid();
  const fd = openSync(path, constants.O_RDWR);
  if (ioctl(fd, TIOCSCTTY, null) !== 0) throw new Error(`cannot make ${path} the controlling terminal`);
  for (const standard of new Set([0, 1, 2, ...descriptorsOfStreams()])) dup2(fd, standard);
  closeSync(fd);
}
