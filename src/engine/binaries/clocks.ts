// Builds what watches a program from outside: the supervisor, and the libraries to preload.
import { existsSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { scratchFolder } from '../processes/scratch.js';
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
function linkInScratch(library: string): string {
  const link = join(scratchFolder(), basename(library));
  if (!existsSync(link)) symlinkSync(library, link);
  return link;
}

export const preloadablePath = async (): Promise<string> => linkInScratch(await clockLibraryPath());

const FOR_ANY_LIBC = ['-shared', '-fPIC', '-nostdlib', '-U_FORTIFY_SOURCE', '-fno-stack-protector'];

/** For LD_PRELOAD; see oracle/mapped.c. */
export const mappingLoggerPath = async (): Promise<string> =>
  linkInScratch(await built('mapped.so', '', [...FOR_ANY_LIBC, source('mapped.c')]));
