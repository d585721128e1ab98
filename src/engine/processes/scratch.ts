// A folder that only this user can enter, for sockets and other files that last as long as the process.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A socket's whole path must fit in 108 bytes, and LD_PRELOAD takes no path with a space or a colon. */
const LONGEST_PARENT = 53;

let folder: string | undefined;
const temporary = new Set<string>();
process.on('exit', () => temporary.forEach((path) => remove(path)));

export function scratchFolder(): string {
  if (folder) return folder;
  const parent = Buffer.byteLength(tmpdir()) <= LONGEST_PARENT && !/[\s:]/.test(tmpdir()) ? tmpdir() : '/tmp';
  const ofCommand = process.send && process.env.CURSES_CONFORMANCE_SCRATCH;
  folder = mkdtempSync(ofCommand ? `${ofCommand}/` : join(parent, 'curses-conformance-'));
  removeAtExit(folder);
  return folder;
}

/** Returns the function that removes the folder sooner. */
export function removeAtExit(path: string): () => void {
  temporary.add(path);
  return () => void (temporary.delete(path) && remove(path));
}

/**
 * A supervised program outlives the player by a moment, and may make a file while the folder is emptied.
 * It may also have taken away its own right to write to a folder.
 */
function remove(path: string, tries = 3): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (tries === 1 || (code !== 'ENOTEMPTY' && code !== 'EACCES')) throw error;
    if (code === 'EACCES') spawnSync('chmod', ['-R', 'u+rwx', path]);
    remove(path, tries - 1);
  }
}
