// What a replay sees: each change that a user could notice is red and is named, and the same state by other bytes is not.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { cli, expectRun, feature, folderWith, slowTest, snapshot } from '../dev/testing/helpers/cli.js';
import { comparable } from './masks.js';

const running = (command) => `the command "${command}" is running`;
const link = (target) => `\x1b]8;;${target}\x1b\\docs\x1b]8;;\x1b\\`;
const clipboard = (text) => `\x1b]52;c;${Buffer.from(text).toString('base64')}\x07`;
const MANY_LINES = '\n'.repeat(40);

/** What a program wrote when it was recorded, what it writes now, and what the failure must name. */
// prettier-ignore
const CHANGES = [
  ['\x1b[?1049h\x1b[?1049l', '\x1b[?1049h', /alternate screen/],
  ['\x1b[?1000h\x1b[?1000l', '\x1b[?1000h', /mouse tracking/],
  ['\x1b[?1000h', '\x1b[?1003h', /mouse tracking[^]*all motion/],
  ['', '\x1b[?1h\x1b=', /application keypad/],
  ['', '\x1b[?2004h', /bracketed paste/],
  ['', '\x1b[?1004h', /focus reports/],
  ['', '\x1b[>1u', /kitty keyboard protocol/],
  ['', '\x1b[?2026h', /synchronized output/],
  ['', '\x1b[?7l', /line wrapping/],
  ['', '\x1b[31m', /pen: fg=1/],
  ['', '\x1b[6 q', /cursor style: bar/],
  ['', '\x1b[20h', /newline mode/],
  ['', '\x1b[?9999h', /private mode 9999/],
  ['', '\x1b]11;#102030\x07', /background colour/],
  ['', '\x1b[2;5r', /scrolling region/],
  ['', '\x07', /bells/],
  ['', '\x1b[?5h\x1b[?5l', /flashes/],
  [`fine${MANY_LINES}`, `error${MANY_LINES}`, /scrolled off[^]*"error"/],
  [`\x1b[1mA\x1b[m${MANY_LINES}`, `A${MANY_LINES}`, /scrolled off[^]*bold/],
  ['\x1b]2;one\x07', '\x1b]2;two 😀\x07', /title[^]*"two 😀"/],
  [link('http://a/'), link('http://b/'), /link=http:\/\/b/],
  [link('http://a/'), '\x1b[4mdocs\x1b[m', /a link/],
  [clipboard('one'), clipboard('two'), /clipboard[^]*"two"/],
  ['\x1b[4:3ma\x1b[m', '\x1b[4ma\x1b[m', /curly-underline/],
  ['\x1b[4;58;5;1ma\x1b[m', '\x1b[4;58;5;2ma\x1b[m', /ul=2/],
  ['\x1b]9;done\x07', '\x1b]9;failed\x07', /not understood[^]*failed/],
  ['\x1b_Ga=T;AAAA\x1b\\', '\x1b_Ga=T;BBBB\x1b\\', /not understood/],
  ['', '\x1b]2;open', /unfinished sequence/],
  // The same state by other bytes.
  ['\x1b[1;31ma\x1b[m', '\x1b[38;5;1m\x1b[1ma\x1b[0m'],
  ['\x1b[?1h\x1b=\x1b[?1000;1006h', '\x1b=\x1b[?1006h\x1b[?1h\x1b[?1002h\x1b[?1000h'],
  ['', '\x1b[?2004h\x1b[6 q\x1b[31m\x1b[>1u\x1b[?2004l\x1b[0 q\x1b[m\x1b[<u\x1b[?9999h\x1b[?9999l'],
  ['\x1b]0;title\x07', '\x1b]2;other\x07\x1b]2;title\x1b\\'],
  [`a${MANY_LINES}`, `b\ra   \r${MANY_LINES}`],
  [link('http://a/'), link('http://a/').replace(';;', ';id=7;')],
  ['x'.repeat(90), `${'x'.repeat(80)}\r\n${'x'.repeat(10)}`],
];

function projectOf(changes) {
  const scenarios = Object.fromEntries(
    changes.map((_, i) => [`change ${i}`, [running(`cat $START_DIR/${i}`)]]),
  );
  const cwd = folderWith({ 'a.feature': feature(scenarios) });
  const write = (side) => changes.forEach((row, i) => writeFileSync(join(cwd, String(i)), row[side]));
  return { cwd, write };
}

test('each change is red and is named, and record --failed-in accepts them', async () => {
  const { cwd, write } = projectOf(CHANGES);
  write(0);
  await expectRun(['record', 'a.feature'], 0, undefined, { cwd });
  write(1);
  await expectRun(['replay', 'a.feature', '--report', 'r.json'], 1, undefined, { cwd });
  const { results } = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));
  for (const [i, { outcome, reason, details }] of results.entries()) {
    const [, , named] = CHANGES[i];
    assert.equal(outcome, named ? 'mismatch' : 'match', `${i}: ${reason} ${details}`);
    if (named) assert.match([reason, ...details].join('\n'), named);
  }
  const count = CHANGES.filter(([, , named]) => named).length;
  await expectRun(['record', '--failed-in', 'r.json'], 0, `${count} passed, 0 failed`, { cwd });
  await expectRun(['replay', 'a.feature'], 0, undefined, { cwd });
});

