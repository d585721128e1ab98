// The library as programs use it: on a PTY, in real time.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { execa } from 'execa';
import { folderWith, slowTest } from '../dev/testing/helpers/cli.js';
import { Pty } from '../engine/pty/pty.js';
import { packagePath } from '../files/package-root.js';
import { FUNCTIONS } from '../scenario/functions.js';
import { write } from '../terminal/system/libc.js';
import { getTermios } from '../terminal/system/termios.js';
import * as curses from './index.js';

function start(t, env = {}) {
  const pty = Pty.open({ rows: 24, columns: 80 });
  const before = getTermios(pty.slave);
  t.after(() => {
    curses.delscreen();
    pty.close();
  });
  curses.keypad(
    curses.initscr({
      input: pty.slave,
      output: pty.slave,
      env: { TERM: 'xterm-256color', LANG: 'C.UTF-8', ...env },
    }),
    true,
  );
  curses.noecho();
  const type = (text) => write(pty.master, Buffer.from(text), Buffer.from(text).length);
  return { pty, before, type };
}

const node = (source, options = {}) =>
  execa(process.execPath, ['--input-type=module', '-e', source], {
    cwd: packagePath(),
    reject: false,
    ...options,
  });

test('every function that scenarios call is exported', () => {
  assert.deepEqual(
    [...FUNCTIONS.keys()].filter(
      (name) => typeof curses[name] !== (FUNCTIONS.get(name).isVariable ? 'number' : 'function'),
    ),
    [],
  );
});

test('before initscr the functions fail', async () => {
  assert.deepEqual(
    [curses.cbreak(), curses.is_cbreak(), curses.halfdelay(1), await curses.getch()],
    [-1, -1, -1, -1],
  );
});

test('it loads without Cucumber or node-pty', async () => {
  const { stdout } = await node(`
    await import('curses-conformance/curses');
    const { createRequire } = await import('node:module');
    console.log(Object.keys(createRequire(process.cwd() + '/').cache).join('\\n'));`);
  assert.match(stdout, /koffi/);
  assert.doesNotMatch(stdout, /cucumber|node-pty/);
});

test('it says when stdin is no terminal', async () => {
  const { stderr } = await node("(await import('curses-conformance/curses')).initscr()", { input: '' });
  assert.match(stderr, /stdin is not a terminal/);
});

test('it says when TERM is unknown or unset', (t) => {
  assert.throws(
    () => start(t, { TERM: 'nonesuch' }),
    /TERM is "nonesuch", which is not in the terminfo database/,
  );
  assert.throws(() => start(t, { TERM: '' }), /TERM is not set/);
});

test('the event loop turns while a read waits', async (t) => {
  const { type } = start(t);
  setTimeout(() => type('\x1bOA'), 10);
  assert.equal(await curses.getch(), curses.KEY_UP);
});

test('the event loop turns while input never runs out', async (t) => {
  const { type } = start(t);
  let turned = false;
  setImmediate(() => (turned = true));
  for (let count = 0; !turned; count++) {
    assert.ok(count < 1e6);
    if (count % 1000 === 0) type('a'.repeat(1000));
    assert.equal(await curses.getch(), 97);
  }
});

