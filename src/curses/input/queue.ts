// The one input queue that all windows share.
import { ERR } from '../../terminal/keys.js';

const QUEUE_CAPACITY = 137;

/**
 * Keys that were pushed back are at the front, and a read returns them unchanged. After them come bytes that were read
 * while matching a key, which are matched again. A full queue jams, as ncurses' does: it accepts nothing more and
 * repeats its contents until it is cleared.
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

  /** The item at an index, or undefined past the end. */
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

  /** Takes the first item, or returns ERR if the queue is empty. */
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
