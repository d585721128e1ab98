// The one model of a terminal's display: what it shows after a program's output, its state, and what it answers.
// `npm run model` compares it with a real xterm. What it does not understand, it keeps as bytes.
import { StringDecoder } from 'node:string_decoder';
import { LIMITS } from '../../files/limits.js';
import { type Bytes, toBuffer, utf8 } from '../../scenario/bytes.js';
import { byObject } from '../../scenario/memo.js';
import type { Observed } from '../../scenario/observations.js';
import { BLANK, linkWord, type Picture, type Row, textOfRow, wrappingRow } from '../../scenario/picture.js';
import { INCOMPLETE, type Locale } from '../../terminal/locale.js';
import type { Size } from '../../terminal/termios.js';
import { emulatorOf } from '../pty/terminal-recordings.js';
import { Charsets } from './charsets.js';
import { Cursor } from './cursor.js';
import { COMMANDS, CONTROLS, ESCAPES, switchMode } from './drawing.js';
import { Grid, type Line, shownCells } from './grid.js';
import { Parser, type Receiver } from './parser.js';
import { applySgr, PLAIN_PEN, visibleCell } from './pen.js';
import { replyToControl, replyToSetting } from './replies.js';
import { WindowState } from './system-commands.js';
import { MODE, TerminalModes } from './terminal-modes.js';

const CONTROL_SEQUENCE = /^([<=>?]?)([\d;:]*)([ -/]*[@-~])$/;
/** xterm takes a larger number for this one. */
const LARGEST_NUMBER = 65_535;
const C1_CONTROL = /[\x80-\x9f]/g;

/** Returns the function that turns a stream of bytes into text. */
function decoderFor(locale: Locale): (bytes: Bytes) => string {
  const decoder = new StringDecoder();
  if (locale.isPlain || locale.isUtf8) return (bytes) => decoder.write(toBuffer(bytes));
  const unread: number[] = [];
  return (bytes) => {
    let text = '';
    for (const byte of toBuffer(bytes)) {
      unread.push(byte);
      const { character, length } = locale.decode(unread);
      if (length === INCOMPLETE) continue;
      text += length > 0 ? String.fromCodePoint(character) : '\ufffd';
      unread.length = 0;
    }
    return text;
  };
}

function visibleRow(line: Line, columns: number): Row {
  const cells = shownCells(line, columns).map(visibleCell);
  while (cells.length < columns) cells.push(BLANK);
  return wrappingRow(cells, line.wraps);
}

/** A line that has scrolled off never changes. */
const scrolledRow = byObject((line: Line): Row => visibleRow(line, line.cells.length));

export class Screen implements Receiver {
  readonly modes: TerminalModes;
  readonly window: WindowState;
  readonly grid: Grid;
  cursor: Cursor;
  /** The terminal's replies that have not been sent yet. */
  replies: Bytes = '';
  /** How often the bell has rung, and how often the screen has flashed. */
  bells = 0;
  flashes = 0;
  /** The sequences that were not understood, up to the limit, and the length of all of them. */
  readonly unknown: Bytes[] = [];
  unknownLength = 0;
  private readonly parser = new Parser(this);
  private readonly decode: (bytes: Bytes) => string;

  /**
   * A terminal that has not been recorded behaves as xterm does. With `isPlain` the screen is as recordings of calls hold
   * it: text has no attributes, so none is invisible, and there are at least two columns.
   */
  constructor(
    terminal: string,
    private size: Size,
    locale: Locale,
    private readonly isPlain = false,
  ) {
    this.modes = new TerminalModes(emulatorOf(terminal) ?? 'xterm');
    this.window = new WindowState(this.modes.emulator);
    this.grid = new Grid(this.gridSize);
    this.cursor = new Cursor(this.grid, this.modes);
    this.decode = decoderFor(locale);
  }

  get unfinished(): Bytes {
    return this.parser.unfinished;
  }

  write(bytes: Bytes): void {
    this.parser.write(bytes);
  }

  resize(size: Size): void {
    const isNew = size.rows !== this.size.rows || size.columns !== this.size.columns;
    this.size = size;
    if (isNew) this.cursor.resize(this.gridSize);
  }

  /** The screen without attributes, as scenarios of calls see it. */
  plainText(): Observed['screen'] {
    const rows = this.grid.lines.map(({ cells }) => utf8(textOfRow(cells.slice(0, this.grid.columns))));
    return { cursor: [this.cursor.y, Math.min(this.cursor.x, this.size.columns - 1)], rows };
  }

  picture(): Picture {
    const { grid, cursor } = this;
    return {
      rows: grid.lines.map((line) => visibleRow(line, grid.columns)),
      cursor: this.modes.isOn(MODE.visibleCursor) ? [cursor.y, cursor.x] : 'hidden',
    };
  }

