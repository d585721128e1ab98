// Requests that travel together.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { expectRun, feature, folderWith, slowTest } from '../../dev/testing/helpers/cli.js';
import { packagePath } from '../../files/package-root.js';
import { parseCall } from '../../scenario/call.js';
import { endOfBatch } from './requests.js';

const call = (text) => ({ type: 'call', call: parseCall(text) });
const send = (after) => ({ type: 'event', event: { type: 'send', bytes: ['a'] }, after });
const [raw, look] = [call('raw()'), { type: 'look', window: 'stdscr' }];

test('a batch ends where the player has something to do', () => {
  assert.equal(endOfBatch([raw, raw, look], 0, false), 2);
  for (const last of ['getch()', 'napms(1)', 'endwin()', 'beep()'])
    assert.equal(endOfBatch([raw, call(last), raw], 0, false), 1, last);
  for (const barrier of [send(0), { type: 'pass', ms: 0 }, { type: 'screen' }])
    assert.equal(endOfBatch([raw, barrier, raw], 0, false), 0, barrier.type);
  assert.equal(endOfBatch([raw, send(1), send(0), raw], 0, false), 3);
  assert.equal(endOfBatch([raw, send(0), raw], 0, true), 2);
  assert.equal(endOfBatch([send(0), raw], 0, false), -1);
  assert.equal(endOfBatch(Array(5000).fill(raw), 0, false), 99);
});

test('a long batch goes on past reads and looks at the screen', () => {
  assert.equal(
    endOfBatch([call('getch()'), call('beep()'), { type: 'screen' }, look, send(0), raw], 0, false, true),
    3,
  );
});

const dist = (path) => JSON.stringify(pathToFileURL(packagePath('dist/src', path)));

/** Plays the steps to the built-in subject, with some of its calls replaced. */
async function failureOf(calls, steps) {
  const cwd = folderWith({
    'a.feature': feature({ batched: steps }),
    'subject.mjs': `
      import * as fs from 'node:fs';
      import { libraryPort } from ${dist('calls/subject/library-port.js')};
      import { serve } from ${dist('calls/subject/index.js')};
      await serve({ ...libraryPort, calls: { ...libraryPort.calls, ${calls} } });`,
  });
  const args = ['run', '.', '--subject', `${process.execPath} subject.mjs`];
  return (await expectRun(args, 1, '0 passed, 1 failed', { cwd })).stdout;
}

test('modes that are wrong only in the middle of a batch are seen', async () => {
  const steps = ['the program calls raw(); noraw(); noecho()'];
  assert.match(await failureOf('raw() {}', steps), /raw\(\) differs in the terminal's modes/);
});

test('output in the middle of a long batch is put down to its own call', async () => {
  const steps = [
    'the program calls cbreak(); noecho()',
    'the terminal sends "ab"',
    'the program calls getch(); beep(); getch()',
  ];
  assert.match(await failureOf('beep() {}', steps), /beep\(\) differs in the number of bells/);
});

const THREE_CALLS = ['the program calls cbreak(); flushinp(); nl()'];

slowTest('a crash in a batch is put down to its own call', async () => {
  const stdout = await failureOf('flushinp: () => process.exit(3)', THREE_CALLS);
  assert.match(stdout, /exited with status 3, at flushinp\(\)/);
});

test('a crash that does not come again still fails', async () => {
  const once = `flushinp() { if (!fs.existsSync('once')) { fs.writeFileSync('once', ''); process.exit(3); } }`;
  assert.match(await failureOf(once, THREE_CALLS), /not when played again .* exited with status 3/);
});
