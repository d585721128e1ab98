// Each kind of line that a report offers for playing a failure again is played, and must show that failure.
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expectRun, feature, folderWith, MAIN, nodeCommand, slowTest } from '../dev/testing/helpers/cli.js';

const reportIn = (cwd, name) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));
const play = (line, cwd) =>
  execa('sh', ['-c', line.replace('npx curses-conformance', `'${process.execPath}' '${MAIN}'`)], {
    cwd,
    reject: false,
  });

async function expectSameFailure(args, cwd = folderWith()) {
  await expectRun([...args, '--report', 'first.json'], 1, undefined, { cwd });
  const { causes, results } = reportIn(cwd, 'first.json');
  const [{ command, scenarios }] = causes;
  assert.equal((await play(`${command} --report again.json`, cwd)).exitCode, 1, command);
  const failures = (all) =>
    all.filter(({ status }) => status === 'failed').map(({ id, reason }) => [id, reason]);
  assert.deepEqual(
    failures(reportIn(cwd, 'again.json').results),
    failures(results.filter(({ id }) => id === scenarios[0])),
    command,
  );
  return causes[0];
}

const DECODER = ['--decoder', nodeCommand('src/dev/testing/decoders/library.js', 'home-is-end')];
const HOME = { home: ['the terminal sends "{khome}"', 'the decoder reports "home"'] };

for (const [kind, args] of Object.entries({
  run: ['run', '--name', 'nonl', '--fault', 'nonl-ignored'],
  'replay at a level': ['replay', '--level', 'standard', '--name', 'nonl', '--fault', 'nonl-ignored'],
  sweep: ['sweep', 'linux', 'rxvt', '--fault', 'home-is-find'],
  keys: ['keys', 'linux', ...DECODER],
  'keys --cases': ['keys', 'linux', '--cases', 'own.feature', ...DECODER],
}))
  slowTest(`the rerun line of ${kind} shows the same failure`, () =>
    expectSameFailure(args, folderWith({ 'own.feature': feature(HOME) })),
  );

slowTest("a whole program's rerun line shows its failure, and its accept line ends it", async () => {
  const steps = ['the command "cat $FEATURE_DIR/text" is running', 'the command has exited with 0'];
  const cwd = folderWith({ text: 'old', 'own.feature': feature({ shown: steps }) });
  await expectRun(['record', 'own.feature'], 0, undefined, { cwd });
  writeFileSync(join(cwd, 'text'), 'new');
  const { accept, command } = await expectSameFailure(['replay', 'own.feature'], cwd);
  assert.deepEqual([(await play(accept, cwd)).exitCode, (await play(command, cwd)).exitCode], [0, 0]);
});

slowTest(
  'a baseline fails for what it has lost, even with its edition.txt and all later recordings gone',
  async () => {
    const cwd = folderWith();
    const port = ['--subject', nodeCommand('dist/src/calls/subject/main.js'), '--recordings', 'kept'];
    await expectRun(['record', 'getch.feature', 'every-byte.feature', ...port], 0, undefined, { cwd });
    for (const lost of ['edition.txt', 'every-byte'])
      rmSync(join(cwd, 'kept/baseline', lost), { recursive: true });
    await expectRun(['replay', 'getch.feature', 'every-byte.feature', ...port], 1, undefined, { cwd });
  },
);
