// Watches a program's output for mode switches and the bell.
import type { Bytes } from '../../scenario/bytes.js';
import type { SwitchStates } from '../../scenario/observations.js';
import { type Terminfo, withoutPadding } from '../../terminal/terminfo/entry.js';

const PRIVATE_MODE = /\x1b\[\?([\d;]+)([hl])/g;
/** Operating system commands end with BEL, which does not ring the bell. */
const SYSTEM_COMMAND = /\x1b\]\d[^\x07\x1b]*\x07/g;
const LONGEST_MODE = 64;
const MOUSE_TRACKING = ['9', '1000', '1002', '1003'];
const MOUSE_SGR = '1006';

export class Switches {
  private unread: Bytes = '';
  private readonly states: Omit<SwitchStates, 'mouse'> = { keypad: 'off', meta: 'unset' };
  private readonly privateModes = new Set<string>();
  private readonly strings: Record<'smkx' | 'rmkx' | 'smm' | 'rmm' | 'bell', Bytes>;

  constructor(terminfo: Terminfo) {
    const get = (name: string) => withoutPadding(terminfo.string(name) ?? '');
    const bell = get('bel') || get('flash');
    this.strings = { smkx: get('smkx'), rmkx: get('rmkx'), smm: get('smm'), rmm: get('rmm'), bell };
  }

  get isKeypadOn(): boolean {
    return this.states.keypad === 'on';
  }

  write(bytes: Bytes): void {
    // NUL is padding, and can stand in the middle of a capability.
    this.unread += bytes.replaceAll('\0', '');
  }

  /** Reads what was written since the last time, and returns how often it rang the bell. */
  catchUp(): number {
    const output = this.unread;
    if (!output) return 0;
    this.unread = this.unfinishedIn(output);
    const { smkx, rmkx, smm, rmm, bell } = this.strings;
    this.states.keypad = lastSwitch(output, smkx, rmkx) ?? this.states.keypad;
    this.states.meta = lastSwitch(output, smm, rmm) ?? this.states.meta;
    for (const [, modes = '', direction] of output.matchAll(PRIVATE_MODE)) {
      for (const mode of modes.split(';')) this.privateModes[direction === 'h' ? 'add' : 'delete'](mode);
    }
    return bell ? output.replace(SYSTEM_COMMAND, '').split(bell).length - 1 : 0;
  }

  /** A program whose buffer fills writes a string in two parts, perhaps in two calls. */
  private unfinishedIn(output: Bytes): Bytes {
    let longest = /\x1b(?:\[(?:\?[\d;]*)?)?$/.exec(output.slice(-LONGEST_MODE))?.[0] ?? '';
    for (const string of Object.values(this.strings)) {
      for (let length = string.length - 1; length > longest.length; length--)
        if (output.endsWith(string.slice(0, length))) longest = string.slice(0, length);
    }
    return longest;
  }

  current(): SwitchStates {
    const tracking = MOUSE_TRACKING.some((mode) => this.privateModes.has(mode));
    const mouse = !tracking ? 'off' : this.privateModes.has(MOUSE_SGR) ? 'sgr' : 'x10';
    return { ...this.states, mouse };
  }
}

function lastSwitch(output: Bytes, on: Bytes, off: Bytes): 'on' | 'off' | undefined {
  const [onAt = -1, offAt = -1] = [on, off].map((string) => (string ? output.lastIndexOf(string) : -1));
  if (onAt === offAt) return undefined;
  return onAt > offAt ? 'on' : 'off';
}
