// Starts a real xterm on a display of its own, writes to it and reads its replies.
import { once } from 'node:events';
import {
  closeSync,
  constants,
  existsSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { scratchFolder } from '../../engine/processes/scratch.js';
import type { Bytes } from '../../scenario/bytes.js';
import type { Size } from '../../terminal/termios.js';

const STATUS_REPLY = '\x1b[0n';

export async function until(what: string, isDone: () => boolean): Promise<void> {
  for (const began = Date.now(); !isDone(); await (Date.now() - began < 2 ? setImmediate() : sleep(1)))
    if (Date.now() - began > 60_000) throw new Error(`xterm gave no ${what}`);
}

/** The count of bytes that a non-blocking read or write moved. */
function moved(transfer: () => number): number {
  try {
    return transfer();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    return 0;
  }
}

export class Xterm {
  private unread = '';
  private unsent = Buffer.alloc(0);

  constructor(
    private readonly tty: number,
    readonly window: string,
    readonly env: Record<string, string>,
  ) {}

  /** Writes to the terminal, and returns the reply if there is one. A string is sent as UTF-8. */
  async tell(output: string | Buffer): Promise<Bytes> {
    this.unsent = Buffer.concat([Buffer.from(output), Buffer.from('\x1b[5n')]);
    const count = this.unsent.toString('latin1').split('\x1b[5n').length - 1;
    return (await this.parts(STATUS_REPLY, count)).join(STATUS_REPLY);
  }

  /** Waits until the terminal has sent the separator so often, and returns what came before each. */
  async parts(separator: Bytes, count: number): Promise<Bytes[]> {
    const chunk = Buffer.alloc(4096);
    await until('answer', () => {
      for (let length = 1; length > 0;) {
        const sent = moved(() => writeSync(this.tty, this.unsent));
        this.unsent = this.unsent.subarray(sent);
        length = moved(() => readSync(this.tty, chunk));
        this.unread += chunk.toString('latin1', 0, length);
      }
      return this.unread.split(separator).length > count;
    });
    const parts = this.unread.split(separator);
    this.unread = parts.splice(count).join(separator);
    return parts;
  }
}

export const versionOfXterm = async (): Promise<string> => (await execa('xterm', ['-version'])).stdout;

export async function withXterm<Value>(
  { rows, columns }: Size,
  resources: string[],
  use: (xterm: Xterm) => Promise<Value>,
): Promise<Value> {
  const server = execa('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '2000x400x24'], {
    reject: false,
  });
  const env = {
    DISPLAY: `:${String(await once(server.stdout, 'data')).trim()}`,
    LC_ALL: 'C.UTF-8',
    HOME: mkdtempSync(join(scratchFolder(), 'xterm-')),
  };
  const found = join(env.HOME, 'terminal');
  const options = [
    ...['-fn', 'fixed', '-b', '0', '-bw', '0', '-geometry', `${columns}x${rows}+0+0`],
    ...resources.flatMap((line) => ['-xrm', `XTerm*${line}`]),
  ];
  const inside = 'stty raw -echo; echo "$(tty) $WINDOWID" >"$0.part"; mv "$0.part" "$0"; exec sleep 3600';
  // xterm can hang in its handler for SIGCHLD when a printer's process ends.
  const terminal = execa(
    'env',
    ['--block-signal=CHLD', 'xterm', ...options, '-e', 'sh', '-c', inside, found],
    { env, reject: false },
  );
  try {
    await until('terminal', () => existsSync(found));
    const [path = '', window = ''] = readFileSync(found, 'utf8').trim().split(' ');
    const tty = openSync(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
    return await use(new Xterm(tty, window, env)).finally(() => closeSync(tty));
  } finally {
    terminal.kill();
    const { signal } = await terminal;
    if (signal && signal !== 'SIGTERM') console.error(`xterm died of ${signal}`);
    server.kill();
    await server;
  }
}
