// The C library, through koffi. Numbers and layouts are Linux's, on the processors listed here.
import { readFileSync } from 'node:fs';
import koffi from 'koffi';

const PROCESSORS: readonly string[] = ['x64', 'arm64'];

function mappedFiles(): string {
  try {
    return readFileSync('/proc/self/maps', 'latin1');
  } catch {
    return '';
  }
}

/** Whether this process uses musl. musl also loads as libc.so.6, so only its loader's name identifies it. */
export const runsOnMusl = (mapped = mappedFiles()): boolean => mapped.includes('/ld-musl-');

/** Says why this system cannot be used, if it cannot. */
export function unsupportedSystem(platform: string = process.platform, arch: string = process.arch) {
  if (platform === 'linux' && PROCESSORS.includes(arch)) return undefined;
  return `curses-conformance needs Linux on ${PROCESSORS.join(' or ')}, and this is ${platform} on ${arch}. Run it in a Linux container or virtual machine.`;
}

let library: ReturnType<typeof koffi.load> | undefined;

function load() {
  const problem = unsupportedSystem();
  if (problem) throw new Error(problem);
  try {
    return koffi.load('libc.so.6');
  } catch (cause) {
    throw new Error('curses-conformance needs glibc or musl, and libc.so.6 could not be loaded.', { cause });
  }
}

/** Declares a function of libc. It is looked up at its first call, so importing is safe anywhere. */
export function declare<Args extends unknown[], Result = number>(
  prototype: string,
): (...args: Args) => Result {
  let bound: ((...args: Args) => Result) | undefined;
  return (...args) => (bound ??= (library ??= load()).func(prototype) as (...args: Args) => Result)(...args);
}

export const errno = (): number => koffi.errno();
export const EINTR = 4;
export const EAGAIN = 11;

export const read = declare<[number, Uint8Array, number]>('long read(int, void *, size_t)');
export const write = declare<[number, Uint8Array, number]>('long write(int, const void *, size_t)');
export const ioctl = declare<[number, number, ArrayBufferView | null]>(
  'int ioctl(int, unsigned long, void *)',
);
const cPoll = declare<[Int16Array, number, number]>('int poll(void *, unsigned long, int)');

export const POLLIN = 0x1;
export const POLLOUT = 0x4;
export const O_CLOEXEC = 0o2000000;

const pollFields = new Int16Array(4);
const pollDescriptor = new Int32Array(pollFields.buffer);

/** The events that hold for a descriptor, after waiting at most `ms` for one of those asked for. */
export function poll(fd: number, events: number, ms = 0): number {
  pollDescriptor[0] = fd;
  pollFields[2] = events;
  let count;
  do count = cPoll(pollFields, 1, ms);
  while (count < 0 && errno() === EINTR);
  return count > 0 ? (pollFields[3] ?? 0) : 0;
}
