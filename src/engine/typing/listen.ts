// Records what a person types at this process's own terminal.
import { writeSync } from 'node:fs';
import { quote, toBuffer } from '../../scenario/bytes.js';
import { getSize } from '../../terminal/system/termios.js';
import { withoutPadding } from '../../terminal/terminfo/entry.js';
import { tparm } from '../../terminal/terminfo/parameters.js';
import type { Size } from '../../terminal/termios.js';
import type { Description } from '../pty/description.js';
import type { Typed } from './typed.js';

/** Ctrl-C or Ctrl-D. */
const STOP = /[\x03\x04]/;

const LONGEST_SHOWN = 60;

/** The size of this process's own terminal. */
export function ownSize(): Size {
  const { rows = 0, columns = 0 } = getSize(0) ?? {};
  return { rows: rows || 24, columns: columns || 80 };
}

export function listen({ name, terminfo }: Description, withMouse = false): Promise<Typed> {
  const { stdin, stderr } = process;
  const send = (capability: string) =>
    writeSync(0, toBuffer(withoutPadding(terminfo.string(capability) ?? '')));
  const switchMouse = (on: number) =>
    withMouse && writeSync(0, toBuffer(tparm(terminfo.string('XM') ?? '\x1b[?1000%?%p1%th%el%;', on)));
  const typed: Typed = { terminal: name, ...ownSize(), events: [] };
  const onResize = () =>
    typed.events.push({ at: performance.now(), event: { type: 'resize', ...ownSize() } });
  const restore = () => {
    stdin.setRawMode(false).pause();
    send('rmkx');
    switchMouse(0);
  };

  // Keys send what they would send to a curses program only in keypad mode.
  stdin.setRawMode(true);
  send('smkx');
  switchMouse(1);
  process.on('exit', restore).on('SIGWINCH', onResize);
  stderr.write('Press the keys now. Ctrl-D or Ctrl-C ends the capture.\n');

  return new Promise((resolve) => {
    const finish = () => {
      process.off('exit', restore).off('SIGWINCH', onResize);
      stdin.off('data', onData).off('end', finish);
      restore();
      resolve(typed);
    };
    const onData = (chunk: Buffer) => {
      const [bytes = '', afterStop] = chunk.toString('latin1').split(STOP);
      if (bytes) {
        typed.events.push({ at: performance.now(), event: { type: 'send', bytes: [bytes] } });
        stderr.write(`  ${bytes.length > LONGEST_SHOWN ? `${bytes.length} bytes` : quote(bytes)}\n`);
      }
      if (afterStop !== undefined) finish();
    };
    stdin.on('data', onData).on('end', finish);
  });
}
