import { randomBytes } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { declare, EINTR, errno } from '../terminal/system/libc.js';
import { InputError, messageOf } from './errors.js';

/** Matches what a killed writer leaves behind; the group is its process id. */
export const LEFTOVER = /^\..*\.(\d+)-[\da-f]{8}\.tmp$/;

/**
 * Creates a folder and its parents. Node's recursive mkdir loops for ever where a parent refuses new entries, as /proc
 * does.
 */
export function makeFolder(path: string, mode?: number): void {
  if (existsSync(path)) return;
  makeFolder(dirname(path), mode);
  try {
    mkdirSync(path, { mode });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
}

/** Refuses a place that could not be written later, once the work is done. It leaves nothing there. */
export function checkWritable(path: string, kind: 'file' | 'folder' = 'file'): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && existing.isDirectory() !== (kind === 'folder')) throw new Error(`it is no ${kind}`);
    if (existing && kind === 'file' && !existing.isFile()) return accessSync(path, constants.W_OK);
    let nearest = existing && kind === 'file' ? dirname(realpathSync(path)) : path;
    while (!existsSync(nearest)) nearest = dirname(nearest);
    rmdirSync(mkdtempSync(join(nearest, '.writable-')));
  } catch (error) {
    const { code, errno: number = 0 } = error as NodeJS.ErrnoException;
    const cause =
      code === 'ENOENT'
        ? 'its folder takes no new file'
        : (getSystemErrorMap().get(number)?.[1] ?? messageOf(error));
    throw new InputError(`cannot write ${path}: ${cause}`);
  }
}

/** Whatever happens meanwhile, the path holds the old file or the new one, whole. */
export function writeAtomically(path: string, content: string): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device is written to, not replaced.
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    if (existing && readFileSync(path, 'utf8') === content) return;
    const target = existing ? realpathSync(path) : path;
    makeFolder(dirname(target));
    temporary = join(
      dirname(target),
      `.${basename(target).slice(0, 80)}.${process.pid}-${randomBytes(4).toString('hex')}.tmp`,
    );
    writeFileSync(temporary, content, { flag: 'wx', flush: true, mode: existing?.mode });
    if (existing) chmodSync(temporary, existing.mode);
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
  makeFolder(dirname(path));
  const folder = openSync(dirname(existsSync(path) ? realpathSync(path) : path), 'r');
  try {
    while (flock(folder, LOCK_EX) !== 0 && errno() === EINTR);
    work();
  } finally {
    closeSync(folder);
  }
}
