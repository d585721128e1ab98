// Signals and job control under a real shell, for the library and for a C program over ncurses.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { execa } from 'execa';
import { findNcurses } from '../calls/build/oracle.js';
import { folderWith, needs, until } from '../dev/testing/helpers/cli.js';
import { openTmux } from '../dev/testing/helpers/tmux.js';
import { packagePath } from '../files/package-root.js';

const cwd = folderWith();
await execa(
  'cc',
  [packagePath('src/dev/testing/ports/life.c'), ...(await findNcurses()).libs, '-o', 'life'],
  {
    cwd,
  },
);
const PROGRAMS = {
  'the library': `${process.execPath} ${packagePath('src/dev/testing/ports/life.js')}`,
  ncurses: './life',
};

const stop = async (shell) => {
  await shell.press('C-z');
  await shell.shows(/Stopped/);
};

const CASES = {
  'Ctrl-Z in a child after endwin': ['child', /away/, stop],
  'Ctrl-C in a busy program after endwin': ['busy', /away/, (shell) => shell.press('C-c')],
  'Ctrl-Z and bg': [
    'read',
    /inside/,
    async (shell) => {
      await stop(shell);
      await shell.enter('bg; wait; echo agai""n');
      await shell.shows(/again/);
    },
  ],
  'Ctrl-Z and kill': [
    'read',
    /inside/,
    async (shell) => {
      await stop(shell);
      await shell.enter('kill %1; sleep 0.5; echo gon""e');
      await shell.shows(/gone/);
    },
  ],
  'Ctrl-Z, bg, fg and q': [
    'read',
    /inside/,
    async (shell) => {
      await stop(shell);
      await shell.enter('bg; wait; fg');
      await shell.shows(/inside/);
      await shell.press('q');
    },
  ],
};

describe('the terminal is left as it was', { concurrency: 2 }, () => {
  for (const [name, command] of Object.entries(PROGRAMS)) {
    for (const [title, [way, started, act]] of Object.entries(CASES)) {
      test(`${name}: ${title}`, needs('tmux'), async (t) => {
        const shell = await openTmux(t, cwd);
        const [before, log] = [await shell.modes(), join(folderWith(), 'output')];
        await shell.tmux('pipe-pane', `cat >${log}`);
        await shell.enter(`${command} ${way}`);
        await shell.shows(started);
        await act(shell);
        await until(
          async () => (await shell.tmux('display', '-p', '#{pane_current_command}')) === 'bash',
          shell.screen,
        );
        await shell.enter('kill -9 %1; echo aliv""e');
        await shell.shows(/^alive/m);
        assert.equal(await shell.modes(), before);
        assert.equal(
          await shell.tmux('display', '-p', '#{alternate_on}#{keypad_cursor_flag}#{mouse_any_flag}'),
          '000',
        );
        assert.notEqual(
          readFileSync(log, 'latin1')
            .match(/\[\?2004[hl]/g)
            ?.at(-1),
          '[?2004h',
        );
      });
    }
  }
});
