// The keys that a screen knows: those of its terminal, and what the program defines or switches off.
import { KEY_CAPABILITIES } from '../../terminal/key-capabilities.js';
import { KEY_MAX, KEY_NAMES } from '../../terminal/keys.js';
import type { Terminfo } from '../../terminal/terminfo/entry.js';
import type { Behaviour } from '../behaviour.js';
import { KeyTree } from './key-tree.js';

const sortName = (code: number) => KEY_NAMES.get(code)!.replace(/[()]/g, '');

/** Alphabetical by key name. Of two keys that share a string, the later one wins. */
const LOADING_ORDER = [...KEY_CAPABILITIES].sort(([, a], [, b]) => (sortName(a) < sortName(b) ? -1 : 1));

export class KeyTable {
  readonly active = new KeyTree();
  private readonly disabled = new KeyTree();
  private loaded = false;

  constructor(
    private readonly terminfo: Terminfo,
    private readonly behaviour: Behaviour,
  ) {}

  /** The terminal's keys are unknown until the keypad is first switched on. */
  load(): void {
    if (this.loaded) return;
    this.loaded = true;
    for (const [capability, code] of LOADING_ORDER)
      this.active.add(this.terminfo.string(capability) ?? '', code);

    if (this.behaviour.fixedKeys) return;
    // An extended key is numbered by its place among the terminal's extended strings, and never replaces a key.
    for (const [index, [name, sequence]] of [...this.terminfo.extendedStrings].entries()) {
      if (name.startsWith('k') && sequence && this.active.lookUp(sequence) === 0)
        this.active.add(sequence, KEY_MAX + index);
    }
  }

  has(code: number): boolean {
    return this.active.sequencesOf(code).length > 0;
  }

  define(sequence: string | null, code: number): boolean {
    if (this.behaviour.fixedKeys) return code > 0 && this.defineAnyhow(sequence, code);
    if (sequence === null) return code > 0 && this.active.removeCode(code).length > 0;
    const removed = this.active.removeSequence(sequence);
    if (code <= 0) return removed;
    return this.active.lookUp(sequence) === 0 && this.active.add(sequence, code);
  }

  /** Enables or disables a key. Returns false if it was already in that state. */
  enable(code: number, enabled: boolean): boolean {
    const [from, to] = enabled ? [this.disabled, this.active] : [this.active, this.disabled];
    const sequences = from.removeCode(code);
    for (const sequence of sequences) to.add(sequence, code);
    return (this.behaviour.fixedKeys ? to.sequencesOf(code) : sequences).length > 0;
  }

  private defineAnyhow(sequence: string | null, code: number): true {
    if (sequence === null) for (const tree of [this.active, this.disabled]) tree.removeCode(code);
    else this.active.add(sequence, code);
    return true;
  }

  /** The extended key that was loaded with this code. */
  extendedCapability(code: number): string | undefined {
    const name = [...this.terminfo.extendedStrings.keys()][code - KEY_MAX];
    return name?.startsWith('k') ? name : this.extendedName(code);
  }

  /** The extended capability whose string gives this code. */
  extendedName(code: number): string | undefined {
    const capabilities = [...this.terminfo.extendedStrings];
    for (const sequence of this.active.sequencesOf(code)) {
      const name = capabilities.find(([, value]) => value === sequence)?.[0];
      if (name) return name;
    }
    return undefined;
  }
}
