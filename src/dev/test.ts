// npm test: runs the test files whose paths hold one of the arguments, or else all.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { packagePath } from '../files/package-root.js';

const filters = process.argv.slice(2);
const files = ['src', 'steps']
  .flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' }).map(
      (file) => `${folder}/${file}`,
    ),
  )
  .filter(
    (file) =>
      file.endsWith('.test.ts') && (filters.length === 0 || filters.some((filter) => file.includes(filter))),
  )
  .sort();
if (files.length === 0) throw new Error(`no test file matches ${filters.join(' or ')}`);

/** Nothing runs beside these: two measure real time, and the last starves all else of the processor. */
const runsAlone = (file: string) =>
  /\/(?:clocks\/real-clock|curses\/index|player\/load)\.test\.ts$/.test(file);
// The long tests keep more than one processor busy by themselves.
const together = process.env.CURSES_CONFORMANCE_ALL_TESTS ? 2 : Math.min(availableParallelism() + 1, 6);

function run(some: string[], concurrency: number): number {
  if (some.length === 0) return 0;
  const args = [
    '--import',
    'tsx',
    '--test',
    `--test-concurrency=${concurrency}`,
    '--test-reporter=spec',
    ...some,
  ];
  return spawnSync(process.execPath, args, { cwd: packagePath(), stdio: 'inherit' }).status ?? 1;
}

const statuses = [
  run(files.filter(runsAlone), 1),
  run(
    files.filter((file) => !runsAlone(file)),
    together,
  ),
];
if (statuses[0] !== 0)
  console.error('A test that runs alone failed; its report is the first of those above.');
process.exitCode = Math.max(...statuses);