test('a waiting read does not wake the process', async (t) => {
  start(t);
  const wakeUps = () =>
    Number(/voluntary_ctxt_switches:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
  const [before, loopBefore] = [wakeUps(), performance.eventLoopUtilization()];
  curses.timeout(1000);
  assert.equal(await curses.getch(), curses.ERR);
  assert.ok(wakeUps() - before < 50);
  assert.ok(performance.eventLoopUtilization(loopBefore).idle > 0);
});

test('an aborted read rejects, and keeps the start of a key or a character', async (t) => {
  const { type } = start(t);
  curses.notimeout(curses.stdscr, true);
  for (const [first, rest, value] of [
    ['\x1bO', 'A', curses.KEY_UP],
    [Buffer.of(0xc3), Buffer.of(0xa9), 233],
  ]) {
    type(first);
    await assert.rejects(curses.get_wch({ signal: AbortSignal.timeout(20) }), { name: 'TimeoutError' });
    type(rest);
    assert.equal((await curses.get_wch()).value, value);
  }
  await assert.rejects(curses.getch({ signal: AbortSignal.abort() }), { name: 'AbortError' });
});

test('an aborted line puts the modes back', async (t) => {
  const { pty } = start(t);
  curses.nocbreak();
  const cooked = getTermios(pty.slave);
  await assert.rejects(curses.getnstr(10, { signal: AbortSignal.timeout(10) }));
  assert.deepEqual(getTermios(pty.slave), cooked);
});

test('a second read rejects, and endwin ends the first', async (t) => {
  const { pty, before } = start(t);
  const line = curses.getstr();
  await assert.rejects(curses.getch(), /another read is still waiting/);
  curses.endwin();
  assert.equal((await line).status, curses.ERR);
  assert.deepEqual(getTermios(pty.slave), before);
});

test('keys() gives characters and keys until the terminal hangs up', async (t) => {
  const { pty, type } = start(t);
  curses.nodelay(curses.stdscr, true);
  setTimeout(() => type('é\x1bOP'), 10);
  const seen = [];
  for await (const key of curses.keys()) if (seen.push(key) === 2) pty.hangUp();
  assert.deepEqual(seen, [
    { type: 'key', code: 233, isFunctionKey: false, text: 'é', name: 'é' },
    { type: 'key', code: curses.KEY_F(1), isFunctionKey: true, text: '', name: 'f1' },
  ]);
});

async function collect(count, options) {
  const seen = [];
  for await (const key of curses.keys(curses.stdscr, options)) if (seen.push(key) === count) break;
  return seen;
}

for (const [TERM, bytes] of Object.entries({
  'xterm-256color': '\x1b[1;5A',
  'tmux-256color': '\x1b[1;5A',
  rxvt: '\x1bOa',
})) {
  test(`on ${TERM} a key has its name, and a character has not that of a key`, async (t) => {
    start(t, { TERM }).type(`${bytes}Ă\x01`);
    assert.deepEqual(
      (await collect(3)).map(({ name }) => name),
      ['ctrl+up', 'Ă', 'ctrl+a'],
    );
  });
}

test('Alt, a paste, the mouse and the focus are one event each, and only while the loop runs', async (t) => {
  const { pty, type } = start(t);
  type('\x1bx\x1b\x1bOA\x1b[200~a\x1bOA\ré\x1b[201~b\x1b[I\x1b[<64;3;2M\x1b');
  const seen = await collect(7, { alt: true, paste: true, mouse: true, focus: true, escapeDelay: 5 });
  assert.deepEqual(
    seen.map(({ name }) => name),
    ['alt+x', 'alt+up', 'paste', 'b', 'focusin', 'mouse', 'escape'],
  );
  assert.equal(seen[2].text, 'a\x1bOA\né');
  assert.deepEqual(seen[5].mouse, { y: 1, x: 2, bstate: curses.BUTTON4_PRESSED });
  assert.match(pty.drain(), /\[\?2004h[^]*\[\?2004l.\[\?1004l.*1000l/);
  curses.refresh();
  assert.equal(curses.get_escdelay(), 1000);
});

test('redrawwin repairs the screen after stray output, and endwin shows the cursor again', (t) => {
  const { pty } = start(t);
  curses.addstr('prompt');
  curses.curs_set(0);
  curses.refresh();
  pty.drain();
  curses.redrawwin(curses.stdscr);
  curses.refresh();
  assert.match(pty.drain(), /\[2J.*prompt/);
  curses.endwin();
  assert.match(pty.drain(), /\[\?25h/);
});

slowTest('CommonJS can use it, and its types need nothing but themselves', async () => {
  const cwd = folderWith({
    'a.cts': `
      import type { Key, WINDOW } from 'curses-conformance/curses' with { 'resolution-mode': 'import' };
      export const nameOf = (key: Key, window?: WINDOW): string => (window ? key.name : '');
      void import('curses-conformance/curses').then((curses) => console.log(curses.keyname(curses.KEY_UP)));`,
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packagePath(), join(cwd, 'node_modules/curses-conformance'));
  const flags = [
    '--strict',
    '--module',
    'node16',
    '--target',
    'es2022',
    '--listFiles',
    '--typeRoots',
    'none',
  ];
  const { stdout } = await execa(packagePath('node_modules/.bin/tsc'), [...flags, 'a.cts'], { cwd });
  assert.doesNotMatch(stdout, /@types|koffi|curses\/(?:screen|input|system|ports|behaviour)|terminfo/);
  assert.equal((await execa(process.execPath, ['a.cjs'], { cwd })).stdout, 'KEY_UP');
});

test('delscreen leaves no listener behind', (t) => {
  const listeners = () =>
    process
      .eventNames()
      .map((name) => [name, process.listenerCount(name)])
      .sort();
  const before = listeners();
  start(t);
  curses.delscreen();
  assert.deepEqual(listeners(), before);
});
