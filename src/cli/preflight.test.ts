// Feature files as people write and save them.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { expectRun, feature, folderWith, READS_A, snapshot, slowTest } from '../dev/testing/helpers/cli.js';

const CLEAN = `Feature: Saved é
  Background:
    Given the program calls noecho(); keypad(stdscr, TRUE)
  Scenario: One
    When the terminal sends "é{kcuu1}" after 100ms
    And the terminal sends:
      | after | bytes |
      | 100ms | a\\r  |
    Then get_wch() returns OK with 'é' after 100ms
    And getch() returns KEY_UP
`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

const VARIANTS = {
  'a byte-order mark': `\ufeff${CLEAN}`,
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  'UTF-16LE': utf16(`\ufeff${CLEAN}`),
  'UTF-16BE': utf16(`\ufeff${CLEAN}`).swap16(),
  'UTF-16 with no mark': utf16(CLEAN),
  tabs: CLEAN.replace(/ +/g, '\t'),
  'trailing spaces': CLEAN.replaceAll('\n', '  \n'),
  '100 ms': CLEAN.replaceAll('100ms', '100 ms'),
  '0.1s': CLEAN.replaceAll('100ms', '0.1s'),
  true: CLEAN.replace('TRUE', 'true'),
};

async function recordingsOf(path, content) {
  const cwd = folderWith({ [path]: content });
  await expectRun(['record', path], 0, '1 passed, 0 failed', { cwd });
  return snapshot(join(cwd, 'recordings'));
}
const clean = await recordingsOf('a.feature', CLEAN);

for (const [name, content] of Object.entries(VARIANTS)) {
  test(`a file with ${name} gives the same recording`, async () =>
    assert.deepEqual(await recordingsOf('a.feature', content), clean));
}

slowTest('paths with spaces, accents and glob characters work, and so do their line numbers', async () => {
  assert.deepEqual(await recordingsOf('mes clés [1] {a,b} (x)/a.feature', CLEAN), clean);
  const cwd = folderWith({
    'à [b]/c d.feature': `\ufeff${feature({ one: READS_A, two: ['cbreak() returns ERR'] })}`,
  });
  await expectRun(['run', 'à [b]/c d.feature:2'], 0, '1 passed, 0 failed', { cwd });
  assert.match(
    (await expectRun(['run', '.', '--parallel', '2'], 1, '1 passed, 1 failed', { cwd })).stdout,
    /à \[b\]\/c d.feature:6/,
  );
});

