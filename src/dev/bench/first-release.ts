// Builds the first release from this checkout's history, to be timed beside the present one.
import { execa } from 'execa';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../files/package-root.js';
import { scratchFolder } from '../../player/processes/scratch.js';

export const FIRST_RELEASE = 'c17534a';

/** Returns the path of its command. */
export async function buildFirstRelease(): Promise<string> {
  const cwd = join(scratchFolder(), FIRST_RELEASE);
  mkdirSync(cwd);
  await execa('git', ['archive', '--output', join(cwd, 'source.tar'), FIRST_RELEASE], { cwd: packagePath() });
  await execa('tar', ['xf', 'source.tar'], { cwd });
  symlinkSync(packagePath('node_modules'), join(cwd, 'node_modules'));
  await execa(packagePath('node_modules/.bin/tsc'), { cwd });
  return join(cwd, 'dist/src/cli/main.js');
}
