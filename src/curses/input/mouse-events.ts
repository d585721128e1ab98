// The mouse events that wait for getmouse, and how presses and releases become clicks.

export interface MouseEvent {
  y: number;
  x: number;
  bstate: number;
}

export const BUTTONS = [1, 2, 3, 4, 5];

const bit = (offset: number) => (button: number) => 1 << ((button - 1) * 5 + offset);
export const released = bit(0);
export const pressed = bit(1);
const [clicked, doubled, tripled] = [bit(2), bit(3), bit(4)];

/** Adds to a mask the presses and releases that its clicks consist of. */
export function withPartsOfClicks(mask: number): number {
  for (const button of BUTTONS) {
    if (mask & tripled(button)) mask |= doubled(button);
    if (mask & doubled(button)) mask |= clicked(button);
    if (mask & clicked(button)) mask |= pressed(button) | released(button);
  }
  return mask;
}

/** A rule for merging events: one with `first` followed by one with `second` becomes `result`. */
type Recipe = Record<'first' | 'second' | 'result', (button: number) => number>;

const CLICK: Recipe = { first: pressed, second: released, result: clicked };
const REPEATS: Recipe[] = [
  { first: clicked, second: clicked, result: doubled },
  { first: doubled, second: clicked, result: tripled },
];

function combine(
  { first, second, result }: Recipe,
  earlier: MouseEvent,
  later: MouseEvent,
  mask: number,
): MouseEvent | undefined {
  const buttons = BUTTONS.filter(
    (button) => earlier.bstate & first(button) && later.bstate & second(button) && mask & result(button),
  );
  if (buttons.length === 0) return undefined;
  return {
    ...later,
    bstate: buttons.reduce((state, button) => (state & ~second(button)) | result(button), later.bstate),
  };
}

/** Only a release of exactly the buttons that were pressed, in the same place, makes a click. */
const undoes = (earlier: MouseEvent, later: MouseEvent) =>
  earlier.y === later.y &&
  earlier.x === later.x &&
  BUTTONS.every(
    (button) =>
      !(later.bstate & pressed(button)) &&
      !(earlier.bstate & pressed(button)) === !(later.bstate & released(button)),
  );

const SLOTS = 8;
const slot = (index: number) => ((index % SLOTS) + SLOTS) % SLOTS;

/** A ring: the newest event is taken first, the oldest is overwritten, and an empty slot hides those before it. */
export class MouseEvents {
  protected readonly slots = new Array<MouseEvent | undefined>(SLOTS).fill(undefined);
  private readonly lastStates = new Array<number>(SLOTS).fill(0);
  protected end = 0;
  /** When true, two clicks form a double click only if they are in the same cell. */
  isStrict = false;

  /** The stale state in the slot that will be filled next. ncurses reads it for some reports. */
  get leftover(): number {
    return this.lastStates[slot(this.end)]!;
  }

  get newest(): MouseEvent | undefined {
    return this.slots[slot(this.end - 1)];
  }

  add(event: MouseEvent): void {
    this.lastStates[slot(this.end)] = event.bstate;
    this.slots[slot(this.end++)] = event;
  }

  empty(): void {
    this.slots.fill(undefined);
  }

  skip(): void {
    this.end++;
  }

  /** Takes the next event within the mask, dropping those outside it. */
  take(mask: number): MouseEvent | undefined {
    for (let index = this.end - 1, event; (event = this.slots[slot(index)]); index--) {
      this.slots[slot(index)] = undefined;
      if (!(event.bstate & mask)) continue;
      this.end = index;
      return event;
    }
    return undefined;
  }

  /** Merges the last `count` events into clicks, then double and triple clicks. Drops older events and those outside `kept`. */
  settle(count: number, mask: number, kept: number): void {
    const start = this.end - Math.min(count, SLOTS);
    for (let older = this.end - SLOTS; older < start; older++) this.slots[slot(older)] = undefined;
    this.rewrite(
      start,
      (earlier, later) => (undoes(earlier, later) ? combine(CLICK, earlier, later, mask) : undefined),
      () => true,
    );
    const repeat = (earlier: MouseEvent, later: MouseEvent) =>
      this.isStrict && (earlier.y !== later.y || earlier.x !== later.x)
        ? undefined
        : REPEATS.map((recipe) => combine(recipe, earlier, later, mask)).find(Boolean);
    this.rewrite(start, repeat, ({ bstate }) => (bstate & kept) !== 0);
  }

  /** Merges adjacent events, and removes the empty slots after the first remaining event. */
  private rewrite(
    start: number,
    merge: (earlier: MouseEvent, later: MouseEvent) => MouseEvent | undefined,
    keep: (event: MouseEvent) => boolean,
  ) {
    const run = Array.from({ length: this.end - start }, (_, i) => this.slots[slot(start + i)]);
    for (const [i, earlier] of run.entries()) {
      const later = run[i + 1];
      const merged = earlier && later && merge(earlier, later);
      if (merged) this.lastStates[slot(start + i + 1)] = (run[i + 1] = merged).bstate;
      if (merged || (earlier && !keep(earlier))) run[i] = undefined;
      this.slots[slot(start + i)] = undefined;
    }
    const first = run.findIndex(Boolean);
    if (first < 0) return;
    this.end = start + first;
    for (const event of run) if (event) this.add(event);
  }
}

/** The same ring as a queue: events are taken in the order in which they came. */
export class QueuedMouseEvents extends MouseEvents {
  private start = 0;

  get oldest(): MouseEvent | undefined {
    return this.slots[slot(this.start)];
  }

  override take(mask: number): MouseEvent | undefined {
    while (this.start < this.end) {
      const event = this.oldest;
      this.slots[slot(this.start++)] = undefined;
      if (event && event.bstate & mask) return event;
    }
    return undefined;
  }

  /** Afterwards the queue reaches from its first event to its last, with no empty slot at either end. */
  override settle(count: number, mask: number, kept: number): void {
    const { end } = this;
    super.settle(count, mask, kept);
    this.end = end;
    if (!this.slots.some(Boolean)) {
      this.start = this.end = 0;
      return;
    }
    while (!this.oldest) this.start++;
    while (this.end > this.start + 1 && !this.newest) this.end--;
  }
}
