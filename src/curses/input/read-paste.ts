// The text of a bracketed paste, which is read in blocks.
import type { Reading } from '../ports.js';
import { Screen } from '../screen/screen.js';

const END = Buffer.from('\x1b[201~');
/** A paste whose end never comes must not hold the program for ever. */
const PATIENCE_MS = 5000;

export function* readPaste({ device, source, queue }: Screen): Reading<Buffer> {
  const blocks: Buffer[] = [];
  const queued = [];
  while (!queue.isEmpty && queue.at(0)! >= 0 && queue.at(0)! < 256 && queued.length < 256)
    queued.push(queue.take());
  // The end may lie across two blocks.
  for (let tail = Buffer.from(queued); ;) {
    const end = tail.indexOf(END);
    if (end >= 0) {
      device.giveBack(tail.subarray(end + END.length));
      return Buffer.concat([...blocks, tail.subarray(0, end)]);
    }
    source.interrupted = false;
    const block = (yield* source.arrives(PATIENCE_MS)) ? device.readBlock() : undefined;
    if (!block && source.interrupted) continue;
    if (!block) return Buffer.concat([...blocks, tail]);
    blocks.push(tail.subarray(0, -END.length));
    tail = Buffer.concat([tail.subarray(-END.length), block]);
  }
}