  /** The lines that have scrolled off, from an index on. */
  scrolledOff(from = 0): Row[] {
    return this.grid.scrolledOff.slice(from).map(scrolledRow);
  }

  text(bytes: Bytes): void {
    this.cursor.write(this.decode(bytes).replace(C1_CONTROL, (control) => (this.broken(utf8(control)), '')));
  }

  /** The control characters that are not listed have no effect in any terminal. */
  control(character: Bytes): void {
    if (character === '\x07') this.bells++;
    CONTROLS[character]?.(this);
    this.cursor.lastCharacter = '';
  }

  escape(body: Bytes): void {
    if (body === 'c') this.reset();
    else if (ESCAPES[body]) ESCAPES[body](this);
    else this.broken(`\x1b${body}`);
    this.cursor.lastCharacter = '';
  }

  controlSequence(body: Bytes): void {
    const [, marker, list = '', final] = CONTROL_SEQUENCE.exec(body) ?? [];
    if (marker === '' && final === 'm') {
      const [pen, unknown] = applySgr(this.cursor.pen, list, this.modes.emulator === 'xterm');
      if (!this.isPlain) this.cursor.pen = pen;
      for (const parameter of unknown) this.broken(`\x1b[${parameter}m`);
    } else {
      const numbers = list.split(';').map((number) => Math.min(Number(number), LARGEST_NUMBER));
      // With a 0, T starts xterm's highlight tracking, and does not scroll.
      if (!final || list.includes(':') || body === '0T' || !this.perform(marker + final, numbers))
        this.broken(`\x1b[${body}`);
    }
    this.cursor.lastCharacter = '';
  }

  string(opener: Bytes, body: Bytes, terminator: Bytes): void {
    const [, number, text = ''] = (opener === ']' && /^(\d+)(?:;|$)(.*)/s.exec(body)) || [];
    const replies = number === undefined ? undefined : this.window.perform(Number(number), text);
    const ending = this.modes.emulator === 'xterm' ? terminator : '\x1b\\';
    if (replies) this.replies += replies.map((reply) => `\x1b]${reply}${ending}`).join('');
    else if (number === '8' && text.includes(';'))
      this.cursor.pen = { ...this.cursor.pen, link: linkWord(text.slice(text.indexOf(';') + 1)) };
    else if (opener === 'P' && body.startsWith('$q')) this.replies += replyToSetting(body.slice(2), this);
    // A question about a capability is left unanswered. Either terminator ends a string, so one is kept for both.
    else if (!(opener === 'P' && body.startsWith('+q'))) this.broken(`\x1b${opener}${body}\x1b\\`);
    this.cursor.lastCharacter = '';
  }

  broken(bytes: Bytes): void {
    if ((this.unknownLength += bytes.length) <= LIMITS.unknownBytes) this.unknown.push(bytes);
  }

  private get gridSize(): Size {
    return { rows: this.size.rows, columns: Math.max(this.size.columns, this.isPlain ? 2 : 1) };
  }

  /** Returns false if the command is not understood. */
  private perform(command: string, numbers: number[]): boolean {
    const [first = 0, second = 0] = numbers;
    if (COMMANDS[command]) return COMMANDS[command](this, first || 1, numbers) !== false;
    if (/^\?[hlr]$/.test(command)) {
      for (const mode of numbers) {
        const wasOn = this.modes.isOn(mode);
        this.modes.apply(command, [mode]);
        const isOn = command === '?r' ? this.modes.isOn(mode) : command === '?h';
        switchMode(this, mode, isOn);
        if (mode === MODE.reverseVideo && wasOn && !isOn) this.flashes++;
      }
      return true;
    }
    if (command === '!p') this.softReset();
    if (command === 't' && (first === 22 || first === 23)) {
      // 1 names the icon, which is not followed.
      if (second !== 1) this.window[first === 22 ? 'saveTitle' : 'restoreTitle']();
      return true;
    }
    const reply = replyToControl(command, first, this);
    this.replies += reply ?? '';
    return reply !== undefined || this.modes.apply(command, numbers);
  }

  private softReset() {
    this.grid.resetMargins();
    this.window.resetPalette();
    // xterm leaves these three.
    const attributes = this.cursor.pen.attributes.filter((name) =>
      ['dim', 'strike', 'double-underline'].includes(name),
    );
    Object.assign(this.cursor, { pen: { ...PLAIN_PEN, attributes }, charsets: new Charsets() });
    this.cursor.saveAtHome();
  }

  private reset() {
    const { grid } = this;
    this.softReset();
    this.modes.apply('reset', []);
    grid.showAlternate(false);
    grid.fillRows(0, grid.rows);
    [grid.scrolledOff, grid.hasLostLines] = [[], false];
    this.cursor = new Cursor(grid, this.modes);
  }
}
