// Reads and writes a terminal's modes and size.
import { CONTROL_COUNT, type Termios } from '../termios.js';
import type { Size } from '../ports.js';
import { declare, ioctl } from './libc.js';

const tcgetattr = declare<[number, Uint8Array]>('int tcgetattr(int, void *)');
const tcsetattr = declare<[number, number, Uint8Array]>('int tcsetattr(int, int, const void *)');
const tcflush = declare<[number, number]>('int tcflush(int, int)');

const TCSANOW = 0;
const TCIFLUSH = 0;
const TIOCGWINSZ = 0x5413;
const TIOCSWINSZ = 0x5414;

// struct termios: four flag words, c_line, the control characters, the speeds.
const struct = new Uint8Array(64);
const flags = new Uint32Array(struct.buffer, 0, 4);
const control = struct.subarray(17, 17 + CONTROL_COUNT);

/** Undefined if the descriptor is not a terminal, or has been hung up. */
export function getTermios(fd: number): Termios | undefined {
  if (tcgetattr(fd, struct) !== 0) return undefined;
  return { iflag: flags[0]!, oflag: flags[1]!, cflag: flags[2]!, lflag: flags[3]!, cc: control.slice() };
}

export function setTermios(fd: number, termios: Termios): boolean {
  // Reading first keeps the fields that Termios leaves out.
  if (tcgetattr(fd, struct) !== 0) return false;
  flags.set([termios.iflag, termios.oflag, termios.cflag, termios.lflag]);
  control.set(termios.cc);
  return tcsetattr(fd, TCSANOW, struct) === 0;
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
