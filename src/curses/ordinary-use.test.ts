// keys() under a real shell in tmux, started directly and by a parent process.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { folderWith, needs, nodeCommand, slowTest, until } from '../dev/testing/helpers/cli.js';
import { openTmux } from '../dev/testing/helpers/tmux.js';
import { BUTTON1_CLICKED, BUTTON1_DOUBLE_CLICKED } from '../terminal/mouse-masks.js';

const PROGRAM = nodeCommand('src/dev/testing/ports/key-logger.js');
const STARTS = {
  directly: PROGRAM,
  'under sh': `sh -c "${PROGRAM}; true"`,
  'under npm run': 'npm run -s keys',
};
const TMUX = needs('tmux');

async function start(t, command) {
  const cwd = folderWith({ log: '', 'package.json': JSON.stringify({ scripts: { keys: PROGRAM } }) });
  const shell = await openTmux(t, cwd);
  await shell.enter(command);
  await shell.shows(/inside/);
  const logged = () => readFileSync(join(cwd, 'log'), 'utf8').split('\n').slice(0, -1);
  let seen = 0;
  const gives = async (...lines) => {
    await until(
      () => logged().length >= seen + lines.length,
      async () => `${lines} in ${logged()}:\n${await shell.screen()}`,
    );
    assert.deepEqual(logged().slice(seen, (seen += lines.length)), lines);
  };
  await until(async () => (await shell.tmux('display', '-p', '#{keypad_cursor_flag}')) === '1', shell.screen);
  return { ...shell, gives, paste: (text) => shell.tmux('set-buffer', text, ';', 'paste-buffer', '-p') };
}

describe('ordinary use', { concurrency: 2 }, () => {
  for (const [way, command] of Object.entries(STARTS)) {
    (way === 'under npm run' ? slowTest : test)(`${way}: Ctrl-Z and fg, again and again`, TMUX, async (t) => {
      const shell = await start(t, command);
      for (let round = 0; round < 5; round++) {
        await shell.press('C-z');
        await until(
          async () => (await shell.tmux('display', '-p', '#{pane_current_command}')) === 'bash',
          shell.screen,
        );
        await shell.enter('fg');
        await until(async () => /-icanon/.test(await shell.modes()), shell.screen);
        await shell.gives('resume');
        await shell.press('x');
        await shell.gives('x');
      }
    });

    if (way === 'under npm run') continue;
    test(`${way}: keys, text with no locale, clicks, pastes and a resize in a line`, TMUX, async (t) => {
      const shell = await start(t, `env -u LC_ALL -u LANG -u LC_CTYPE ${command}`);
      await shell.press('Up');
      await shell.gives('up');
      await shell.type('éab\x1b[1;9A\x1b[987;6zc');
      await shell.gives('é', 'a', 'b', 'alt+up', 'unknown', 'c');

      const click = (x) =>
        [' ', '#'].map((button) => `\x1b[M${button}${String.fromCharCode(33 + x)}!`).join('');
      await shell.type(click(1) + click(1));
      await shell.gives(`mouse 0 1 ${BUTTON1_DOUBLE_CLICKED}`);
      await shell.type(click(1) + click(5));
      await shell.gives(`mouse 0 1 ${BUTTON1_CLICKED}`, `mouse 0 5 ${BUTTON1_CLICKED}`);

      await shell.type('?');
      await shell.gives('?');
      await shell.paste('x');
      await shell.press('Enter');
      await shell.gives('line x');

      await shell.type('?');
      await shell.gives('?');
      await shell.paste('one\nq');
      await shell.press('Enter');
      await shell.gives('line one q');

      await shell.type('?');
      await shell.gives('?');
      await shell.tmux('resize-window', '-x', '100');
      await shell.press('Enter');
      await shell.gives('line ', 'resize');
    });
  }
});
