// The one input queue that all windows share.
import { ERR } from '../../terminal/keys.js';

const QUEUE_CAPACITY = 137;

/**
 * At the front stand the keys that were pushed back, which a read returns as they are. Behind them
 * stand bytes that were read while looking for a key, which are looked at again.
 *
 * A queue that fills up jams, as ncurses' does: it takes nothing more and gives its contents over and
 * over, until it is cleared.
 */
export class InputQueue {
  private items: number[] = [];
  private pushedBack = 0;
  private jammed = false;

  get isEmpty(): boolean {
    return this.items.length === 0;
  }

  get hasPushedBack(): boolean {
    return this.pushedBack > 0;
  }

  /** Undefined past the end. */
  at(index: number): number | undefined {
    return this.items[this.jammed ? index % QUEUE_CAPACITY : index];
  }

  pushBack(key: number): boolean {
    if (this.jammed) return false;
    this.jammed = this.items.unshift(key) === QUEUE_CAPACITY;
    this.pushedBack = (this.pushedBack + 1) % QUEUE_CAPACITY;
    return true;
  }

  append(byte: number): void {
    this.jammed = this.items.push(byte) === QUEUE_CAPACITY;
  }

  /** ERR if there is nothing. */
  take(): number {
    const item = this.items.shift();
    if (item === undefined) return ERR;
    if (this.jammed) this.items.push(item);
    if (this.pushedBack > 0) this.pushedBack--;
    return item;
  }

  drop(count: number): void {
    for (let i = 0; i < count; i++) this.take();
  }

  clear(): void {
    this.items = [];
    this.pushedBack = 0;
    this.jammed = false;
  }
}