const big = (steps) => feature({ good: READS_A, bad: steps });
for (const [name, content, message] of [
  [
    'an unknown step',
    big(['the terminal snds "a"']),
    /a.feature:6: unknown step .* nearest is "the terminal sends "BYTES""/,
  ],
  [
    'an unknown function',
    big(['the program calls cbraek()']),
    /a.feature:6: unknown function "cbraek"; the nearest is "cbreak"/,
  ],
  [
    'an unknown key',
    big(['getch() returns KEY_DWN']),
    /a.feature:6: unknown key "KEY_DWN"; the nearest is "KEY_DOWN"/,
  ],
  [
    'an unknown escape',
    big(['the terminal sends "\\T"']),
    /a.feature:6: unknown escape "\\T"; the nearest is "\\t"/,
  ],
  [
    'an unknown terminal',
    big(['the terminal is "xterm-256colour"']),
    /a.feature:6: unknown terminal .* nearest is "xterm-256color"/,
  ],
  [
    'an unknown capability',
    big(['the terminal sends "{kcuu11}"']),
    /a.feature:6: unknown capability .* nearest is "kcuu1"/,
  ],
  [
    'an unknown window',
    big(['wgetch(stdsrc) returns ERR']),
    /a.feature:6: unknown window .* nearest is "stdscr"/,
  ],
  [
    'a terminal that is a path',
    big(['the environment has TERM="../../x"']),
    /a.feature:6: .* not a terminal's name/,
  ],
  ['a time with no unit', big(['the terminal sends "a" after 100']), /a.feature:6: .* no unit/],
  ['curly quotes', big(['the terminal sends “a”']), /typographic double quote/],
  [
    'a start state that comes late',
    big([...READS_A, 'the terminal is "vt100"']),
    /a.feature:8: this step sets the start state/,
  ],
  ['a step behind one that blocks', big(['getch() blocks', '1ms pass']), /a.feature:7: nothing can happen/],
  ['a scenario with no steps', big([]), /a.feature:5: the scenario has no steps/],
  ['Latin-1', Buffer.from(CLEAN, 'latin1'), /a.feature:1: this is not valid UTF-8/],
  ['broken Gherkin', `${big(READS_A)}nonsense\n`, /a.feature:8: not Gherkin/],
  [
    'too many bytes',
    big([`the terminal sends "${'a'.repeat(2 ** 20 + 1)}"`]),
    /bytes in one scenario: \d+ is over the limit/,
  ],
  [
    'too many steps',
    big([`the program calls ${'nl(); '.repeat(300_000)}nl()`]),
    /calls and events in one scenario: 300001 is over/,
  ],
  [
    'a huge terminal',
    big(['the terminal is "vt100" with 99999 rows and 80 columns']),
    /rows: 99999 is over the limit/,
  ],
  [
    'a huge window',
    big(['the program calls w = newpad(30000, 30000)']),
    /window size or position: 30000 is over/,
  ],
  ['a huge file', Buffer.alloc(33 * 2 ** 20, ' '), /size in bytes: \d+ is over the limit/],
]) {
  test(`${name} exits 2 before anything is played, within 200 MB of heap`, async () => {
    const cwd = folderWith({ 'a.feature': content });
    const { stderr } = await expectRun(['run', '.', '--subject', 'touch started'], 2, undefined, {
      cwd,
      nodeFlags: ['--max-old-space-size=200'],
    });
    assert.match(stderr, message);
    assert.ok(!existsSync(join(cwd, 'started')));
  });
}

test('a terminfo entry that is too large is refused by name', async () => {
  const cwd = folderWith({
    'a.feature': big(['the terminal is "huge"']),
    'db/h/huge': Buffer.alloc(2 ** 20),
  });
  const { stderr } = await expectRun(['run', '.'], 2, undefined, { cwd, env: { TERMINFO: join(cwd, 'db') } });
  assert.match(stderr, /a.feature:6: cannot use .*huge: it is larger than 32768 bytes/);
});

for (const mode of ['cbreak', 'raw']) {
  slowTest(`100 KB arrive whole in ${mode} mode`, async () => {
    const lines = Array.from({ length: 100 }, (_, i) => String(i).padEnd(1000, 'x'));
    const steps = [
      `the program calls ${mode}(); noecho()`,
      `the terminal sends "${lines.join('\\r')}\\r" after 5ms`,
    ];
    const cwd = folderWith({
      'a.feature': feature({
        long: [...steps, ...lines.map((line) => `getstr() returns OK with "${line}"`), 'getch() blocks'],
      }),
    });
    await expectRun(['run', '.'], 0, '1 passed, 0 failed', { cwd });
  });
}

slowTest('a typographic or invisible character is named', async () => {
  const hints = {
    'getch() returns ‘a’': 'single quote, U+2018',
    'the terminal sends “a”': 'double quote, U+201C',
    'the program calls timeout(–1)': 'dash, U+2013',
    'getch() returns KEY_\u200bUP': 'invisible character, U+200B',
    'the terminal sends "—" after 5\u2062ms': 'invisible character, U+2062',
  };
  for (const [step, hint] of Object.entries(hints)) {
    const cwd = folderWith({ 'a.feature': feature({ one: [...READS_A, step] }) });
    const { stderr } = await expectRun(['run', '.'], 2, undefined, { cwd });
    assert.ok(stderr.includes(hint), stderr);
  }
});
