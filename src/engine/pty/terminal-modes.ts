// The modes that a program has switched on in xterm or kitty. The two differ as their recorded probes show.
import { keyModeName, MOUSE_ENCODINGS, TRACKINGS } from './terminal-recordings.js';

const ENCODINGS = [1005, 1006, 1015, 1016];
const OTHER_SCREEN = [47, 1047, 1049];
/** The modes that are on after a reset: wrapping at the margin, and a visible cursor. */
const ON_AT_FIRST = [7, 25];
const COMMON = [1, ...ON_AT_FIRST, 1000, 1002, 1003, 1004, 1005, 1006, 1016, 1049, 2004];
/** The private modes whose state each terminal reports. */
const REPORTED = { xterm: [...COMMON, 9, 12, 47, 1015, 1047], kitty: [...COMMON, 2026] };
/** What xterm reports for modifyOtherKeys once it has been disabled. */
const DISABLED = 65535;

/** Modes that share one setting. */
const groupOf = (mode: number) =>
  [TRACKINGS, ENCODINGS, OTHER_SCREEN].find((all) => all.includes(mode)) ?? [mode];

export class TerminalModes {
  /** The level of xterm's modifyOtherKeys. */
  otherKeys = 0;
  isInserting = false;
  /** As DECSCUSR numbers it; 0 until the program chooses one. */
  cursorStyle = 0;
  private on = new Set(ON_AT_FIRST);
  /** The modes that XTSAVE has saved, by the first mode of each group. */
  private readonly saved = new Map<number, number[]>();
  /** kitty keeps a stack of keyboard flags for each of its two screens. */
  private stacks = [[0], [0]];

  constructor(readonly emulator: 'xterm' | 'kitty') {}

  get kittyFlags(): number {
    return this.emulator === 'kitty' ? this.stack.at(-1)! & 31 : 0;
  }

  /** The mode's name in the terminal's recording. */
  get keyMode(): string {
    const isOther = this.emulator === 'xterm' && this.otherKeys > 0 && this.otherKeys !== DISABLED;
    const other = isOther ? `other${Math.min(this.otherKeys, 2)}` : undefined;
    return keyModeName(this.on.has(1), this.kittyFlags ? `kitty${this.kittyFlags}` : other);
  }

  /** Undefined if the mouse is off. */
  get mouseMode(): string | undefined {
    const [tracking, encoding = 0] = [TRACKINGS, ENCODINGS].map((all) =>
      all.find((mode) => this.on.has(mode)),
    );
    const [name = encoding] = Object.entries(MOUSE_ENCODINGS).find(([, mode]) => mode === encoding) ?? [];
    return tracking === undefined ? undefined : `mouse${tracking}+${name}`;
  }

  isOn(mode: number): boolean {
    return OTHER_SCREEN.includes(mode) ? OTHER_SCREEN.some((one) => this.on.has(one)) : this.on.has(mode);
  }

  /** A mode's state as DECRQM reports it: 0 is unknown, 1 is set and 2 is reset. */
  stateOf(mode: number): number {
    return REPORTED[this.emulator].includes(mode) ? 2 - Number(this.isOn(mode)) : 0;
  }

  /** `command` is a control sequence without its numbers, as in `?h`, or `reset` for ESC c. */
  apply(command: string, numbers: number[]): void {
    const [first = 0, second = 0] = numbers;
    const { stack } = this;
    if (command === 'reset') {
      this.on = new Set(ON_AT_FIRST);
      [this.otherKeys, this.isInserting, this.stacks] = [0, false, [[0], [0]]];
    } else if (command === '!p' && this.emulator === 'xterm') {
      this.on = new Set([...ON_AT_FIRST, ...[...this.on].filter((mode) => mode !== 1)]);
      [this.otherKeys, this.isInserting] = [0, false];
    } else if (/^\?[hlsr]$/.test(command)) for (const mode of numbers) this.change(mode, command);
    else if (/^[hl]$/.test(command) && numbers.includes(4)) this.isInserting = command === 'h';
    else if (/^>[mn]$/.test(command) && first === 4) this.otherKeys = command === '>m' ? second : DISABLED;
    else if (command === ' q') this.cursorStyle = first;
    else if (command === '>u') stack.push(first);
    else if (command === '<u')
      stack.splice(-(first || 1), Infinity, ...(stack.length > (first || 1) ? [] : [0]));
    else if (command === '=u')
      stack.splice(-1, 1, [first, first, stack.at(-1)! | first, stack.at(-1)! & ~first][second] ?? first);
  }

  private get stack(): number[] {
    return this.stacks[Number(this.isOn(1049))]!;
  }

  private change(mode: number, command: string) {
    const [group, isKitty] = [groupOf(mode), this.emulator === 'kitty'];
    if (isKitty && mode === 9) return;
    if (command === '?s')
      return void this.saved.set(
        group[0]!,
        group.filter((one) => this.on.has(one)),
      );
    // xterm leaves an encoding only when that very one is switched off.
    if (command === '?l' && group === ENCODINGS && !isKitty && !this.on.has(mode)) return;
    for (const one of group) this.on.delete(one);
    const next = command === '?r' ? this.saved.get(group[0]!) : command === '?h' ? [mode] : [];
    for (const one of next ?? []) this.on.add(one);
  }
}
