// Follows the modes that a decoder switches on, and answers its questions as the recorded terminal would.
import type { Bytes } from '../script/bytes.js';
import type { Size } from '../terminal/termios.js';
import { keyModeName, MOUSE_ENCODINGS, QUERIES, TRACKINGS } from './inputs.js';
import { sentBy } from './terminal-recordings.js';

const SEQUENCE = /\x1b(?:\[([<=>?]?)([\d;]*)([ $]?[@-~])|\](\d+(?:;\d+)?);\?(\x07|\x1b\\)|c)/g;
const UNFINISHED = /\x1b(?:\[[ -?]{0,60}|\][\d;?]{0,20}\x1b?)?$/;
const OTHER_SCREEN = [47, 1047, 1049];
const ENCODINGS = [1005, 1006, 1015, 1016];

export class TerminalModes {
  /** What the terminal has answered, and not yet sent. */
  replies: Bytes = '';
  private unfinished: Bytes = '';
  private readonly on = new Set([7, 25]);
  private otherKeys = 0;
  /** kitty keeps a stack of keyboard flags for each of its two screens. */
  private stacks = [[0], [0]];
  private cursor = [1, 1];
  private readonly recorded: Map<string, Bytes>;

  constructor(
    private readonly emulator: 'xterm' | 'kitty',
    private readonly size: Size,
  ) {
    this.recorded = sentBy(emulator).get('reply')!;
  }

  get kittyFlags(): number {
    return this.emulator === 'kitty' ? this.stack.at(-1)! & 31 : 0;
  }

  /** The mode's name in the terminal's recording. */
  get keyMode(): string {
    const other =
      this.emulator === 'xterm' && this.otherKeys > 0 ? `other${Math.min(this.otherKeys, 2)}` : undefined;
    return keyModeName(this.on.has(1), this.kittyFlags ? `kitty${this.kittyFlags}` : other);
  }

  /** Undefined if the mouse is off. Of several trackings or encodings, the last to be switched on holds. */
  get mouseMode(): string | undefined {
    const [tracking, encoding = 0] = [TRACKINGS, ENCODINGS].map((modes) =>
      [...this.on].findLast((mode) => modes.includes(mode)),
    );
    const [name = encoding] = Object.entries(MOUSE_ENCODINGS).find(([, mode]) => mode === encoding) ?? [];
    return tracking === undefined ? undefined : `mouse${tracking}+${name}`;
  }

  isOn(mode: number): boolean {
    return this.on.has(mode);
  }

  write(bytes: Bytes): void {
    const output = this.unfinished + bytes;
    this.unfinished = UNFINISHED.exec(output.slice(-100))?.[0] ?? '';
    for (const [, marker = '', list = '', final, colour, ending] of output.matchAll(SEQUENCE)) {
      if (colour) this.replies += this.colour(colour, ending!);
      else if (final) this.control(marker + final, list.split(';').map(Number));
      else this.reset();
    }
  }

  private get stack(): number[] {
    return this.stacks[Number(OTHER_SCREEN.some((mode) => this.on.has(mode)))]!;
  }

  private reset() {
    this.on.clear();
    [this.otherKeys, this.stacks] = [0, [[0], [0]]];
  }

  private control(command: string, numbers: number[]) {
    const [first = 0, second = 0] = numbers;
    const { stack, size } = this;
    if (command === '?h' || command === '?l') {
      for (const mode of numbers) {
        // Switching any tracking off switches the mouse off.
        for (const other of TRACKINGS.includes(mode) ? TRACKINGS : [mode]) this.on.delete(other);
        if (command === '?h') this.on.add(mode);
      }
    } else if ((command === '>m' || command === '>n') && [0, 4].includes(first)) this.otherKeys = second;
    else if (command === '>u') stack.push(first);
    else if (command === '<u')
      stack.splice(-(first || 1), Infinity, ...(stack.length > (first || 1) ? [] : [0]));
    else if (command === '=u')
      stack.splice(-1, 1, [first, first, stack.at(-1)! | first, stack.at(-1)! & ~first][second] ?? first);
    else if (command === 'H' || command === 'f') this.cursor = [first || 1, second || 1];
    else if (command === 'B' || command === 'C') this.cursor[Number(command === 'C')]! += first || 1;
    else if (command === 'n' && first === 6)
      this.replies += `\x1b[${Math.min(this.cursor[0]!, size.rows)};${Math.min(this.cursor[1]!, size.columns)}R`;
    else if (command === 't' && first === 18) this.replies += `\x1b[8;${size.rows};${size.columns}t`;
    else this.replies += this.answer(command, first);
  }

  /** A recorded reply, with the present state in the place of the one that it was recorded in. */
  private answer(command: string, number: number): Bytes {
    const reply = (name: keyof typeof QUERIES) => this.recorded.get(name) ?? '';
    if (command === '?$p') {
      const isKnown = [1, 7, 25, 1004, 2004, ...OTHER_SCREEN, ...TRACKINGS, ...ENCODINGS].includes(number);
      const recorded = reply(
        isKnown ? 'a mode' : number === 2026 ? 'synchronised output' : 'an unknown mode',
      );
      return recorded.replace(
        /\d+;(\d)/,
        (_, state: string) => `${number};${state !== '0' && this.on.has(number) ? 1 : state}`,
      );
    }
    const replies: Record<string, Bytes> = {
      c0: reply('device attributes'),
      '>c0': reply('secondary attributes'),
      '>q0': reply('version'),
      n5: reply('status'),
      '?m4': reply('modifyOtherKeys').replace(/\d+m/, `${this.otherKeys}m`),
      '?u0': reply('keyboard flags').replace(/\d+/, String(this.kittyFlags)),
    };
    return replies[command + number] ?? '';
  }

  private colour(which: string, ending: Bytes): Bytes {
    const reply =
      this.recorded.get(which === '10' ? 'the foreground' : which === '11' ? 'the background' : 'a colour') ??
      '';
    const ownEnding = ending === '\x07' && this.recorded.get('a colour, ended by BEL')?.endsWith(ending);
    return /^(?:1[01]|4;\d+)$/.test(which)
      ? reply.replace(/[\d;]+(?=;rgb)/, which).replace('\x1b\\', ownEnding ? ending : '$&')
      : '';
  }
}
