import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { emitKeypressEvents } from 'node:readline';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { execa } from 'execa';
import {
  cli,
  expectRun,
  folderWith,
  needs,
  nodeCommand,
  slowTest,
  until,
} from '../dev/testing/helpers/cli.js';
import { packagePath } from '../files/package-root.js';

const READLINE = 'docs/examples/readline-decoder.js';
const LIBRARY = 'src/dev/testing/decoders/library.js';
const reportIn = (cwd) => JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));

/** What readline calls these bytes, with no terminal and no harness. */
function plainly(bytes) {
  const [stream, seen] = [new PassThrough(), []];
  emitKeypressEvents(stream);
  stream.on('keypress', (_, key) => seen.push(key)).emit('data', Buffer.from(bytes, 'latin1'));
  const NAMES = { return: 'enter', clear: 'begin' };
  const nameOf = ({ name, ctrl, meta, shift }) =>
    [ctrl && 'ctrl', meta && 'alt', shift && 'shift', NAMES[name] ?? name].filter(Boolean).join('+');
  return seen.map((key) => (String(key.name) === 'undefined' ? 'unknown' : nameOf(key))).join(' ');
}

slowTest('the readline example gives what a plain script finds, briefly', async () => {
  const cwd = folderWith();
  const run = [
    'keys',
    '--decoder',
    nodeCommand(READLINE),
    'xterm-256color',
    'linux',
    'tmux-256color',
    'rxvt',
  ];
  const { stdout } = await expectRun(
    [...run, '--report', 'r.json', '--report', 'r.html', '--write-known-failures', 'known'],
    1,
    undefined,
    { cwd },
  );
  const { keys, escapeTimeout } = reportIn(cwd);
  const sent = keys.filter(({ outcome }) => outcome !== 'skipped');
  assert.ok(stdout.split('\n').length <= 100 && sent.length > 300);
  assert.ok(readFileSync(packagePath(READLINE), 'utf8').trimEnd().split('\n').length <= 12);
  assert.equal(escapeTimeout, 500);
  assert.deepEqual(
    sent.map(({ got }) => got),
    sent.map(({ bytes }) => plainly(bytes)),
  );
  assert.ok(
    sent.every(
      ({ got, expected, outcome }) =>
        (got === 'unknown') === (outcome === 'unsupported') && (got !== expected || outcome === 'match'),
    ),
  );
  assert.match(stdout, /"\\e\\e\[A" should give alt\+up or escape up, and it gave up/);
  assert.match(readFileSync(join(cwd, 'r.html'), 'utf8'), /Terminals against keys/);
  await expectRun([...run.slice(0, 3), 'linux', '--known-failures', 'known'], 0, / 0 failed/, { cwd });
  await expectRun(
    ['keys', '--decoder', nodeCommand(LIBRARY, 'f5-vanishes'), 'linux', '--known-failures', 'known'],
    1,
    undefined,
    { cwd },
  );
});

test("libtermkey's split function keys on linux are one cause", needs('/usr/include/termkey.h'), async () => {
  const cwd = folderWith();
  await execa(
    'cc',
    ['-Wall', '-Werror', packagePath('docs/examples/termkey-decoder.c'), '-ltermkey', '-o', 'decoder'],
    { cwd },
  );
  const { stdout } = await expectRun(
    ['keys', '--decoder', './decoder', 'linux', '--report', 'r.json'],
    1,
    undefined,
    { cwd },
  );
  assert.equal(reportIn(cwd).causes.length, 1);
  assert.match(stdout, /kf2 .* split after "\\e\[\[" it gave unknown/);
});

slowTest('the library matches on some terminals in common use', async () => {
  await expectRun(
    ['keys', '--decoder', nodeCommand(LIBRARY), 'vt100', 'linux-m1', 'rxvt'],
    0,
    /^\d{3,} passed, 0 failed/,
  );
});

slowTest(
  'keys that do not start with ESC are split too, within the wait after their own first byte',
  async () => {
    await expectRun(['keys', '--decoder', nodeCommand(LIBRARY), 'd430-dg'], 0, /^\d+ passed, 0 failed$/);
  },
);

slowTest('a decoder that is slow over a paste has not hung, and one that stops at it has', async () => {
  const cwd = folderWith({
    'decoder.c': `#include <stdio.h>
      #include <stdlib.h>
      #include <unistd.h>
      int main(int stops, char **_) {
        FILE *out = fopen(getenv("CURSES_CONFORMANCE_KEYS"), "a");
        setlinebuf(out);
        system("stty raw -echo");
        fputs("ready\\n", out);
        for (char c; read(0, &c, 1) == 1; fprintf(out, "text %c\\n", c))
          for (volatile long i = 0; c == 'q' && (i < 10000000 || stops > 1); i++);
      }`,
  });
  await execa('cc', ['decoder.c', '-o', 'decoder'], { cwd });
  const paste = async (...flags) => {
    await expectRun(['keys', 'adm3a', '--report', 'r.json', '--timeout', '1s', ...flags], 1, undefined, {
      cwd,
    });
    return reportIn(cwd).results.find(({ id }) => id.endsWith('a long paste'));
  };
  assert.equal((await paste('--decoder', './decoder')).outcome, 'match');
  const { outcome, details } = await paste('--decoder', './decoder stops');
  assert.deepEqual([outcome, details[0].split(';')[0]], ['hang', 'at a long paste']);
});

slowTest('every seeded fault of a decoder is caught', async () => {
  const faults = (await execa('sh', ['-c', nodeCommand(LIBRARY, '--list')])).stdout.split('\n');
  assert.ok(faults.length >= 10);
  const lane = async () => {
    for (let fault; (fault = faults.shift());)
      await expectRun(
        [
          'keys',
          '--decoder',
          nodeCommand(LIBRARY, fault),
          { 'loses-ctrl': 'rxvt', 'dies-at-first-byte': 'd430-dg' }[fault] ?? 'linux',
        ],
        1,
        / [1-9]\d* failed/,
      );
  };
  await Promise.all([lane(), lane()]);
});

test('Ctrl-C leaves no file behind', async () => {
  const TMPDIR = folderWith();
  const run = cli(['keys', '--decoder', nodeCommand(LIBRARY)], { env: { TMPDIR } });
  const files = () => readdirSync(TMPDIR).flatMap((folder) => readdirSync(join(TMPDIR, folder)));
  await until(() => files().some((name) => name.startsWith('keys-')), files);
  run.kill('SIGINT');
  assert.equal((await run).exitCode, 130);
  assert.deepEqual(readdirSync(TMPDIR), []);
});

slowTest('a decoder that never gets ready, or is not there, fails with the cause', async () => {
  assert.match(
    (await expectRun(['keys', '--decoder', 'sleep 1000', 'linux'], 1)).stdout,
    /never wrote "ready"/,
  );
  assert.match((await expectRun(['keys', '--decoder', 'no-such-program', 'linux'], 1)).stdout, /status 127/);
  await expectRun(['keys', '--decoder', nodeCommand(LIBRARY), 'dumb'], 2);
});
