// A shell in tmux, on a server of its own, to type at as a person would.
import { join } from 'node:path';
import { execa } from 'execa';
import { folderWith, until } from './cli.js';

export async function openTmux(t, cwd) {
  const socket = join(folderWith(), 'tmux');
  const env = { LC_ALL: 'C.UTF-8', TMUX: undefined, PS1: '$ ', HISTFILE: '/dev/null', ENV: undefined };
  const tmux = async (...args) =>
    (await execa('tmux', ['-u', '-f', '/dev/null', '-S', socket, ...args], { env })).stdout;
  await tmux(
    'new-session',
    '-d',
    '-x',
    '120',
    '-y',
    '30',
    '-c',
    cwd,
    "ulimit -c 0; PS1='$ ' exec bash --norc --noprofile --noediting",
  );
  t.after(() => tmux('kill-server'));

  const screen = () => tmux('capture-pane', '-p', '-J');
  const shows = (pattern) =>
    until(
      async () => pattern.test(await screen()),
      async () => `${pattern} in:\n${await screen()}`,
    );
  const press = (...keys) => tmux('send-keys', ...keys);
  const type = (text) => tmux('send-keys', '-l', text);
  await shows(/\$/);
  return {
    ...{ tmux, screen, shows, press, type },
    enter: (line) => type(`${line}\r`),
    modes: async () => (await execa('stty', ['-a', '-F', await tmux('display', '-p', '#{pane_tty}')])).stdout,
  };
}
