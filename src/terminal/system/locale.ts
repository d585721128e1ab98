// The C library's idea of characters, so that encodings and widths are those of every other program.
import { INVALID, type Locale } from '../locale.js';
import type { Environment } from '../terminfo/database.js';
import { declare } from './libc.js';

type Handle = unknown;

const newlocale = declare<[number, string, null], Handle>('void *newlocale(int, const char *, void *)');
const uselocale = declare<[Handle], Handle>('void *uselocale(void *)');
const mbrtowc = declare<[Int32Array, Uint8Array, number, Uint8Array]>(
  'long mbrtowc(void *, const void *, size_t, void *)',
);
const wcrtomb = declare<[Uint8Array, number, Uint8Array]>('long wcrtomb(void *, int, void *)');
const wcwidth = declare<[number]>('int wcwidth(int)');
const LC_CTYPE_MASK = 1;

const isAscii = (value: number) => value >= 0 && value < 128;
const freshState = () => new Uint8Array(8);

class SystemLocale implements Locale {
  readonly isPlain: boolean;
  readonly isUtf8: boolean;

  constructor(
    private readonly handle: Handle,
    readonly name: string,
  ) {
    this.isPlain = name === 'C' || name === 'POSIX';
    this.isUtf8 = this.encode(0x20ac)?.join() === '226,130,172';
  }

  decode(bytes: readonly number[]) {
    if (isAscii(bytes[0]!)) return { character: bytes[0]!, length: 1 };
    const stored = new Int32Array(1);
    const length = this.within(() => mbrtowc(stored, Uint8Array.from(bytes), bytes.length, freshState()));
    return { character: stored[0]!, length };
  }

  encode(character: number) {
    if (isAscii(character)) return [character];
    const bytes = new Uint8Array(16);
    const length = this.within(() => wcrtomb(bytes, character, freshState()));
    return length === INVALID ? undefined : [...bytes.subarray(0, length)];
  }

  width(character: number) {
    return character >= 32 && character < 127 ? 1 : this.within(() => wcwidth(character));
  }

  private within<Result>(work: () => Result): Result {
    const previous = uselocale(this.handle);
    const result = work();
    uselocale(previous);
    return result;
  }
}

const loaded = new Map<string, Locale>();

export const localeNameIn = (env: Environment): string => env.LC_ALL || env.LC_CTYPE || env.LANG || 'C';

/** libc takes LOCPATH from this process's own environment. */
function open(name: string, folders: string | undefined): Handle {
  const own = process.env.LOCPATH;
  if (folders) process.env.LOCPATH = folders;
  const handle = newlocale(LC_CTYPE_MASK, name, null);
  if (own === undefined) delete process.env.LOCPATH;
  else process.env.LOCPATH = own;
  return handle;
}

/** As after setlocale(LC_ALL, ""): a locale that is not installed gives the C locale. */
export function localeFrom(env: Environment): Locale {
  const name = localeNameIn(env);
  const key = `${name}:${env.LOCPATH ?? ''}`;
  if (!loaded.has(key)) {
    const handle = open(name, env.LOCPATH);
    loaded.set(key, handle ? new SystemLocale(handle, name) : localeFrom({}));
  }
  return loaded.get(key)!;
}