test('a recording says nothing of what is at its default, and holds each line that scrolled off once', async () => {
  const steps = [running('seq 30; read a; seq 3'), 'the output shows "1"', 'the user presses "enter"'];
  const cwd = folderWith({ 'a.feature': feature({ quiet: steps }) });
  await expectRun(['record', 'a.feature', '--report', 'r.html'], 0, undefined, { cwd });
  const [text] = Object.values(snapshot(join(cwd, 'recordings/commands')));
  assert.doesNotMatch(text, /^ {2}(?:termios|modes|state|title|clipboard|children)/m);
  assert.match(text, /scrolled from line 0\n {2}0\|1\|\n[^]*scrolled from line 7\n {2}7\|8\|\n/);
  assert.match(readFileSync(join(cwd, 'r.html'), 'utf8'), /class="screen"/);
});

const RAW = 'stty raw -echo opost;';
const typed = (modes, step, bytes, more = []) => [
  ...more,
  running(`${RAW} printf '${modes}go OK'; dd bs=1 of=in status=none`),
  step,
  `the file "in" holds "${bytes}"`,
];
const KITTY = ['the terminal is "xterm-kitty"'];
const WRAPPED = running(`printf '%76s' ''; echo across the edge`);

/** Scenarios that pass. Each of FAILING fails. */
const PASSING = [
  typed('', 'the user presses "down ctrl+s A alt+é f13 enter"', '\\e[B\\x13A\\eé\\e[1;2P\\r'),
  typed('\\033[?1h\\033[>4;2m', 'the user presses "down ctrl+s"', '\\eOB\\e[27;5;115~'),
  typed('\\033[>3u', 'the user presses "escape"', '\\e[27u\\e[27;1:3u', KITTY),
  typed('', 'the user pastes "a\\nb"', 'a\\rb'),
  typed('\\033[?2004h', 'the user pastes "é"', '\\e[200~é\\e[201~'),
  typed('\\033[?1000;1006h', 'the user clicks on "OK"', '\\e[<0;4;1M\\e[<0;4;1m'),
  typed('\\033[?9h', 'the user clicks at 1, 2', '\\e[M #\\"'),
  [WRAPPED, 'the screen shows "across the edge"', 'the screen matches "^ +acr\\w+ the"'],
  [running('echo first; seq 40'), 'the output shows "first"', 'the screen does not show "first"'],
  [running('echo wait; sleep 9; clear; read a'), 'the screen stops showing "wait"'],
  [
    running(`printf '\\033]2;A\\007\\033]52;c;Qg==\\007'`),
    'the title is "A"',
    'the clipboard holds "B"',
    'the terminal is restored',
  ],
  [running('echo abc >f'), 'the file "f" contains "b"', 'the file "g" does not exist'],
  [running(`sh -c 'kill -SEGV $$' | cat`), 'a child was killed by SIGSEGV', 'the command has exited with 0'],
  [
    running(`printf '\\033[9;4:3m日\\033]8;;x:A\\007b'`),
    'the screen at 0, 0 is "strike curly-underline wide"',
    'the screen at 0, 2 is "strike link=x:A curly-underline"',
  ],
  ['the files of "data"', running('cat sub/b link; ./tool'), 'screen row 0 shows "BBtool"'],
  [
    "the terminal's description is not supplied",
    running('echo [$TERMINFO] $TERM'),
    'the screen shows "[] xterm-256color"',
  ],
  [running(`printf '%66s' ''; pwd`), 'the screen shows "/tmp/scenario-XXXXXX/home"'],
  [...KITTY, running('printf ⚠️👍🏽'), "the screen's cursor is at 0, 4"],
  [running('printf ☰⚠️'), "the screen's cursor is at 0, 2"],
];
const FAILING = [
  [[running('read a'), 'the user clicks at 0, 0'], /has not asked for the mouse/],
  [[running(`printf '\\033[?1000h'; read a`), 'the user clicks on "OK"'], /does not show "OK"/],
  [[WRAPPED, 'the screen does not show "across"'], /shows it in row 0/],
  [[running('echo error; seq 40'), 'the output does not show "error"'], /scrolled off/],
  [[running('echo a'), 'the screen matches "^b"'], /no match/],
  [[running('echo wait; read a'), 'the screen stops showing "wait"'], /however long/],
  [[running(`printf '\\033[9ma'`), 'the screen at 0, 0 is "plain"'], /strike/],
  [
    ['the screen from 0, 0 to 0, 79 may vary', running('echo error'), 'the screen does not show "error"'],
    /row 0/,
  ],
  [['text matching "e\\w+" may vary', running('echo error'), 'the screen does not show "error"'], /row 0/],
  [
    [running(`printf '\\033[?25l\\033[?1000h'; stty -echo`), 'the terminal is restored'],
    /mouse[^]*cursor[^]*-echo/,
  ],
  [[running('echo a >f'), 'the file "f" does not exist'], /missing/],
  [[running(`sh -c 'kill -SEGV $$' | cat`)], /child, sh, that was killed by SIGSEGV/],
  [[running('true'), 'a child was killed by SIGABRT'], /none/],
  [[running('seq 100100')], /limit of 100000 lines/],
];

