// The one model of a terminal's display: what it shows after a program's output, its modes, and what it answers.
import type { Terminal } from '@xterm/headless';
import { type Bytes, toBuffer, utf8 } from '../../scenario/bytes.js';
import type { Observed } from '../../scenario/observations.js';
import type { Picture } from '../../scenario/picture.js';
import type { Locale } from '../../terminal/locale.js';
import type { Size } from '../../terminal/termios.js';
import { draw, releaseEmulator, takeEmulator } from './emulator.js';
import { cellsOf } from './picture-of.js';
import { replyToColour, replyToControl, replyToSetting } from './replies.js';
import { TerminalModes } from './terminal-modes.js';
import { emulatorOf } from './terminal-recordings.js';

/** A cache of drawn screens by output. Most scenarios of calls draw the same few things, and drawing is slow. */
const remembered = new Map<string, Observed['screen']>();
const MOST_REMEMBERED = 500;
/** Output is drawn only when the screen is needed, or when this many bytes are waiting. */
const MOST_UNDRAWN = 2000;
const VISIBLE_CURSOR = 25;

/** A control sequence that may switch a mode or ask something, a question about a colour or a setting, or a reset. */
const SEQUENCE =
  /\x1b(?:\[([<=>?]?)([\d;]*)(?!(?<![<=>?][\d;]*)m)([ !$]?[chlmnp-u])|\](\d+(?:;\d+)?);\?(\x07|\x1b\\)|P\$q([ -~]{0,8})\x1b\\|c)/g;
const UNFINISHED = /\x1b(?:\[[ -?]{0,100}|\][\d;?]{0,20}\x1b?|P(?:\$[ -~]{0,9}\x1b?)?)?$/;

/** The emulator knows only UTF-8. What is no character in the locale is left as it is. */
function asUtf8(output: Bytes, locale: Locale): Bytes {
  if (locale.isPlain || locale.isUtf8) return output;
  const bytes = [...toBuffer(output)];
  let converted = '';
  for (let at = 0; at < bytes.length;) {
    const { character, length } = locale.decode(bytes.slice(at, at + 4));
    converted += length > 0 ? utf8(String.fromCodePoint(character)) : output.charAt(at);
    at += Math.max(length, 1);
  }
  return converted;
}

export class Screen {
  readonly modes: TerminalModes;
  /** The terminal's replies that have not been sent yet. */
  replies: Bytes = '';
  private emulator: Terminal | undefined;
  private undrawn: Bytes = '';
  /** The start of a sequence whose end is still to come. */
  private unfinished: Bytes = '';

  /** A terminal that has not been recorded answers as xterm does. */
  constructor(
    terminal: string,
    public size: Size,
    private readonly locale: Locale,
  ) {
    this.modes = new TerminalModes(emulatorOf(terminal) ?? 'xterm');
  }

  write(bytes: Bytes): void {
    const output = this.unfinished + bytes;
    let taken = this.unfinished.length;
    this.unfinished = UNFINISHED.exec(output.slice(-110))?.[0] ?? '';
    for (const match of output.matchAll(SEQUENCE)) {
      const [whole, marker = '', list = '', final, colour, ending, setting] = match;
      this.undrawn += output.slice(taken, (taken = match.index + whole.length));
      const [command, numbers] = [final ? marker + final : 'reset', list.split(';').map(Number)];
      if (colour) this.replies += replyToColour(colour, ending!, this);
      else if (setting !== undefined) this.replies += replyToSetting(setting, this);
      else {
        this.modes.apply(command, numbers);
        this.replies += replyToControl(command, numbers[0]!, this);
      }
    }
    this.undrawn += output.slice(taken);
    if (this.undrawn.length > MOST_UNDRAWN && (this.locale.isUtf8 || this.locale.isPlain)) this.drawn();
  }

  resize({ rows, columns }: Size): void {
    const emulator = this.drawn();
    if (emulator.buffer.active.cursorX === this.size.columns)
      draw(emulator, `\x18\x1b[${this.size.columns}G`);
    emulator.resize(columns, rows);
    this.size = { rows, columns };
  }

  cursor(): [y: number, x: number] {
    const { cursorY, cursorX } = this.drawn().buffer.active;
    // xterm.js holds a cursor that is about to wrap one column past the edge.
    return [cursorY, cursorX - Number(cursorX === this.size.columns)];
  }

  text(): Observed['screen'] {
    const key =
      !this.emulator && `${this.locale.name} ${this.size.rows} ${this.size.columns} ${this.undrawn}`;
    if (key && remembered.has(key)) return remembered.get(key)!;
    const { rows, cols, buffer } = this.drawn();
    const lines = Array.from({ length: rows }, (_, y) =>
      utf8(buffer.active.getLine(buffer.active.baseY + y)?.translateToString(true, 0, cols) ?? ''),
    );
    const screen = { cursor: this.cursor(), rows: lines };
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    if (key) remembered.set(key, screen);
    return screen;
  }

  picture(): Picture {
    const cursor = this.modes.isOn(VISIBLE_CURSOR) ? this.cursor() : 'hidden';
    return { rows: cellsOf(this.drawn(), this.size.columns), cursor };
  }

  close(): void {
    if (this.emulator) releaseEmulator(this.emulator);
    this.emulator = undefined;
  }

  private drawn(): Terminal {
    this.emulator ??= takeEmulator(this.size);
    if (this.undrawn) draw(this.emulator, asUtf8(this.undrawn, this.locale));
    this.undrawn = '';
    return this.emulator;
  }
}
