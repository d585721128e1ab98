// What real programs write to a terminal, for comparing the model with xterm.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { supervisorPath } from '../../engine/binaries/clocks.js';
import { startStandalone } from '../../engine/launch.js';
import { scratchFolder } from '../../engine/processes/scratch.js';
import { Supervisor } from '../../engine/processes/supervisor.js';
import { Terminals } from '../../run/terminals.js';
import type { Bytes } from '../../scenario/bytes.js';
import { defaultSetup } from '../../scenario/script.js';
import type { Size } from '../../terminal/termios.js';

export interface Session {
  command: string;
  keys: Bytes[];
}

const TEXT = `seq -f 'line %g: café 日本語 and some more words' 40 >text;`;

/** One pane scrolls while the other stands still. */
export const TWO_PANES: Session = {
  command: `tmux -S socket -f /dev/null new 'seq -f left%g 5; read x; seq -f more%g 40; cat' \\; split -h 'seq -f right%g 5; cat'`,
  keys: ['\x02o', '\r'],
};

export const SESSIONS: Session[] = [
  TWO_PANES,
  {
    command: `${TEXT} vim -u DEFAULTS text`,
    keys: ['\x06', ':vsplit\r', '\x05\x05', 'Onew\x1b', '/more\r', ':q!\r:q!\r'],
  },
  { command: `${TEXT} nano text`, keys: ['abc', '\x16', '\x0b', '\x17some\r', '\x18n'] },
  { command: `${TEXT} less text`, keys: ['j', ' ', 'k', '/words\r', 'g', 'q'] },
  { command: 'dialog --menu Pick 0 0 0 a one b two c three', keys: ['\x1bOB', '\t', '\r'] },
  { command: 'whiptail --inputbox Name 8 20', keys: ['abc', '\x1b[D', 'x', '\r'] },
  {
    command: 'bash --norc',
    keys: ['echo a line that is long enough to wrap', '\x01', 'X\x7f', '\r', '\x12echo', '\r', 'exit\r'],
  },
];

export async function outputOf({ command, keys }: Session, size: Size): Promise<Bytes> {
  const [setup, supervisor] = [{ ...defaultSetup(), ...size }, new Supervisor(await supervisorPath())];
  const folder = mkdtempSync(join(scratchFolder(), 'home-'));
  const playback = startStandalone({
    command,
    setup,
    description: await new Terminals().describe(setup.terminal),
    folder,
    inherited: { PATH: process.env.PATH, HOME: folder, SHELL: '/bin/sh' },
    timeout: 30_000,
    supervisor,
  });
  let output = '';
  playback.terminal.onOutput = (bytes) => (output += bytes);
  try {
    for (const key of keys) playback.terminal.schedule({ type: 'send', bytes: [key] }, 1000);
    await playback.clock.pass(1000 * (keys.length + 1));
    return output;
  } finally {
    await playback.close();
    await supervisor.stop();
  }
}
