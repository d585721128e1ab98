// Builds the two clocks for programs that have none: the supervisor, and the library to preload.
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../player/processes/scratch.js';
import { cached } from './cache.js';
import { buildInputs, causeIn, compile, NoToolchainError, source, sourcesIn } from './compiler.js';

export const INTERPOSER_SOURCES = ['clock.c', 'interpose.c', 'unseen.c'];

async function built(name: string, folder: string, args: string[]): Promise<string> {
  const made = await cached(name, buildInputs(folder), async (work) => {
    const { ok, output } = await compile(['-O1', '-o', join(work, name), ...args]);
    if (!ok) throw new NoToolchainError(`the C compiler cannot build ${name} (${causeIn(output)})`);
  });
  return join(made, name);
}

export const supervisorPath = (): Promise<string> =>
  built('supervisor', 'supervisor', sourcesIn('supervisor', /\.c$/));

export const clockLibraryPath = (): Promise<string> =>
  built('virtual-clock.so', '', ['-shared', '-fPIC', ...INTERPOSER_SOURCES.map(source), '-ldl']);

/** A path that LD_PRELOAD can hold: the loader splits it at spaces and colons. */
export async function preloadablePath(): Promise<string> {
  const link = join(scratchFolder(), 'virtual-clock.so');
  const library = await clockLibraryPath();
  if (!existsSync(link)) symlinkSync(library, link);
  return link;
}
