import { oraclePath } from '../calls/build/oracle.js';
import { clockLibraryPath } from '../engine/binaries/clocks.js';
import type { Flags } from './flags.js';

export async function oracle(_: string[], { clockLibrary }: Flags): Promise<number> {
  process.stdout.write(`${await (clockLibrary ? clockLibraryPath() : oraclePath())}\n`);
  return 0;
}
