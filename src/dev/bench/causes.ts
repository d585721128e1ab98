// How many causes each seeded fault is reported as. One is right.
import { execa } from 'execa';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../files/package-root.js';
import { scratchFolder } from '../../player/processes/scratch.js';
import type { Report } from '../../report/report.js';
import { FAULTS } from '../../subject/faults.js';
import { row } from './figures.js';

async function countCauses(fault: string): Promise<number> {
  const path = join(scratchFolder(), `${fault}.json`);
  const words = ['replay', '--fault', fault, '--parallel', '1', '--report', path];
  const { exitCode, stderr } = await execa(
    process.execPath,
    [packagePath('dist/src/cli/main.js'), ...words],
    { reject: false },
  );
  if (exitCode !== 1) throw new Error(`the run with ${fault} exited with ${exitCode}: ${stderr}`);
  return (JSON.parse(readFileSync(path, 'utf8')) as Report).causes.length;
}

export async function benchCauses(): Promise<void> {
  const [waiting, counts] = [Object.keys(FAULTS).values(), new Map<string, number>()];
  const keepCounting = async () => {
    for (const fault of waiting) counts.set(fault, await countCauses(fault));
  };
  await Promise.all(Array.from({ length: availableParallelism() }, keepCounting));
  const scattered = [...counts].flatMap(([fault, count]) => (count > 1 ? `${fault} (${count})` : []));
  const whole = counts.size - scattered.length;
  row(`seeded faults with one cause: ${whole}`, `all: ${counts.size}`, whole / counts.size);
  console.error(`With several causes: ${scattered.join(', ')}`);
}
