// Key sequences, as a tree with a byte on each branch.

export interface KeyNode {
  /** The code of the key that ends at this node, or 0. */
  code: number;
  readonly next: Map<number, KeyNode>;
}

/** terminfo cannot hold NUL, and writes this byte in its place. */
const STAND_IN_FOR_NUL = 0x80;

const newNode = (): KeyNode => ({ code: 0, next: new Map() });

/** Removing a key leaves its prefixes in the tree, where they still make a read wait for more. */
export class KeyTree {
  readonly root = newNode();

  add(sequence: string, code: number): boolean {
    if (sequence === '') return false;
    let node = this.root;
    for (let i = 0; i < sequence.length; i++) {
      const byte = sequence.charCodeAt(i) === STAND_IN_FOR_NUL ? 0 : sequence.charCodeAt(i);
      let child = node.next.get(byte);
      if (!child) node.next.set(byte, (child = newNode()));
      node = child;
    }
    // Codes are kept in 16 bits.
    node.code = code & 0xffff;
    return true;
  }

  /** The code of the longest key that the sequence starts with; -1 if it is only the start of keys; else 0. */
  lookUp(sequence: string): number {
    const path = this.pathAlong(sequence);
    if (path.length === sequence.length && (path.at(-1)?.next.size ?? 0) > 0) return -1;
    return path.findLast(({ code }) => code !== 0)?.code ?? 0;
  }

  /** Removes a key's sequence. Fails if longer keys start with it. */
  removeSequence(sequence: string): boolean {
    const path = [this.root, ...this.pathAlong(sequence)];
    if (sequence === '' || path.length <= sequence.length || path.at(-1)!.next.size > 0) return false;
    return path.at(-2)!.next.delete(sequence.charCodeAt(sequence.length - 1));
  }

  /** Removes a key code. Returns the sequences that had it. */
  removeCode(code: number): string[] {
    const found = code === 0 ? [] : this.withCode(code);
    for (const { parent, byte, node } of found) {
      if (node.next.size > 0) node.code = 0;
      else parent.next.delete(byte);
    }
    return found.map(({ sequence }) => sequence);
  }

  sequencesOf(code: number): string[] {
    return this.withCode(code).map(({ sequence }) => sequence);
  }

  private pathAlong(sequence: string): KeyNode[] {
    const path: KeyNode[] = [];
    for (let node: KeyNode | undefined = this.root; (node = node.next.get(sequence.charCodeAt(path.length)));)
      path.push(node);
    return path;
  }

  /** A longer sequence comes before its own prefix. */
  private withCode(code: number) {
    const found = [];
    // A stack and not recursion: a sequence can be of any length.
    const stack = [{ parent: this.root, byte: 0, node: this.root, sequence: '' }];
    for (let entry; (entry = stack.pop());) {
      if (entry.node.code === code && entry.sequence) found.push(entry);
      for (const [byte, node] of entry.node.next) {
        stack.push({
          parent: entry.node,
          byte,
          node,
          sequence: entry.sequence + String.fromCharCode(byte || STAND_IN_FOR_NUL),
        });
      }
    }
    return found.reverse();
  }
}
