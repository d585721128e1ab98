// The text of a bracketed paste, which is read in blocks.
import type { Reading } from '../ports.js';
import { Screen } from '../screen/screen.js';
import { toText } from '../api/text.js';

const END = Buffer.from('\x1b[201~');
/** A paste whose end never comes must not hold the program for ever. */
const TIMEOUT_MS = 5000;

/** The key codes of the events that keys() can switch on. They are above any code from a terminal's description. */
export const [PASTE, FOCUS_IN, FOCUS_OUT] = [0xfe00, 0xfe01, 0xfe02];

export const isPaste = (screen: Screen, key: number): boolean =>
  key === PASTE && screen.privateModes.has(2004);
export const isFocus = (screen: Screen, key: number): boolean =>
  (key === FOCUS_IN || key === FOCUS_OUT) && screen.privateModes.has(1004);

/** Reads the rest of a bracketed paste, after its opening sequence. */
export function* readPaste(screen: Screen): Reading<string> {
  const { locale, modes } = screen;
  const bytes = yield* readPastedBytes(screen);
  const text = locale.isUtf8 || locale.isPlain ? bytes.toString() : toText([...bytes], locale);
  return modes.nl ? text.replace(/\r\n?/g, '\n') : text;
}

function* readPastedBytes({ device, source, queue }: Screen): Reading<Buffer> {
  const blocks: Buffer[] = [];
  const queued = [];
  while (!queue.isEmpty && queue.at(0)! >= 0 && queue.at(0)! < 256 && queued.length < 256)
    queued.push(queue.take());
  // The closing sequence may be split across two blocks.
  for (let tail = Buffer.from(queued); ;) {
    const end = tail.indexOf(END);
    if (end >= 0) {
      device.giveBack(tail.subarray(end + END.length));
      return Buffer.concat([...blocks, tail.subarray(0, end)]);
    }
    source.interrupted = false;
    const block = (yield* source.arrives(TIMEOUT_MS)) ? device.readBlock() : undefined;
    if (!block && source.interrupted) continue;
    if (!block) return Buffer.concat([...blocks, tail]);
    blocks.push(tail.subarray(0, -END.length));
    tail = Buffer.concat([tail.subarray(-END.length), block]);
  }
}
