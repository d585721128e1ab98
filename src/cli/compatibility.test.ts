// What the first release wrote, and what was written for it, gives what it gave.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { expectRun, folderWith, needs, OBSERVED, snapshot } from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';
import { editionOf } from '../script/levels.js';
import { idOf } from '../script/scenario.js';
import { loadFeatureFiles } from '../suite/feature-files.js';

const FIXTURES = packagePath('src/dev/testing/releases/first');
const read = (...path) => readFileSync(join(...path), 'utf8');

function project() {
  const cwd = folderWith();
  cpSync(FIXTURES, cwd, { recursive: true });
  return cwd;
}

test('its feature files replay against its recordings, which the oracle still writes to the byte', async () => {
  const cwd = project();
  await expectRun(['replay', '.'], 0, '43 passed, 0 failed', { cwd });
  await expectRun(['record', '.', '--recordings', 'again'], 0, '43 passed, 0 failed', { cwd });
  const [old, again] = ['recordings', 'again'].map((folder) => snapshot(join(cwd, folder)));
  if (Object.keys(again).every((path) => path in old)) assert.deepEqual(again, old);
});

test("its porting guide's subject passes", needs('/usr/bin/python3'), async () => {
  for (const flags of [[], ['--preload-clock']])
    await expectRun(
      ['replay', 'getch.feature', '--subject', '/usr/bin/python3 subject.py', ...flags],
      0,
      '13 passed, 0 failed',
      { cwd: project() },
    );
});

test('its known failures excuse any failure of their scenario, and writing upgrades them', async () => {
  const cwd = project();
  const run = (fault, status, last, ...flags) =>
    expectRun(
      ['replay', 'observed.feature', '--fault', fault, '--known-failures', 'known.txt', ...flags],
      status,
      last,
      { cwd },
    );
  await run('nonl-ignored', 0, '29 passed, 0 failed, 1 skipped');
  await run('newline-comes-twice', 0, '0 passed, 0 failed, 1 skipped', '--name', 'Return under');
  const before = read(cwd, 'known.txt');
  await run('nonl-ignored', 0, undefined, '--write-known-failures', 'known.txt');
  const after = read(cwd, 'known.txt').split('\n');
  assert.deepEqual(
    before.split('\n').filter((line) => !after.includes(line)),
    ['format: 1'],
  );
  await run('nonl-ignored', 0, '29 passed, 0 failed, 1 skipped');
  await run('nonl-ignored,ungetch-keeps-a-byte', 1, '28 passed, 1 failed, 1 skipped');
});

test('its reports merge as they did', async () => {
  const cwd = project();
  await expectRun(
    ['merge', 'shard-2.json', 'shard-1.json', '--report', 'now.json', '--report', 'now.html'],
    1,
    '29 passed, 1 failed',
    { cwd },
  );
  const [then, now] = ['merged.json', 'now.json'].map((name) => JSON.parse(read(cwd, name)));
  assert.deepEqual(
    { ...now, causes: undefined, scores: { ...now.scores, levels: undefined } },
    { ...then, causes: undefined, scores: { ...then.scores, levels: undefined } },
  );
});

test('its scenarios are still there or retired, and every other is of a later edition', () => {
  const first = loadFeatureFiles([])
    .flatMap(({ scenarios }) => scenarios)
    .filter(({ tags }) => editionOf(tags) === 1);
  assert.deepEqual(
    [...first.map(idOf), ...read(packagePath('features/retired.txt')).match(/^\w.*/gm)].sort(),
    read(FIXTURES, 'ids.txt').trim().split('\n').sort(),
  );
});

test('recordings of its suite are not asked for later scenarios', async () => {
  const paths = [OBSERVED, packagePath('features/basics/standard.feature')];
  const { stdout } = await expectRun(['replay', ...paths], 0, /^30 passed, 0 failed, \d+ skipped$/, {
    cwd: project(),
  });
  assert.match(stdout, /later edition/);
});
