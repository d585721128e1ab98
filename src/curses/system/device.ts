// A terminal, through its descriptors.
import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { ERR } from '../../terminal/keys.js';
import {
  declare,
  EAGAIN,
  EINTR,
  errno,
  poll,
  POLLIN,
  POLLOUT,
  read,
  write,
} from '../../terminal/system/libc.js';
import { discardInput, getSize, getTermios, setTermios } from '../../terminal/system/termios.js';
import type { Termios } from '../../terminal/termios.js';
import { type Device, NOTHING_YET } from '../ports.js';

const tcgetpgrp = declare<[number]>('int tcgetpgrp(int)');
const getpgrp = declare<[]>('int getpgrp()');
const BLOCK_BYTES = 4096;
const byte = new Uint8Array(1);

/** A second opening of the terminal can be made non-blocking without the shell or other programs seeing it. */
function reopen(fd: number): number | undefined {
  try {
    return openSync(`/proc/self/fd/${fd}`, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  } catch {
    // Reopening fails if the terminal belongs to another user, as after su.
    return undefined;
  }
}

export class TerminalDevice implements Device {
  /** Bytes that were put back, in reverse order. */
  private readonly givenBack: number[] = [];
  private readonly own: number | undefined;
  /** Where the modes are set: the output, if the input is a pipe. */
  private readonly terminal: number;

  constructor(
    readonly input: number,
    private readonly output: number,
  ) {
    this.terminal = getTermios(input) ? input : output;
    // A file that is opened again would be read from its start.
    this.own = fstatSync(input).isFile() ? undefined : reopen(input);
  }

  readBlock(): Buffer | undefined {
    if (this.givenBack.length > 0) return Buffer.from(this.givenBack.splice(0).reverse());
    const block = Buffer.allocUnsafe(BLOCK_BYTES);
    const count = read(this.own ?? this.input, block, block.length);
    return count > 0 || (count < 0 && (errno() === EAGAIN || errno() === EINTR))
      ? block.subarray(0, Math.max(count, 0))
      : undefined;
  }

  giveBack(bytes: Buffer): void {
    this.givenBack.push(...Buffer.from(bytes).reverse());
  }

  readByte(): number {
    if (this.givenBack.length > 0) return this.givenBack.pop()!;
    if (this.own === undefined && !this.isReadable()) return NOTHING_YET;
    const count = read(this.own ?? this.input, byte, 1);
    if (count === 1) return byte[0]!;
    return count < 0 && (errno() === EAGAIN || errno() === EINTR) ? NOTHING_YET : ERR;
  }

  isReadable(): boolean {
    return this.givenBack.length > 0 || poll(this.input, POLLIN) !== 0;
  }

  isDrained(): boolean {
    const events = this.terminal === this.input || this.givenBack.length > 0 ? 0 : poll(this.input, POLLIN);
    return events !== 0 && !(events & POLLIN);
  }

  isOurs(): boolean {
    const group = tcgetpgrp(this.terminal);
    // A terminal that is not the controlling one has no background.
    return group <= 0 || group === getpgrp();
  }

  discardInput(): void {
    this.givenBack.length = 0;
    discardInput(this.terminal);
  }

  write(bytes: string): void {
    for (let rest = Buffer.from(bytes, 'latin1'); rest.length > 0;) {
      const count = write(this.output, rest, rest.length);
      if (count >= 0) rest = rest.subarray(count);
      else if (errno() === EAGAIN) poll(this.output, POLLOUT, -1);
      else if (errno() !== EINTR) return;
    }
  }

  getModes() {
    return getTermios(this.terminal);
  }

  setModes(modes: Termios): boolean {
    return setTermios(this.terminal, modes);
  }

  size() {
    return getSize(this.output) ?? getSize(this.input);
  }

  close(): void {
    if (this.own !== undefined) closeSync(this.own);
  }
}
