import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import {
  cli,
  expectRun,
  feature,
  folderWith,
  needs,
  OBSERVED,
  READS_A,
  slowTest,
} from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';
import { Store } from '../run/store/store.js';

const ALL_PASS = /^\d{3,} passed, 0 failed/;
const versions = new Store(packagePath('recordings')).versions();
const read = (...path) => readFileSync(join(...path), 'utf8');

test('the bundled suite passes live, from any directory, and writes nothing', async (t) => {
  const cwd = folderWith();
  const { stdout } = await expectRun(['run'], 0, ALL_PASS, {
    cwd,
    env: { ESCDELAY: '5', LINES: '3', LC_ALL: 'C', TERM: 'dumb' },
  });
  t.diagnostic(stdout.split('\n')[0]);
  assert.equal((await execa('ls', ['-A', cwd])).stdout, '');
});

for (const version of versions) {
  slowTest(`the bundled suite replays against ${version} with only node and sh`, async () => {
    const bin = folderWith();
    symlinkSync(process.execPath, join(bin, 'node'));
    symlinkSync('/bin/sh', join(bin, 'sh'));
    const { stdout } = await expectRun(['replay', '--ncurses', version], 0, ALL_PASS, {
      cwd: bin,
      extendEnv: false,
      env: { PATH: bin, HOME: bin },
    });
    assert.match(stdout, new RegExp(`recordings of ncurses ${version}`));
  });
}

slowTest(
  "verify finds no drift from this ncurses' own recordings, and finds it from another's",
  async (t) => {
    const version = /ncurses (\S+)/.exec((await cli(['run', `${OBSERVED}:4`])).stdout)[1];
    if (!versions.includes(version))
      return t.skip(`there are no recordings of ncurses ${version}; the suite was compared with it live`);
    await expectRun(['verify'], 0, ALL_PASS);
    const other = version.startsWith('6.4') ? '6.5' : '6.4';
    const { stdout } = await expectRun(['verify', '--ncurses', other, packagePath('features/versions')], 1);
    assert.match(stdout, /cbreak after raw|force a mode of their own/);
  },
);

test('the oracle is a valid subject', async () => {
  await expectRun(['run', OBSERVED, '--subject', (await cli(['oracle'])).stdout], 0, '30 passed, 0 failed');
});

for (const [from, to] of [
  ['returns 105', 'returns 106'],
  ['KEY_UP after 99ms', 'KEY_UP after 98ms'],
  ['with "abe"', 'with "abd"'],
]) {
  test(`changing ${from} fails, and names both sides`, async () => {
    const cwd = folderWith({ 'observed.feature': read(OBSERVED).replace(from, to) });
    const { stdout } = await expectRun(['run', '.'], 1, '29 passed, 1 failed', { cwd });
    assert.match(stdout, /the oracle and the subject broke/);
  });
}

test('a difference shows the call, both results by name, and the bytes and times', async () => {
  const cwd = folderWith({
    'a.feature': feature({
      home: [
        'the program calls keypad(stdscr, TRUE)',
        'the terminal sends "{khome}" after 30ms',
        'the program calls getch()',
      ],
    }),
  });
  const { stdout } = await expectRun(['run', '.', '--fault', 'home-is-find'], 1, '0 passed, 1 failed', {
    cwd,
  });
  assert.match(
    stdout,
    /a\.feature:5\n.*getch\(\) differs in the return value\n +oracle: +returns KEY_HOME after 30ms\n +subject: returns KEY_FIND after 30ms/,
  );
  assert.match(stdout, /30 │ sends "\\eOH"/);
});

test('a value stated behind a call that blocks fails', async () => {
  const cwd = folderWith({
    'a.feature': feature({
      one: ['the program calls getch()'],
      two: ['the program calls getch()', ...READS_A],
    }),
  });
  assert.match((await expectRun(['run', '.'], 1, '1 passed, 1 failed', { cwd })).stdout, /never reached/);
});

slowTest('bytes meet the modes in force when they are sent, even with input pending', async () => {
  const steps = [
    'the program calls nocbreak(); noecho(); nonl()',
    'the terminal sends "a\\r"',
    'the terminal sends "bc\\x7f"',
    'the program calls raw()',
  ];
  const scenario = [
    ...steps,
    'the terminal sends "\\x03"',
    'the program calls cbreak(); noraw(); raw()',
    ...["'a'", 10, "'b'", 3].map((key) => `getch() returns ${key}`),
  ];
  const cwd = folderWith({
    'a.feature': feature(Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`try ${i}`, scenario]))),
  });
  await expectRun(['run', '.'], 0, '300 passed, 0 failed', { cwd });
});

slowTest('parallel runs and merged shards give the report of a plain run', async () => {
  const cwd = folderWith({ 'known.txt': 'scenario: gone.feature: Gone\nreason: none' });
  const run = (name, ...flags) =>
    cli(
      [
        'replay',
        OBSERVED,
        '--fault',
        'nonl-ignored',
        '--known-failures',
        'known.txt',
        '--report',
        `${name}.json`,
        ...flags,
      ],
      { cwd },
    );
  await run('plain', '--report', 'plain.html');
  await run('parallel', '--parallel', '2');
  for (const shard of [1, 2, 3]) await run(shard, '--shard', `${shard}/3`);
  await expectRun(
    ['merge', '3.json', '1.json', '2.json', '--report', 'merged.json', '--report', 'merged.html'],
    1,
    '29 passed, 2 failed',
    { cwd },
  );
  assert.equal(read(cwd, 'parallel.json'), read(cwd, 'plain.json'));
  assert.equal(read(cwd, 'merged.json'), read(cwd, 'plain.json'));
  assert.equal(read(cwd, 'merged.html'), read(cwd, 'plain.html'));
});

