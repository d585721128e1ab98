// The modes that a program has switched on in xterm or kitty. The two differ as their recorded probes show.
import { keyModeName, MOUSE_ENCODINGS, TRACKINGS } from '../pty/terminal-recordings.js';

/** The private modes that the model acts on, other than those of the mouse and of the alternate screen. */
export const MODE = {
  cursorKeys: 1,
  reverseVideo: 5,
  origin: 6,
  wrapping: 7,
  blinkingCursor: 12,
  visibleCursor: 25,
  applicationKeypad: 66,
  sideMargins: 69,
  focusReports: 1004,
  bracketedPaste: 2004,
} as const;

export const ENCODINGS = [1005, 1006, 1015, 1016];
export const OTHER_SCREEN = [47, 1047, 1049];
/** The modes that are on in a new xterm. */
const ON_AT_FIRST = [2, MODE.wrapping, 8, 19, MODE.visibleCursor, 35, 1010, 1034, 1035, 1040];
/** The modes that a soft reset sets back. */
const SOFTLY_RESET = [1, 6, 7, 12, 25, 45, 66, 69];
/** This saves or restores the cursor, and is no state. */
const SAVE_CURSOR = 1048;
const COMMON = [1, 5, 6, 7, 25, 1000, 1002, 1003, 1004, 1005, 1006, 1016, 1049, 2004];
/** The private modes whose state each terminal reports. */
const REPORTED = {
  xterm: [...COMMON, 2, 3, 4, 9, 45, 47, 66, 67, 69, 1007, 1015, 1034, 1035, 1036, 1039, 1047],
  kitty: [...COMMON, 2026],
};
const AUTOREPEAT = 8;
const [INSERT, NEWLINE] = [4, 20];
/** What xterm reports for modifyOtherKeys once it has been disabled. */
const DISABLED = 65535;

/** Modes that share one setting. */
const groupOf = (mode: number) =>
  [TRACKINGS, ENCODINGS, OTHER_SCREEN].find((all) => all.includes(mode)) ?? [mode];

export class TerminalModes {
  /** The level of xterm's modifyOtherKeys. */
  otherKeys = 0;
  /** The modes of ECMA-48 that are on. */
  readonly standard = new Set<number>();
  /** As DECSCUSR numbers it; 0 until the program chooses one. */
  cursorStyle = 0;
  /** As xterm reports it: by the style or by the mode, whichever was set last. */
  blinks = false;
  private on = new Set(ON_AT_FIRST);
  /** The modes that XTSAVE has saved, by the first mode of each group. */
  private readonly saved = new Map<number, number[]>();
  /** kitty keeps a stack of keyboard flags for each of its two screens. */
  private stacks = [[0], [0]];

  constructor(readonly emulator: 'xterm' | 'kitty') {}

  get isInserting(): boolean {
    return this.standard.has(INSERT);
  }

  /** A line feed also returns the carriage, and Enter sends both. */
  get isNewlineMode(): boolean {
    return this.standard.has(NEWLINE);
  }

  /** The flags of kitty's keyboard protocol that are in effect. xterm has none. */
  get kittyFlags(): number {
    return this.emulator === 'kitty' ? this.askedKittyFlags & 31 : 0;
  }

  /** The flags that the program has asked for, whether or not this terminal has them. */
  get askedKittyFlags(): number {
    return this.stack.at(-1)!;
  }

  /** The private modes that are not as in a new terminal. */
  get changed(): number[] {
    const all = [...new Set([...this.on, ...ON_AT_FIRST])];
    return all.filter((mode) => this.on.has(mode) !== ON_AT_FIRST.includes(mode)).sort((a, b) => a - b);
  }

  get otherKeysLevel(): number {
    return this.otherKeys === DISABLED ? 0 : this.otherKeys;
  }

  /** The mode's name in the terminal's recording. */
  get keyMode(): string {
    const isOther = this.emulator === 'xterm' && this.otherKeysLevel > 0;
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

  /** A mode's state as DECRQM reports it: 0 is unknown, 1 is set, 2 is reset and 4 is always reset. */
  stateOf(mode: number): number {
    if (mode === MODE.blinkingCursor && this.emulator === 'xterm') return 2 - Number(this.blinks);
    if (mode === AUTOREPEAT && this.emulator === 'xterm') return 4;
    return REPORTED[this.emulator].includes(mode) ? 2 - Number(this.isOn(mode)) : 0;
  }

  /** `command` is a control sequence without its numbers, as in `?h`, or `reset` for ESC c. Returns false if it sets no mode. */
  apply(command: string, numbers: number[]): boolean {
    const [first = 0, second = 0] = numbers;
    const { stack } = this;
    if (command === 'reset') {
      this.on = new Set(ON_AT_FIRST);
      this.standard.clear();
      [this.otherKeys, this.cursorStyle, this.blinks, this.stacks] = [0, 0, false, [[0], [0]]];
    } else if (command === '!p') {
      if (this.emulator === 'kitty') return true;
      for (const mode of SOFTLY_RESET) this.change(mode, ON_AT_FIRST.includes(mode) ? '?h' : '?l');
      this.standard.delete(INSERT);
      [this.otherKeys, this.cursorStyle, this.blinks] = [0, 0, false];
    } else if (/^\?[hlsr]$/.test(command)) for (const mode of numbers) this.change(mode, command);
    else if (command === 'h') for (const mode of numbers) this.standard.add(mode);
    else if (command === 'l') for (const mode of numbers) this.standard.delete(mode);
    else if (/^>[mn]$/.test(command) && first === 4) this.otherKeys = command === '>m' ? second : DISABLED;
    else if (command === ' q' && first <= 6)
      [this.cursorStyle, this.blinks] = [first, first === 0 || first % 2 === 1];
    else if (command === '>u') stack.push(first);
    else if (command === '<u')
      stack.splice(-(first || 1), Infinity, ...(stack.length > (first || 1) ? [] : [0]));
    else if (command === '=u')
      stack.splice(-1, 1, [first, first, stack.at(-1)! | first, stack.at(-1)! & ~first][second] ?? first);
    else return false;
    return true;
  }

  private get stack(): number[] {
    return this.stacks[Number(this.isOn(1049))]!;
  }

  private change(mode: number, command: string) {
    const [group, isKitty] = [groupOf(mode), this.emulator === 'kitty'];
    if ((isKitty && mode === 9) || mode === SAVE_CURSOR) return;
    if (command === '?s')
      return void this.saved.set(
        group[0]!,
        group.filter((one) => this.on.has(one)),
      );
    // xterm leaves an encoding only when that very one is switched off.
    if (command === '?l' && group === ENCODINGS && !isKitty && !this.on.has(mode)) return;
    for (const one of group) this.on.delete(one);
    const next =
      command === '?r'
        ? (this.saved.get(group[0]!) ?? group.filter((one) => ON_AT_FIRST.includes(one)))
        : command === '?h'
          ? [mode]
          : [];
    for (const one of next) this.on.add(one);
    if (mode === MODE.blinkingCursor) this.blinks = this.on.has(mode);
  }
}
