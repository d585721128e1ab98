// What each release wrote, and what was written for it, gives what it gave.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { expectRun, folderWith, needs, OBSERVED, slowTest, snapshot } from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';
import { loadFeatureFiles } from '../scenario/features/feature-files.js';
import { editionOf } from '../scenario/levels.js';
import { idOf } from '../scenario/scenario.js';

const FIXTURES = packagePath('src/dev/testing/releases/first');
const read = (...path) => readFileSync(join(...path), 'utf8');

function project(fixtures = FIXTURES) {
  const cwd = folderWith();
  cpSync(fixtures, cwd, { recursive: true });
  return cwd;
}

slowTest(
  'its feature files replay against its recordings, which the oracle still writes to the byte',
  async (t) => {
    const cwd = project();
    await expectRun(['replay', '.'], 0, '43 passed, 0 failed', { cwd });
    await expectRun(['record', '.', '--recordings', 'again'], 0, '43 passed, 0 failed', { cwd });
    const [old, again] = ['recordings', 'again'].map((folder) => snapshot(join(cwd, folder)));
    if (readdirSync(join(cwd, 'again')).includes('6.4.20221231')) assert.deepEqual(again, old);
    else t.skip("this machine's ncurses is not the one that was recorded");
  },
);

slowTest("its porting guide's subject passes", needs('/usr/bin/python3'), async () => {
  for (const flags of [[], ['--preload-clock']])
    await expectRun(
      ['replay', 'getch.feature', '--subject', '/usr/bin/python3 subject.py', ...flags],
      0,
      '13 passed, 0 failed',
      { cwd: project() },
    );
});

slowTest('its known failures excuse any failure of their scenario, and writing upgrades them', async () => {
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
  const idsOf = (release) =>
    read(packagePath('src/dev/testing/releases', release), 'ids.txt').trim().split('\n');
  const newer = new Set(['second', 'third', 'fourth'].flatMap(idsOf));
  for (const id of idsOf('first')) newer.delete(id);
  const retired = read(packagePath('features/retired.txt')).match(/^\w.*/gm);
  assert.deepEqual(
    [...first.map(idOf), ...retired.filter((id) => !newer.has(id))].sort(),
    idsOf('first').sort(),
  );
});

slowTest('recordings of its suite are not asked for later scenarios', async () => {
  const paths = [OBSERVED, packagePath('features/basics/standard.feature')];
  const { stdout } = await expectRun(['replay', ...paths], 0, /^30 passed, 0 failed, \d+ skipped$/, {
    cwd: project(),
  });
  assert.match(stdout, /later edition/);
});

const FAULTS = ['--fault', 'nonl-ignored,home-is-find'];

for (const release of ['second', 'third', 'fourth']) {
  const fixtures = packagePath('src/dev/testing/releases', release);

  slowTest(`the ${release} release's recordings, baseline and reports open whole`, async () => {
    const cwd = project(fixtures);
    const run = (args, status, last) => expectRun(args, status, last, { cwd });
    await run(['replay', 'own.feature'], 0, '4 passed, 0 failed');
    await run(['replay', 'own.feature', '--recordings', 'baseline', ...FAULTS], 0, '4 passed, 0 failed');
    await run(['replay', 'own.feature', '--recordings', 'baseline'], 1, '2 passed, 2 failed');
    await run(['replay', 'own.feature', '--failed-in', 'report.json'], 0, '2 passed, 0 failed');
    await run(['merge', 'shard-2.json', 'shard-1.json', '--report', 'merged.json'], 1, '2 passed, 2 failed');
    await run(['merge', 'keys.json', '--report', 'merged-keys.json', '--report', 'keys.html'], 1);
    for (const [old, merged] of [
      ['report.json', 'merged.json'],
      ['keys.json', 'merged-keys.json'],
    ]) {
      const [then, now] = [old, merged].map((name) => JSON.parse(read(cwd, name)));
      for (const field of ['results', 'totals', 'terms', 'keys', 'escapeTimeout'])
        assert.deepEqual(now[field], then[field], field);
    }
  });

  test(`the ${release} release's ids all name a scenario`, () => {
    const ids = new Set([
      ...loadFeatureFiles([]).flatMap(({ scenarios }) => scenarios.map(idOf)),
      ...read(packagePath('features/retired.txt')).split('\n'),
    ]);
    assert.deepEqual(
      read(fixtures, 'ids.txt')
        .trim()
        .split('\n')
        .filter((id) => !ids.has(id)),
      [],
    );
  });

  slowTest(`the ${release} release's known failures stay green, for a port and for a decoder`, async () => {
    const cwd = project(fixtures);
    await expectRun(['replay', ...FAULTS, '--known-failures', join(cwd, 'known.txt')], 0, / 0 failed/);
    const keys = ['keys', '--decoder', `'${process.execPath}' decoder.mjs`, 'linux', 'vt100', 'rxvt'];
    await expectRun([...keys, '--known-failures', 'known-keys.txt'], 0, / 0 failed/, { cwd });
  });
}

slowTest("the fourth release's whole programs replay, and their known failures stay green", async () => {
  const cwd = project(packagePath('src/dev/testing/releases/fourth'));
  const replay = ['replay', 'programs.feature', '--recordings', 'screens'];
  await expectRun([...replay, '--name', 'greets'], 0, '1 passed, 0 failed', { cwd });
  writeFileSync(join(cwd, 'word'), 'other\x1b[?1000h');
  const strict = [...replay, '--fail-unsupported', '--known-failures', 'known-programs.txt'];
  const { stdout } = await expectRun(strict, 0, '0 passed, 0 failed, 3 skipped', { cwd });
  assert.match(stdout, /1 scenario\(s\) were not judged, .* format 4/);
  await expectRun([...strict, '--write-known-failures', 'known-programs.txt'], 0, undefined, { cwd });
  assert.match(read(cwd, 'known-programs.txt'), /format: 5[^]*and besides[^]*is not installed/);
  await expectRun(strict, 0, '0 passed, 0 failed, 3 skipped', { cwd });
  await expectRun(
    ['merge', 'programs.json', '--report', 'programs.html'],
    1,
    '0 passed, 2 failed, 1 skipped',
    { cwd },
  );
});
