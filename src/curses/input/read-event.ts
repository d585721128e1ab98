// What keys() reads: a key, a whole character, or a whole sequence that the terminal's description does not have.
// Unlike get_wch it never lets one bad byte take the next ones with it.
import { nameOfSequence } from '../../terminal/sequence-names.js';
import { ERR, KEY_MIN } from '../../terminal/keys.js';
import type { Reading } from '../ports.js';
import type { Screen } from '../screen/screen.js';
import type { Window } from '../screen/window.js';
import { deliver, readKey } from './read-key.js';

export type Event = { key: number } | { character: number } | { sequence: string; name: string };

const ESC = 27;
const REPLACEMENT = 0xfffd;
/** The longest escape sequence that is read. A terminal's reply may hold a whole clipboard. */
const LONGEST_SEQUENCE = 1 << 20;
const LONGEST_CHARACTER = 4;

/** Reads ahead from the terminal, and puts back the bytes that turn out not to be part of the sequence. */
class LookAhead {
  readonly bytes: number[] = [];

  constructor(private readonly screen: Screen) {
    const queued: number[] = [];
    while (!screen.queue.isEmpty && !screen.queue.hasPushedBack && screen.queue.at(0)! >= 0)
      queued.push(screen.queue.take());
    screen.device.giveBack(Buffer.from(queued));
  }

  /** The next byte, or undefined if nothing comes within the escape delay. */
  *next(): Reading<number | undefined> {
    const { source, queue, escdelay } = this.screen;
    if (queue.hasPushedBack) return queue.at(0)! < KEY_MIN ? this.keep(queue.take() & 0xff) : undefined;
    try {
      const byte = (yield* source.arrives(escdelay)) ? source.byteIfThere() : ERR;
      return byte < 0 ? undefined : this.keep(byte);
    } catch (abort) {
      this.giveBack(this.bytes.length);
      throw abort;
    }
  }

  giveBack(count: number): void {
    this.screen.device.giveBack(Buffer.from(this.bytes.splice(this.bytes.length - count)));
  }

  private keep(byte: number): number {
    this.bytes.push(byte);
    return byte;
  }
}

/** With no locale set, as in a container, the terminal is taken to send UTF-8. */
function* readCharacter(screen: Screen, window: Window, first: number): Reading<number> {
  const { locale } = screen;
  const isUtf8 = locale.isUtf8 || locale.isPlain;
  const ahead = new LookAhead(screen);
  const length = first < 0xc2 || first > 0xf4 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  for (;;) {
    const bytes = [first, ...ahead.bytes];
    const decoded = isUtf8 ? undefined : locale.decode(bytes);
    if (decoded ? decoded.length >= 0 : bytes.length === length) {
      for (const byte of ahead.bytes) deliver(screen, window, byte, true);
      return decoded?.character ?? Buffer.from(bytes).toString().codePointAt(0)!;
    }
    const byte = bytes.length < LONGEST_CHARACTER ? yield* ahead.next() : undefined;
    if (byte !== undefined && (!isUtf8 || byte >> 6 === 2)) continue;
    ahead.giveBack(isUtf8 ? Number(byte !== undefined) : ahead.bytes.length);
    return REPLACEMENT;
  }
}

/** The rest of a sequence of ECMA-48 behind its ESC, or undefined if the ESC begins none. */
function* readSequence(screen: Screen): Reading<string | undefined> {
  const ahead = new LookAhead(screen);
  const opener = String.fromCharCode((yield* ahead.next()) ?? 0);
  // Alt with one of these characters starts the same way, but no further bytes follow it.
  let byte = '[O]P_'.includes(opener) ? yield* ahead.next() : undefined;
  if (byte === undefined || byte < 32 || byte > 126) return void ahead.giveBack(ahead.bytes.length);
  const isString = !'[O'.includes(opener);
  const isEnd = () =>
    isString ? byte === 7 || (byte === 0x5c && ahead.bytes.at(-2) === ESC) : byte! >= 0x40;
  while (!isEnd() && ahead.bytes.length < LONGEST_SEQUENCE && (byte = yield* ahead.next()) !== undefined) {
    if (isString || (byte >= 32 && byte <= 126)) continue;
    ahead.giveBack(1);
    break;
  }
  return Buffer.from(ahead.bytes).toString('latin1');
}

/** Reads one event. Returns undefined where a read gives ERR. */
export function* readEvent(screen: Screen, window: Window): Reading<Event | undefined> {
  const key = yield* readKey(screen, window, true);
  if (key === ERR) return undefined;
  if (key >= KEY_MIN) return { key };
  if (key & 0x80) return { character: yield* readCharacter(screen, window, key & 0xff) };
  // A lone ESC has waited out its delay already.
  const rest = key === ESC && !screen.queue.isEmpty ? yield* readSequence(screen) : undefined;
  return rest ? { sequence: `\x1b${rest}`, name: nameOfSequence(rest) } : { character: key };
}
