// A terminal, through its descriptors.
import { closeSync, constants, openSync } from 'node:fs';
import { ERR } from '../../terminal/keys.js';
import { EAGAIN, EINTR, errno, poll, POLLIN, POLLOUT, read, write } from '../../terminal/system/libc.js';
import { discardInput, getSize, getTermios, setTermios } from '../../terminal/system/termios.js';
import type { Termios } from '../../terminal/termios.js';
import { type Device, NOTHING_YET } from '../ports.js';

const byte = new Uint8Array(1);

/** A second opening of the terminal can be made non-blocking without the shell or other programs seeing it. */
function reopen(fd: number): number | undefined {
  try {
    return openSync(`/proc/self/fd/${fd}`, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  } catch {
    // As after su: the terminal belongs to another user.
    return undefined;
  }
}

export class TerminalDevice implements Device {
  private readonly own: number | undefined;

  constructor(
    readonly input: number,
    private readonly output: number,
  ) {
    this.own = reopen(input);
  }

  readByte(): number {
    if (this.own === undefined && !this.isReadable()) return NOTHING_YET;
    const count = read(this.own ?? this.input, byte, 1);
    if (count === 1) return byte[0]!;
    return count < 0 && (errno() === EAGAIN || errno() === EINTR) ? NOTHING_YET : ERR;
  }

  isReadable(): boolean {
    return poll(this.input, POLLIN) !== 0;
  }

  discardInput(): void {
    discardInput(this.input);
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
    return getTermios(this.input);
  }

  setModes(modes: Termios): boolean {
    return setTermios(this.input, modes);
  }

  size() {
    return getSize(this.output) ?? getSize(this.input);
  }

  close(): void {
    if (this.own !== undefined) closeSync(this.own);
  }
}
