// The functions that read. Each is a promise; where C fills a buffer, the promise holds its contents.
import { ERR } from '../../terminal/keys.js';
import { upToNul } from '../c-string.js';
import { readInput, readWide } from '../input/read-input.js';
import { deliver } from '../input/read-key.js';
import { editLine, type Keys, narrowKeys } from '../input/read-line.js';
import type { Reading } from '../ports.js';
import type { Screen } from '../screen/screen.js';
import type { Window } from '../screen/window.js';
import { currentSession, publish, stdscr } from './session.js';
import { toText } from './text.js';
import type { WINDOW } from './types.js';

export interface ReadOptions {
  /** Rejects the read with the signal's reason. The modes are put back, and bytes of an unfinished key are kept. */
  signal?: AbortSignal;
}

export interface WideResult {
  /** OK for a character, KEY_CODE_YES for a key, or ERR. */
  status: number;
  /** A code point or a key code. */
  value: number;
}

export interface LineResult {
  /** OK, ERR or KEY_RESIZE. What was typed so far comes with each of them. */
  status: number;
  text: string;
  /** The line's bytes, in the locale's encoding. */
  bytes: Uint8Array;
}

/** 'EINTR' if a signal interrupted the last read. */
export let errno: 'EINTR' | undefined;

type Reader<Args extends unknown[], Result> = (
  screen: Screen,
  window: Window,
  ...args: Args
) => Reading<Result>;

/** Makes the `w` form of a function, from which the other three follow. */
function windowForm<Args extends unknown[], Result>(
  argumentCount: Args['length'],
  failure: () => Result,
  reader: Reader<Args, Result>,
) {
  return async (window: WINDOW | null, ...rest: [...Args, options?: ReadOptions]): Promise<Result> => {
    errno = undefined;
    const session = currentSession();
    if (!session || !window) return failure();
    const { screen, driver } = session;
    const options = rest[argumentCount] as ReadOptions | undefined;
    screen.source.interrupted = false;
    const result = await driver.run(
      reader(screen, window, ...(rest.slice(0, argumentCount) as Args)),
      options?.signal,
    );
    errno = screen.source.interrupted ? 'EINTR' : undefined;
    publish(screen);
    return result;
  };
}

/** The plain, `w`, `mv` and `mvw` forms. A position outside the window fails as a null window does. */
function forms<Rest extends unknown[], Result>(read: (window: WINDOW | null, ...rest: Rest) => Result) {
  const moved = (window: WINDOW | null, y: number, x: number, ...rest: Rest) =>
    read(window?.move(y, x) ? window : null, ...rest);
  return [
    (...rest: Rest) => read(stdscr, ...rest),
    read,
    (y: number, x: number, ...rest: Rest) => moved(stdscr, y, x, ...rest),
    moved,
  ] as const;
}

const readAnyKey = windowForm<[], number>(0, () => ERR, readInput);

/** A fast path for a waiting byte that starts no key, which is most of any paste. */
function readKeyQuickly(window: WINDOW | null, options?: ReadOptions): Promise<number> {
  const session = currentSession();
  if (session && window && !options?.signal?.aborted) {
    const { screen, driver } = session;
    const { cbreak, canonical, echo } = screen.modes;
    // In canonical mode an end of input can be read only once, so the fast path must not consume it.
    const isPlain =
      screen.queue.isEmpty && cbreak && !canonical && !echo && window.keypad === screen.keypadOn;
    const byte = isPlain && !window.needsRefresh && driver.mayAnswerAtOnce() ? screen.device.readByte() : ERR;
    if (byte >= 0 && window.keypad && screen.keys.active.root.next.has(byte)) screen.queue.append(byte);
    else if (byte >= 0) {
      errno = undefined;
      return Promise.resolve(deliver(screen, window, byte));
    }
  }
  return readAnyKey(window, options);
}

function lineReader(keys: Keys): Reader<[limit: number], LineResult> {
  return function* (screen, window, limit) {
    const { status, characters } = yield* editLine(screen, window, limit, keys);
    const bytes = upToNul(
      keys.wide ? characters.flatMap((character) => screen.locale.encode(character) ?? []) : characters,
    );
    return { status, text: toText(bytes, screen.locale), bytes: Uint8Array.from(bytes) };
  };
}

const noLine = (): LineResult => ({ status: ERR, text: '', bytes: new Uint8Array() });
const readLine = windowForm(1, noLine, lineReader(narrowKeys(readInput)));
const readWideLine = windowForm(1, noLine, lineReader({ wide: true, read: readWide }));
const readWideKey = windowForm<[], WideResult>(0, () => ({ status: ERR, value: ERR }), readWide);

/** A byte, a KEY_ code or ERR. */
export const [getch, wgetch, mvgetch, mvwgetch] = forms(readKeyQuickly);

/** A whole character or a key. */
export const [get_wch, wget_wch, mvget_wch, mvwget_wch] = forms(readWideKey);

/** SVr4's reader: a code point, a KEY_ code or ERR, with no way to tell the first two apart. */
export const [getwch, wgetwch, mvgetwch, mvwgetwch] = forms(
  async (window: WINDOW | null, options?: ReadOptions) => (await readWideKey(window, options)).value,
);

/** A line of at most `limit` bytes. */
export const [getnstr, wgetnstr, mvgetnstr, mvwgetnstr] = forms(readLine);
export const [getstr, wgetstr, mvgetstr, mvwgetstr] = forms((window: WINDOW | null, options?: ReadOptions) =>
  readLine(window, Infinity, options),
);

/** A line of at most `limit` characters. */
export const [getn_wstr, wgetn_wstr, mvgetn_wstr, mvwgetn_wstr] = forms(readWideLine);
export const [get_wstr, wget_wstr, mvget_wstr, mvwget_wstr] = forms(
  (window: WINDOW | null, options?: ReadOptions) => readWideLine(window, Infinity, options),
);
