// xterm.js, set up to draw as the programs under test expect. Emulators are kept for reuse, as making one is slow.
import { createRequire } from 'node:module';
import type { Terminal } from '@xterm/headless';
import { type Bytes, toBuffer } from '../../scenario/bytes.js';
import { localeFrom } from '../../terminal/system/locale.js';
import type { Size } from '../../terminal/termios.js';

const idle: Terminal[] = [];

function create(): Terminal {
  const xterm = createRequire(import.meta.url)('@xterm/headless') as typeof import('@xterm/headless');
  const terminal = new xterm.Terminal({ scrollback: 0, allowProposedApi: true, logLevel: 'off' });
  // The emulator must agree with the program about widths, or equal screens could be drawn apart.
  const locale = localeFrom({ LC_ALL: 'C.UTF-8' });
  const wcwidth = (character: number) => Math.abs(locale.width(character)) as 0 | 1 | 2;
  terminal.unicode.register({
    version: 'libc',
    wcwidth,
    // xterm.js expects the width shifted left by one, with the lowest bit set if the character joins the one before.
    charProperties(character, preceding) {
      const joins = wcwidth(character) === 0 && preceding >> 1 !== 0;
      return joins ? preceding | 1 : wcwidth(character) << 1;
    },
  });
  terminal.unicode.activeVersion = 'libc';
  return terminal;
}

/** `output` is UTF-8. It has been drawn when this returns. */
export function draw(terminal: Terminal, output: Bytes): void {
  // After user input xterm.js parses at once, and not on a timer.
  terminal.input('');
  terminal.write(toBuffer(output));
}

export function takeEmulator({ rows, columns }: Size): Terminal {
  const terminal = idle.pop() ?? create();
  terminal.resize(columns, rows);
  terminal.reset();
  // CAN ends any sequence that the last program left unfinished.
  draw(terminal, '\x18');
  return terminal;
}

export const releaseEmulator = (terminal: Terminal): void => void idle.push(terminal);
