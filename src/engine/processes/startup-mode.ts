// The startup modes that wrap a program: a shell with job control, and pipes.
import { closeSync, constants, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../files/errors.js';
import { type Bytes, toBuffer } from '../../scenario/bytes.js';
import { type Setup, unhandledSignals } from '../../scenario/script.js';
import { declare } from '../../terminal/system/libc.js';
import { scratchFolder } from './scratch.js';
import { shellWord, withoutShell } from './shell.js';

const mkfifo = declare<[string, number]>('int mkfifo(const char *, unsigned int)');
let count = 0;

class Fifo {
  readonly path = join(scratchFolder(), `fifo-${++count}`);
  private fd: number | undefined;

  constructor() {
    if (mkfifo(this.path, 0o600) !== 0) throw new InputError(`cannot make the pipe ${this.path}`);
    this.fd = openSync(this.path, constants.O_RDWR);
  }

  write(bytes: Bytes): void {
    if (this.fd !== undefined) writeSync(this.fd, toBuffer(bytes));
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
    rmSync(this.path, { force: true });
  }
}

/** A scenario with a startup mode gets a new process, even from a subject that reuses its process. */
export const needsOwnProcess = ({ starts }: Setup): boolean =>
  starts.some((start) => start !== 'winch' && start !== 'newterm');

/** What a shell gives as the status of a job that has stopped: 128, and SIGSTOP to SIGTTOU. */
const IS_STOPPED = '[ $status -ge 147 ] && [ $status -le 150 ]';

export class StartupMode {
  private readonly pipe: Fifo | undefined;
  /** The pipe for the program's standard output. Nothing reads it. */
  private readonly output: Fifo | undefined;
  /** A pipe to the shell. Each line written to it makes the shell run fg. */
  private readonly orders: Fifo | undefined;

  /** A pipe that delays the start until the terminal's modes are set, as Node restores its initial modes when it exits. */
  private readonly gate: Fifo | undefined;

  constructor({ starts, piped }: Setup) {
    if (unhandledSignals({ starts }).length > 0) this.gate = new Fifo();
    if (starts.includes('pipe')) (this.pipe = new Fifo()).write(piped);
    if (starts.includes('output-pipe')) this.output = new Fifo();
    if (starts.includes('job')) this.orders = new Fifo();
  }

  /** The /bin/sh script that runs the command in this startup mode. */
  around(command: string): string {
    const input = this.pipe ? `exec <${shellWord(this.pipe.path)}; ` : '';
    const output = this.output ? `exec >${shellWord(this.output.path)}; ` : '';
    const gate = this.gate ? `read -r _ <${shellWord(this.gate.path)}; ` : '';
    const program = gate + input + output + withoutShell(command, this.orders ? ['SIGTSTP'] : []);
    if (!this.orders) return program;
    // The shell's own messages must not reach the terminal, and its wait for an order outlasts Ctrl-C.
    return [
      `trap : INT QUIT TSTP; set -m; exec 3>&2 4<${shellWord(this.orders.path)} 2>/dev/null`,
      `/bin/sh -c ${shellWord(program)} 2>&3 3>&- 4<&-; status=$?`,
      `while ${IS_STOPPED}; do`,
      `read -r order <&4 || { [ -p ${shellWord(this.orders.path)} ] && kill -0 $PPID && continue; exit; }`,
      'fg >/dev/null; status=$?',
      'done; exit $status',
    ].join('\n');
  }

  letStart(setModes: () => void): void {
    if (this.gate) setModes();
    this.gate?.write('\n');
  }

  /** Closes our end of the input pipe, once the program has opened its own. */
  programConnected(): void {
    this.pipe?.close();
  }

  resumeJob(): void {
    this.orders?.write('\n');
  }

  close(): void {
    this.pipe?.close();
    this.output?.close();
    this.gate?.close();
    this.orders?.close();
  }
}