slowTest('known failures turn the gate green, and red again when they no longer hold', async () => {
  const cwd = folderWith();
  const run = (flags, status, last) => expectRun(['replay', OBSERVED, ...flags], status, last, { cwd });
  const faulty = ['--fault', 'nonl-ignored'];
  await run([...faulty, '--write-known-failures', 'known.txt'], 1, '29 passed, 1 failed');
  await run([...faulty, '--known-failures', 'known.txt'], 0, '29 passed, 0 failed, 1 skipped');
  assert.match(
    (await run(['--known-failures', 'known.txt'], 1, '29 passed, 1 failed')).stdout,
    /unexpected pass/,
  );
  await run([...faulty, '--known-failures', 'known.txt', '--name', 'halfdelay'], 0, '1 passed, 0 failed');

  const text = read(cwd, 'known.txt');
  writeFileSync(
    join(cwd, 'saved.txt'),
    `\ufeff${text.replaceAll(': ', ':\t').replaceAll('\n', '  \r\n')}`,
    'utf16le',
  );
  await run([...faulty, '--known-failures', 'saved.txt'], 0, '29 passed, 0 failed, 1 skipped');
  writeFileSync(
    join(cwd, 'known.txt'),
    `${text}scenario: observed.feature: No such title\nfails: in any way\nreason: none\n`,
  );
  assert.match(
    (await run([...faulty, '--known-failures', 'known.txt'], 1)).stdout,
    /known.txt:\d+\n +unmatched/,
  );
});

slowTest('a machine format has standard output to itself', async () => {
  const { stdout, stderr } = await expectRun(['replay', OBSERVED, '--format', 'json'], 0);
  assert.equal(JSON.parse(stdout)[0].elements.length, 30);
  assert.match(stderr, /30 passed, 0 failed$/);
});

slowTest("Cucumber's other formats and filters work", async () => {
  const cwd = folderWith();
  await expectRun(
    ['replay', '--tags', '@dialect-svr4', '--format', 'progress', '--format', 'junit:out.xml'],
    0,
    '11 passed, 0 failed',
    { cwd },
  );
  assert.equal(read(cwd, 'out.xml').match(/<testcase/g).length, 11);
  await expectRun(
    ['replay', OBSERVED, '--fault', 'escdelay-1ms-late', '--fail-fast'],
    1,
    '1 passed, 1 failed, 28 skipped',
  );
});

slowTest('cucumber-js runs the steps by itself, and fails at the step that differs', async () => {
  const cwd = folderWith({
    'a.feature': feature({ wrong: [...READS_A, 'cbreak() returns ERR', 'noecho() returns OK'] }),
  });
  const cucumber = (...args) =>
    execa('cucumber-js', args, { cwd: packagePath(), preferLocal: true, reject: false });
  assert.match((await cucumber('--name', 'ESCDELAY is 1000')).stdout, /1 scenario \(1 passed\)/);
  assert.match(
    (await cucumber('--name', '^wrong$', join(cwd, 'a.feature'))).stdout,
    /4 steps \(1 failed, 1 skipped, 2 passed\)/,
  );
});

for (const [args, message] of [
  [['run', '--bogus'], /unknown option/],
  [['run', '--clock', 'sundial'], /virtual or real/],
  [['run', 'nowhere.feature'], /cannot read nowhere.feature/],
  [['run', '--tags', '@none'], /no scenario is selected/],
  [['run', '--tags', 'and'], /bad --tags/],
  [['run', OBSERVED, '--report', 'out.pdf'], /must end in/],
  [['run', OBSERVED, '--format', 'nonesuch'], /nonesuch/],
  [['run', OBSERVED, '--oracle', 'false'], /the oracle exited with status 1/],
  [['replay', '--ncurses', '5.9'], /unknown recorded ncurses version/],
  [['record', '--clock', 'real'], /virtual clock/],
]) {
  test(`${args.join(' ').replace(OBSERVED, 'FILE')} exits 2`, async () =>
    assert.match((await expectRun(args, 2)).stderr, message));
}

slowTest("what Cucumber's formats are handed stays text", needs('xmllint'), async () => {
  const name = 'a\x1b[2J.feature';
  const steps = ['the terminal sends "]]>]]>\x1b[2J\\n"', 'getnstr(9) returns OK with "]]>]]>]]>"'];
  const cwd = folderWith({ [name]: feature({ 'a ]]>]]> \x1b[2J': steps, other: READS_A }) });
  for (const [path, totals] of [
    ['.', '1 passed, 1 failed'],
    [`${name}:2`, '0 passed, 1 failed'],
  ]) {
    const args = ['run', path, '--format', 'progress', '--format', 'junit:out.xml'];
    const { stdout } = await expectRun(args, 1, totals, { cwd });
    assert.ok(stdout.includes('[2J.feature') && !stdout.includes('\x1b'), stdout);
    await execa('xmllint', ['--noout', 'out.xml'], { cwd });
  }
});
