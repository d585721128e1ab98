// One pseudo-terminal, from the terminal's side.
import { closeSync, constants, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import { InputError, messageOf } from '../../files/errors.js';
import type { Bytes } from '../../scenario/bytes.js';
import { declare, ioctl, O_CLOEXEC, poll, POLLIN, read } from '../../terminal/system/libc.js';
import type { Size } from '../../terminal/termios.js';
import { dropRightToSetClock } from '../processes/real-clock-guard.js';

/**
 * node-pty's binding. Its public wrapper queues writes, reads on its own schedule and delays the exit
 * event, so the player takes the descriptors instead. That is why package.json pins the exact version.
 */
interface Binding {
  open(columns: number, rows: number): { master: number; slave: number; pty: string };
  // prettier-ignore
  fork(
    file: string, args: string[], env: string[], cwd: string, columns: number, rows: number, uid: number,
    gid: number, utf8: boolean, helper: string, onExit: (status: number, signal: number) => void,
  ): { fd: number; pid: number; pty: string };
}

let binding: Binding | undefined;

function nodePty(): Binding {
  try {
    return (binding ??= (createRequire(import.meta.url)('node-pty') as { native: Binding }).native);
  } catch (error) {
    throw new InputError(
      `node-pty is not built. Install python3, make and g++, allow its install script, and run "npm rebuild node-pty". (${messageOf(error).split('\n')[0]})`,
    );
  }
}

const tcgetpgrp = declare<[number]>('int tcgetpgrp(int)');
const pipe2 = declare<[Int32Array, number]>('int pipe2(void *, int)');
const FIOCLEX = 0x5451;
const chunk = Buffer.alloc(65536);

/** Until it execs, a child holds every master that is open here, and none of those terminals can hang up. */
function untilExec<Result>(fork: () => Result): Result {
  const ends = new Int32Array(2);
  if (pipe2(ends, O_CLOEXEC) !== 0) throw new InputError('cannot start a program: no descriptor is free');
  try {
    return fork();
  } finally {
    closeSync(ends[1]!);
    poll(ends[0]!, POLLIN, -1);
    closeSync(ends[0]!);
  }
}

export class Pty {
  private open = true;
  private connected = true;

  private constructor(
    readonly master: number,
    readonly slave: number,
    readonly path: string,
  ) {
    // A later child that inherited the master would keep this terminal from hanging up.
    ioctl(master, FIOCLEX, null);
    ioctl(slave, FIOCLEX, null);
  }

  static open({ rows, columns }: Size): Pty {
    const { master, slave, pty } = nodePty().open(columns, rows);
    return new Pty(master, slave, pty);
  }

  /** Starts a shell command as the leader of a session on a new terminal. */
  static spawn(
    command: string,
    env: Record<string, string>,
    size: Size,
    onExit: (status: number, signal: number) => void,
  ) {
    dropRightToSetClock();
    const pairs = Object.entries(env).map(([name, value]) => `${name}=${value}`);
    const { fd, pid, pty } = untilExec(() =>
      nodePty().fork(
        '/bin/sh',
        ['-c', command],
        pairs,
        '',
        size.columns,
        size.rows,
        -1,
        -1,
        false,
        '',
        onExit,
      ),
    );
    const slave = openSync(pty, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
    return { pid, pty: new Pty(fd, slave, pty) };
  }

  get hungUp(): boolean {
    return !this.connected;
  }

  /** Whether poll would tell a program that it can read. */
  hasInput(): boolean {
    return (poll(this.slave, POLLIN) & POLLIN) !== 0;
  }

  foregroundGroup(): number {
    return tcgetpgrp(this.master);
  }

  /** Everything that the program has written so far, or a megabyte of it if it keeps writing. */
  drain(): Bytes {
    let output = '';
    // Before it reports an empty terminal, the kernel pushes through what is on its way.
    for (
      let count;
      this.connected && output.length < 2 ** 20 && (count = read(this.master, chunk, chunk.length)) > 0;
    ) {
      output += chunk.toString('latin1', 0, count);
    }
    return output;
  }

  hangUp(): void {
    if (this.connected) closeSync(this.master);
    this.connected = false;
  }

  close(): void {
    this.hangUp();
    if (this.open) closeSync(this.slave);
    this.open = false;
  }
}
