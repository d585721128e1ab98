// Keeps built files in the user's cache, under a name that changes with all that they are made from.
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { makeFolder } from '../../files/atomic.js';
import { scratchFolder } from '../processes/scratch.js';

function cacheFolder(): string {
  const { CURSES_CONFORMANCE_CACHE: own, XDG_CACHE_HOME: shared = '' } = process.env;
  return own
    ? resolve(own)
    : join(isAbsolute(shared) ? shared : join(homedir(), '.cache'), 'curses-conformance');
}

/** Returns a folder that `build` has filled, now or in an earlier run. */
export async function cached(
  name: string,
  inputs: string[],
  build: (folder: string) => Promise<void>,
): Promise<string> {
  const key = `${name}-${createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 16)}`;
  let parent = scratchFolder();
  let work: string;
  try {
    const cache = cacheFolder();
    if (existsSync(join(cache, key))) return join(cache, key);
    makeFolder(cache, 0o700);
    work = mkdtempSync(join(cache, '.building-'));
    parent = cache;
  } catch {
    // With no cache to write to, the build lasts for this run.
    if (existsSync(join(parent, key))) return join(parent, key);
    work = mkdtempSync(join(parent, '.building-'));
  }

  const folder = join(parent, key);
  try {
    await build(work);
    renameSync(work, folder);
  } catch (error) {
    // Of two runs that build at once, the second finds the first one's folder in its way, and uses it.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return folder;
}
