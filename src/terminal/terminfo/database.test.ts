import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { expectRun, feature, folderWith } from '../../dev/testing/helpers/cli.js';
import { findEntry, listEntries, searchPath } from './database.js';

const folder = folderWith({
  'mine.ti': 'mine|my terminal, cols#80, lines#24, cup=\\E[%p1%d;%p2%dH, kcuu1=\\E!u,\n',
});
execFileSync('tic', ['-o', folder, `${folder}/mine.ti`]);
const dump = (flag) =>
  execFileSync('infocmp', ['-0', '-q', flag, '-A', folder, 'mine'], { encoding: 'utf8' }).trim();

for (const [form, TERMINFO] of Object.entries({
  hex: dump('-Q1'),
  b64: dump('-Q2'),
  'a list': `/nowhere:${folder}`,
  'a list with an entry in it': `/nowhere:${dump('-Q2')}:/elsewhere`,
})) {
  test(`TERMINFO may be ${form}, as for ncurses`, async () => {
    assert.equal(
      execFileSync('tput', ['-Tmine', 'kcuu1'], { env: { ...process.env, TERMINFO } }).toString(),
      '\x1b!u',
    );
    assert.equal(findEntry('mine', searchPath({ TERMINFO })).terminfo.string('kcuu1'), '\x1b!u');
    assert.ok(listEntries(searchPath({ TERMINFO })).includes('mine'));
    assert.equal(findEntry('yours', searchPath({ TERMINFO })), undefined);
    const steps = [
      'the terminal is "mine"',
      'the program calls keypad(stdscr, TRUE)',
      'the terminal sends "\\e!u"',
      'getch() returns KEY_UP',
    ];
    const cwd = folderWith({ 'a.feature': feature({ steps }) });
    await expectRun(['run', '.'], 0, '1 passed, 0 failed', { cwd, env: { TERMINFO } });
  });
}

test('a damaged entry in TERMINFO is named', () => {
  assert.throws(
    () => findEntry('mine', searchPath({ TERMINFO: 'hex:1a01' })),
    /the hex: entry in the environment/,
  );
});
