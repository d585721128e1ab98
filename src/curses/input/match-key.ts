// Turns bytes into a key code where they spell a key.
import { ERR, KEY_MIN } from '../../terminal/keys.js';
import { NOTHING_YET, type Reading } from '../ports.js';
import type { KeyTree } from './key-tree.js';
import type { InputQueue } from './queue.js';
import type { Source } from './source.js';

/** Reads the shortest key that matches, or else the first byte. `timeout` starts again for each further byte. */
export function* matchKey(
  keys: KeyTree,
  queue: InputQueue,
  source: Source,
  timeout: number,
): Reading<number> {
  let node = keys.root;
  for (let depth = 0; ; depth++) {
    let item = queue.at(depth);
    if (item === undefined) {
      item = source.byteIfThere();
      if (item === ERR && depth > 0 && !(yield* source.arrives(0))) break;
      if (item === NOTHING_YET) {
        if (depth > 0 && !(yield* source.arrives(timeout))) break;
        item = yield* source.byte();
      }
      // A failed read is queued like a byte, so the next call fails as well.
      queue.append(item);
      if (item === ERR) return ERR;
    }
    const next = item < KEY_MIN ? node.next.get(item & 0xff) : undefined;
    if (!next) break;
    if (next.code !== 0) {
      queue.drop(depth + 1);
      return next.code;
    }
    node = next;
  }
  return queue.take();
}
