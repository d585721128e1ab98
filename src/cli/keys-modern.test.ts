// Decoders on today's terminals: each fault is one that was reported against a real decoder.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import { expectRun, feature, folderWith, nodeCommand, slowTest } from '../dev/testing/helpers/cli.js';

const modern = (modes, ...fault) => [
  'keys',
  '--decoder',
  nodeCommand('src/dev/testing/decoders/modern.js', modes, ...fault),
];
const XTERM = 'xterm-256color';
const read = (...path) => readFileSync(join(...path), 'utf8');

async function reportOf(args, status) {
  const cwd = folderWith();
  const { stdout } = await expectRun([...args, '--report', 'r.json'], status, undefined, { cwd });
  return { ...JSON.parse(read(cwd, 'r.json')), stdout };
}

for (const [terminal, modes, faults] of [
  [
    XTERM,
    '?1h ?1000h ?2004h >4;2m',
    {
      'ignores-other-keys': 'modifyOtherKeys',
      'signed-mouse-byte': 'mouse',
      'spills-colour-reply': 'replies',
      'endless-paste': 'paste',
      'spills-unknown': 'unknown sequences',
      'control-byte': 'legacy keys',
      'eighth-button-is-left': 'mouse',
      'alt-takes-one-byte': 'text and edges',
      'one-character-a-read': 'text and edges',
    },
  ],
  [
    XTERM,
    '?1h',
    {
      'control-byte': 'legacy keys',
      'loses-alt-before-key': 'text and edges',
      'loses-split-keys': 'split keys',
    },
  ],
  [
    'xterm-kitty',
    '>11u ?1004h ?1003h ?1006h',
    {
      'releases-are-presses': 'repeats and releases',
      'control-byte': 'legacy keys',
      'spills-locks': 'kitty protocol',
      'drags-are-left': 'mouse',
      'wheel-has-two-ways': 'mouse',
      'spills-outside': 'mouse',
      'loses-split-mouse': 'mouse',
    },
  ],
  ['tmux', '?1h', { 'control-byte': 'legacy keys' }],
]) {
  slowTest(`a sound decoder passes on ${terminal} with ${modes}`, () =>
    reportOf([...modern(modes), terminal], 0),
  );
  for (const [fault, input] of Object.entries(faults))
    slowTest(`the fault ${fault} fails in the row ${input}`, async () => {
      const { results } = await reportOf([...modern(modes, fault), terminal], 1);
      const rows = new Set(results.filter(({ status }) => status === 'failed').map((result) => result.input));
      assert.ok(rows.has(input), [...rows].join());
    });
}

slowTest(
  'a decoder is not typed what it never asked for, and a strict deadline measures as it is',
  async () => {
    const { stdout, escapeTimeout, results } = await reportOf([...modern('', 'strict-deadline'), XTERM], 0);
    assert.equal(escapeTimeout, 50);
    assert.match(stdout, /never asked/i);
    assert.ok(results.every(({ input }) => input !== 'mouse'));
  },
);

slowTest('a decoder that takes a lone ESC at once is still judged on later splits', async () => {
  const { results, escapeTimeout } = await reportOf([...modern('?1h', 'prompt-escape'), XTERM], 0);
  assert.equal(escapeTimeout, 0);
  assert.ok(
    results.filter(({ input, outcome }) => input === 'split keys' && outcome === 'match').length > 10,
  );
});

slowTest('known failures pin the escape timeout and the modes, and shards merge whole', async () => {
  const cwd = folderWith();
  const run = (args, status) => expectRun(args, status, undefined, { cwd });
  const both = [...modern('?1h ?2004h'), XTERM, 'tmux-256color'];
  await run([...both, '--report', 'whole.json'], 0);
  await Promise.all(
    [1, 2].map((n) =>
      run([...both, '--shard', `${n}/2`, '--report', `${n}.json`, '--write-known-failures', 'known'], 0),
    ),
  );
  await run(['merge', '2.json', '1.json', '--report', 'merged.json'], 0);
  assert.deepEqual(JSON.parse(read(cwd, 'merged.json')), JSON.parse(read(cwd, 'whole.json')));
  assert.doesNotMatch(read(cwd, 'known'), /^scenario: .* kf\d+$/m);
  await run([...both, '--known-failures', 'known'], 0);
  for (const [args, said] of [
    [modern('?1h ?2004h', 'slow-escape'), /escape timeout in ms is \S+20000/],
    [modern('?1h'), /no longer asks for \S+paste/],
  ])
    assert.match((await run([...args, XTERM, '--known-failures', 'known'], 1)).stdout, said);
});

const OWN = feature({
  release: ['the terminal sends "\\e[6;5:3~x"', 'the decoder reports "release ctrl+pagedown", "x"'],
  half: [
    'the terminal sends "\\e["',
    'the decoder reports nothing',
    'the terminal sends "A" after 49ms',
    'the decoder reports "up"',
  ],
});

slowTest("a user's own cases are played and gated", async () => {
  const cwd = folderWith({ 'own.feature': OWN });
  const run = (fault, status, last, ...flags) =>
    expectRun([...modern('', fault), '--cases', 'own.feature', ...flags], status, last, { cwd });
  await run('none', 0, '2 passed, 0 failed');
  await run('releases-are-presses', 1, '1 passed, 1 failed', '--write-known-failures', 'known');
  await run('releases-are-presses', 0, '1 passed, 0 failed, 1 skipped', '--known-failures', 'known');
});

test("the rerun line of a user's own case keeps its terminal", async () => {
  const cwd = folderWith({
    'own.feature': feature({ up: ['the terminal sends "a"', 'the decoder reports "up"'] }),
  });
  await expectRun(
    [...modern('', 'none'), 'vt52', '--cases', 'own.feature', '--report', 'r.json'],
    1,
    undefined,
    {
      cwd,
    },
  );
  assert.match(
    JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8')).causes[0].command,
    / keys vt52 --decoder .* --cases own/,
  );
});

for (const [what, flags, onKey, said] of [
  ['that AddressSanitizer ends', ['-fsanitize=address'], 'free(key); return *key;', /heap-use-after-free/],
  [
    'that floods its file',
    [],
    'for (;;) fputs("text aaaaaaaaaaaaaaaaaaaaaaaa\\n", out);',
    /reports keys without end/,
  ],
  [
    'that says why it dies',
    [],
    'puts("Error: no such key"); for (int i = 0; i < 99; i++) puts("    at somewhere"); return 1;',
    /no such key/,
  ],
])
  slowTest(`a decoder ${what} fails`, async () => {
    const cwd = folderWith({
      'own.feature': OWN,
      'decoder.c': `#include <stdio.h>
        #include <stdlib.h>
        #include <unistd.h>
        int main(void) {
          FILE *out = fopen(getenv("CURSES_CONFORMANCE_KEYS"), "a");
          char *key = malloc(1);
          system("stty raw -echo");
          fputs("ready\\n", out);
          fflush(out);
          read(0, key, 1);
          ${onKey}
        }`,
    });
    await execa('cc', [...flags, 'decoder.c', '-o', 'decoder'], { cwd });
    const run = ['keys', '--decoder', './decoder', '--cases', 'own.feature'];
    assert.match((await expectRun(run, 1, / [12] failed/, { cwd })).stdout, said);
  });
