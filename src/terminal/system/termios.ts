// Reads and writes a terminal's modes and size.
import { CONTROL_COUNT, type Size, type Termios } from '../termios.js';
import { declare, ioctl } from './libc.js';

const tcflush = declare<[number, number]>('int tcflush(int, int)');

const TCIFLUSH = 0;
// The requests behind tcgetattr and tcsetattr, which cost one system call where libc makes three.
const TCGETS = 0x5401;
const TCSETS = 0x5402;
const TIOCGWINSZ = 0x5413;
const TIOCSWINSZ = 0x5414;

// The kernel's struct termios: four flag words, the line discipline, the control characters.
const struct = new Uint8Array(36);
const flags = new Uint32Array(struct.buffer, 0, 4);
const control = struct.subarray(17, 17 + CONTROL_COUNT);

/** Undefined if the descriptor is not a terminal, or has been hung up. */
export function getTermios(fd: number): Termios | undefined {
  if (ioctl(fd, TCGETS, struct) !== 0) return undefined;
  return { iflag: flags[0]!, oflag: flags[1]!, cflag: flags[2]!, lflag: flags[3]!, cc: control.slice() };
}

export function setTermios(fd: number, termios: Termios): boolean {
  flags.set([termios.iflag, termios.oflag, termios.cflag, termios.lflag]);
  control.set(termios.cc);
  return ioctl(fd, TCSETS, struct) === 0;
}

export function discardInput(fd: number): void {
  tcflush(fd, TCIFLUSH);
}

export function getSize(fd: number): Size | undefined {
  const fields = new Uint16Array(4);
  return ioctl(fd, TIOCGWINSZ, fields) === 0 ? { rows: fields[0]!, columns: fields[1]! } : undefined;
}

export function setSize(fd: number, { rows, columns }: Size): void {
  ioctl(fd, TIOCSWINSZ, Uint16Array.of(rows, columns, 0, 0));
}
