// npm test: runs the test files whose paths hold one of the arguments, or else all.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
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

// One file at a time: some tests play on the real clock, and others keep both processors busy.
const args = ['--import', 'tsx', '--test', '--test-concurrency=1', '--test-reporter=spec', ...files];
process.exitCode = spawnSync(process.execPath, args, { cwd: packagePath(), stdio: 'inherit' }).status ?? 1;
