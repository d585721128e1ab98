// What a subject may leave out of its replies, and what it is told when it leaves out more.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { expectRun, feature, folderWith } from '../../dev/testing/helpers/cli.js';
import { packagePath } from '../../files/package-root.js';
import { FUNCTIONS, signatureOf } from '../../scenario/functions.js';

/** A subject with one fixed reply for each call. */
const subjectWith = (handshake, replies) => `
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
const socket = connect(process.env.CURSES_CONFORMANCE_SOCKET);
const replies = ${JSON.stringify({ start: 'started', look: 'window cursor=0,0', ...replies })};
socket.write(${JSON.stringify(['hello 1', 'clocks virtual', ...handshake, 'ready', ''].join('\n'))});
for await (const line of createInterface({ input: socket })) {
  const [request, name] = line.split(' ');
  if (request === 'end') process.exit(0);
  const reply = replies[request === 'call' ? name : request];
  if (reply) socket.write(reply + '\\n');
}`;

async function run(steps, handshake, replies, status, ...flags) {
  const cwd = folderWith({
    'a.feature': feature({ a: steps }),
    'subject.mjs': subjectWith(handshake, replies),
  });
  const args = [
    'run',
    'a.feature',
    '--subject',
    `'${process.execPath}' subject.mjs`,
    '--report',
    'r.json',
    ...flags,
  ];
  const { stdout } = await expectRun(args, status, undefined, { cwd });
  return { cwd, stdout, ...JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8')) };
}

const READS_A_LINE = ['the terminal sends "ab\\r"', 'getstr() returns OK with "ab"'];
const HIDES = ['calls getstr', 'hides getstr'];

test('a hidden return value is not compared, and what the call stores still is', async () => {
  const { stdout, cwd } = await run(
    READS_A_LINE,
    HIDES,
    { getstr: 'return stored=x6162' },
    0,
    '--write-known-failures',
    'known',
  );
  assert.match(stdout, /hides what these calls return.*: getstr/);
  assert.match(readFileSync(join(cwd, 'known'), 'utf8'), /^without:.* value-of-getstr/m);
  const { results } = await run(READS_A_LINE, HIDES, { getstr: 'return stored=x61' }, 1, '--no-shrink');
  assert.equal(results[0].differences[0].facet, 'with');
});

test('a call that should block fails if it returns, even with a hidden value', async () => {
  await run(['getstr() blocks'], HIDES, { getstr: 'return stored=x' }, 1, '--no-shrink');
});

test('the cursor may be left out for a null window, and elsewhere that is a slip in the protocol', async () => {
  const handshake = ['calls keypad', 'observes cursor'];
  await run(['keypad(NULL, TRUE) returns ERR'], handshake, { keypad: 'return value=-1' }, 0);
  const { causes, stdout } = await run(
    ['keypad(stdscr, TRUE) returns OK'],
    handshake,
    { keypad: 'return value=0' },
    1,
  );
  assert.match(
    causes[0].title,
    /^the subject broke the protocol: expected cursor=… in the answer, and got "return value=0"/,
  );
  assert.equal(causes[0].fatal, undefined);
  assert.match(stdout, /no bug of its library/);
});

test("the protocol's table gives ncurses' answer for each call on a null window", async () => {
  const rows = readFileSync(packagePath('docs/protocol.md'), 'utf8').matchAll(
    /^\| `([\w ]+)` .*\| (0|−1) +\|$/gm,
  );
  const steps = [...rows].flatMap(([, names, value]) =>
    names.split(' ').map((name) => {
      const { args, createsWindow } = signatureOf(name);
      const words = args.map((kind, i) => (i === 0 ? 'NULL' : kind === 'string' ? '"a"' : '1'));
      return `${createsWindow ? 'w = ' : ''}${name}(${words.join(', ')}) returns ${value.replace('−', '-')}`;
    }),
  );
  assert.equal(steps.length, [...FUNCTIONS.values()].filter(({ args }) => args[0] === 'window').length);
  const cwd = folderWith({ 'a.feature': feature(Object.fromEntries(steps.map((step) => [step, [step]]))) });
  await expectRun(['run', 'a.feature', '--no-shrink'], 0, `${steps.length} passed, 0 failed`, { cwd });
});
