import { closeSync, constants, openSync } from 'node:fs';
import { declare, ioctl } from '../curses/system/libc.js';

const setsid = declare<[]>('int setsid()');
const dup2 = declare<[number, number]>('int dup2(int, int)');
const TIOCSCTTY = 0x540e;

/** Makes a terminal this process's own, as if it had been started there. The last one has been hung up. */
export function attach(path: string): void {
  setsid();
  const fd = openSync(path, constants.O_RDWR);
  if (ioctl(fd, TIOCSCTTY, null) !== 0) throw new Error(`cannot make ${path} the controlling terminal`);
  for (const standard of [0, 1, 2]) dup2(fd, standard);
  closeSync(fd);
}
