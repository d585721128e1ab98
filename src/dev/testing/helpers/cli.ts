// Runs the built command line as a user would.
import assert from 'node:assert/strict';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { shellWord } from '../../../engine/processes/shell.js';
import { packagePath } from '../../../files/package-root.js';

export const MAIN = packagePath('dist/src/cli/main.js');
/** Thirty of the bundled scenarios in one file, for tests that need no more. The bundled recordings cover them. */
export const OBSERVED = packagePath('src/dev/testing/basics/observed.feature');
export const SEEDED = { seed: 20261220, numRuns: 300 };

/** The timeout only keeps a broken build from hanging the tests. */
export function cli(args, options = {}) {
  return execa(process.execPath, [...(options.nodeFlags ?? []), MAIN, ...args], {
    reject: false,
    timeout: 300_000,
    stdin: 'ignore',
    ...options,
  });
}

export async function expectRun(args, status, lastLine, options = {}) {
  const result = await cli(args, options);
  const shown = `${result.stdout}\n${result.stderr}`.slice(-4000);
  assert.equal(result.exitCode, status, shown);
  if (lastLine)
    assert.match(
      result.stdout.split('\n').at(-1),
      typeof lastLine === 'string' ? new RegExp(`^${lastLine}$`) : lastLine,
      shown,
    );
  return result;
}

const root = mkdtempSync(join(tmpdir(), 'conformance-test-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

/** A new folder with these files in it. */
export function folderWith(files = {}) {
  const folder = join(mkdtempSync(join(root, 'case-')), 'project');
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Scenarios by title, each a list of steps. */
export function feature(scenarios, title = 'Test') {
  const blocks = Object.entries(scenarios).map(
    ([name, steps]) => `  Scenario: ${name}\n${steps.map((step) => `    * ${step}\n`).join('')}`,
  );
  return `Feature: ${title}\n${blocks.join('')}`;
}

export const READS_A = ['the terminal sends "a"', "getch() returns 'a'"];

/** Every file below a folder, with its content. */
export function snapshot(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = entries.map((entry) => join(entry.parentPath ?? entry.path, entry.name)).sort();
  return Object.fromEntries(paths.map((path) => [path.slice(folder.length + 1), readFileSync(path, 'utf8')]));
}

export const findProgram = (name) =>
  process.env.PATH.split(':')
    .map((folder) => join(folder, name))
    .find(existsSync);

/** Test options that skip a test whose tools are missing. CI installs them, and never skips. */
export function needs(...tools) {
  const missing = tools.filter((tool) => !(tool.startsWith('/') ? existsSync(tool) : findProgram(tool)));
  return {
    skip: missing.length > 0 && !process.env.CURSES_CONFORMANCE_ALL_TESTS && `needs ${missing.join(', ')}`,
  };
}

/** A matrix or a load test, which runs only in CI and for those who ask. */
export const slowTest = process.env.CURSES_CONFORMANCE_ALL_TESTS
  ? test
  : (name) => test(name, { skip: 'long; CURSES_CONFORMANCE_ALL_TESTS=1 runs it' });

export async function until(condition, describe) {
  for (const deadline = Date.now() + 60_000; !(await condition()); await sleep(20)) {
    if (Date.now() > deadline) assert.fail(`gave up waiting for ${await describe()}`);
  }
}

export function isRunning(pid) {
  try {
    return !/\) [ZX] /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** A shell command that runs a script of this package. */
export const nodeCommand = (path, ...args) =>
  [process.execPath, packagePath(path), ...args].map(shellWord).join(' ');
