// A folder that only this user can enter, for sockets and other files that last as long as the process.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A socket's whole path must fit in 108 bytes, and LD_PRELOAD takes no path with a space or a colon. */
const LONGEST_PARENT = 53;

let folder: string | undefined;

export function scratchFolder(): string {
  if (folder) return folder;
  const parent = Buffer.byteLength(tmpdir()) <= LONGEST_PARENT && !/[\s:]/.test(tmpdir()) ? tmpdir() : '/tmp';
  const ofCommand = process.send && process.env.CURSES_CONFORMANCE_SCRATCH;
  const made = mkdtempSync(ofCommand ? `${ofCommand}/` : join(parent, 'curses-conformance-'));
  process.on('exit', () => remove(made));
  return (folder = made);
}

/** A supervised program outlives the player by a moment, and may make a file while the folder is emptied. */
function remove(path: string, tries = 3): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch (error) {
    if (tries === 1 || (error as NodeJS.ErrnoException).code !== 'ENOTEMPTY') throw error;
    remove(path, tries - 1);
  }
}