async function resultsOf(scenarios, command = 'run') {
  const cwd = folderWith({
    'a.feature': feature(Object.fromEntries(scenarios.map((steps, i) => [`scenario ${i}`, steps]))),
    'data/sub/b': 'B',
  });
  writeFileSync(join(cwd, 'data/tool'), 'printf tool', { mode: 0o700 });
  symlinkSync('sub/b', join(cwd, 'data/link'));
  const { stderr } = await cli([command, 'a.feature', '--report', 'r.json'], { cwd });
  assert.equal(stderr, '');
  const { results } = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));
  return results.map(({ outcome, reason = '', details = [] }) =>
    [outcome, reason, ...details].join('\n').trim(),
  );
}

test("a user's steps and the looks hold where they should", async () =>
  assert.deepEqual(
    await resultsOf(PASSING),
    PASSING.map(() => 'match'),
  ));

test('they fail, with the cause, where they should', async () => {
  const results = await resultsOf(FAILING.map(([steps]) => steps));
  for (const [i, text] of results.entries())
    assert.match(text, new RegExp(`^(?:mismatch|crash)[^]*${FAILING[i][1].source}`));
});

slowTest(
  'a match may vary in length, across a wrap, in the title, in lines that scrolled off and in a file',
  async () => {
    const command = `n=$(cat $START_DIR/n); printf '\\033]2;pid %s\\007' $n; echo pid $n >f; cat f; seq 30; printf '%70s pid %s end' '' $n; read a`;
    const steps = ['text matching "(?<=pid )\\d+" may vary', running(command), 'the file "f" contains "pid"'];
    const cwd = folderWith({ 'a.feature': feature({ varies: steps }), n: '123456' });
    await expectRun(['record', 'a.feature'], 0, undefined, { cwd });
    for (const [n, status] of [
      ['12345678', 0],
      ['x23456', 1],
    ]) {
      writeFileSync(join(cwd, 'n'), n);
      await expectRun(['replay', 'a.feature'], status, undefined, { cwd });
    }
  },
);

test('a pattern hides no change to the bytes beside it that are not text', () => {
  const masked = (bytes) => {
    const trace = { observations: [{ facets: { file: { type: 'bytes', bytes } } }] };
    return comparable(trace, { varying: [], patterns: ['\\d+'] }).observations[0].facets.file.bytes;
  };
  assert.equal(masked('pid 1 \x80'), masked('pid 23 \x80'));
  assert.notEqual(masked('pid 1 \x80'), masked('pid 1 \x81'));
});

slowTest('advice prefers a pattern, and is not given for a crash or for most of the screen', async () => {
  const [pid, crash, most] = await resultsOf(
    [
      [running('echo pid $$')],
      [
        running(
          `echo $$; if [ -e $START_DIR/ran ]; then sh -c 'kill -SEGV $$'; echo; fi; touch $START_DIR/ran`,
        ),
      ],
      [running("yes $$$$$$ | tr -d '\\n' | head -c 1800 | tr 0-9 a-j")],
    ],
    'record',
  );
  assert.match(pid, /Given text matching "\(\?<=pid\) \+\\d\+" may vary/);
  for (const text of [crash, most]) assert.match(text, /^mismatch(?![^]*may vary)/);
});

for (const [step, message] of [
  ['the user presses "dwon"', /a.feature:4: unknown key "dwon".*down/],
  ['the user presses "cmd+a"', /a.feature:4: unknown modifier/],
  ['the screen matches "("', /a.feature:4: bad pattern/],
  ['text matching "\\d*" may vary', /a.feature:4: this pattern matches even no text/],
  ['the files of "none"', /a.feature:4: there is no folder "none"/],
  ['the files of "data"', /a.feature:4: "data\/out" is a link that leads out/],
])
  test(`${step} is refused with its line`, async () => {
    const cwd = folderWith({ 'a.feature': feature({ bad: [running('true'), step] }), 'data/a': '' });
    symlinkSync('../a.feature', join(cwd, 'data/out'));
    assert.match((await expectRun(['run', 'a.feature'], 2, undefined, { cwd })).stderr, message);
  });
