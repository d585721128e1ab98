import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, messageOf } from '../script/errors.js';
import { declare, EINTR, errno } from '../terminal/system/libc.js';

/** Matches what a killed writer leaves behind; the group is its process id. */
export const LEFTOVER = /^\..*\.(\d+)-[\da-f]{8}\.tmp$/;

/** Whatever happens meanwhile, the path holds the old file or the new one, whole. */
export function writeAtomically(path: string, content: string): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device is written to, not replaced.
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    if (existing && readFileSync(path, 'utf8') === content) return;
    const target = existing ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    temporary = join(
      dirname(target),
      `.${basename(target).slice(0, 80)}.${process.pid}-${randomBytes(4).toString('hex')}.tmp`,
    );
    writeFileSync(temporary, content, { flag: 'wx', flush: true });
    renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
  }
}

const flock = declare<[number, number]>('int flock(int, int)');
const LOCK_EX = 2;

/** Keeps other runs from changing a file meanwhile. Its folder holds the lock, as the file itself is replaced. */
export function whileLocked(path: string, work: () => void): void {
  mkdirSync(dirname(path), { recursive: true });
  const folder = openSync(dirname(existsSync(path) ? realpathSync(path) : path), 'r');
  try {
    while (flock(folder, LOCK_EX) !== 0 && errno() === EINTR);
    work();
  } finally {
    closeSync(folder);
  }
}
