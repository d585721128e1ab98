// A terminal's modes as plain data, with Linux's numbers.

export interface Termios {
  iflag: number;
  oflag: number;
  cflag: number;
  lflag: number;
  cc: Uint8Array;
}

export const CONTROL_COUNT = 17;

/** A control character with this value is switched off. */
export const DISABLED = 0;

// prettier-ignore
export const INPUT = {
  ignbrk: 0o1, brkint: 0o2, ignpar: 0o4, parmrk: 0o10, inpck: 0o20, istrip: 0o40, inlcr: 0o100, igncr: 0o200,
  icrnl: 0o400, iuclc: 0o1000, ixon: 0o2000, ixany: 0o4000, ixoff: 0o10000, imaxbel: 0o20000, iutf8: 0o40000,
} as const;

export const OUTPUT = { opost: 0o1, onlcr: 0o4, ocrnl: 0o10, onocr: 0o20, onlret: 0o40 } as const;

// prettier-ignore
export const LOCAL = {
  isig: 0o1, icanon: 0o2, echo: 0o10, echoe: 0o20, echok: 0o40, echonl: 0o100, noflsh: 0o200, tostop: 0o400,
  echoctl: 0o1000, echoprt: 0o2000, echoke: 0o4000, iexten: 0o100000,
} as const;

/** Indices into `cc`. */
// prettier-ignore
export const CONTROL = {
  intr: 0, quit: 1, erase: 2, kill: 3, eof: 4, time: 5, min: 6, start: 8, stop: 9, susp: 10, eol: 11,
  rprnt: 12, discard: 13, werase: 14, lnext: 15, eol2: 16,
} as const;

export const CSIZE = 0o60;
export const CS8 = 0o60;

export function copyTermios(termios: Termios): Termios {
  return { ...termios, cc: termios.cc.slice() };
}

export function sameTermios(a: Termios, b: Termios): boolean {
  const sameFlags = a.iflag === b.iflag && a.oflag === b.oflag && a.cflag === b.cflag && a.lflag === b.lflag;
  return sameFlags && a.cc.every((value, i) => value === b.cc[i]);
}

export interface Size {
  rows: number;
  columns: number;
}
