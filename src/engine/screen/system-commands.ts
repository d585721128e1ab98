// What operating system commands (ESC ]) set outside the cells: the title, the clipboard and the colours.
import type { Bytes } from '../../scenario/bytes.js';
import { type ColourName, NAMED_COLOURS, parseColour, usualColour } from './palette.js';

/** How many titles xterm's stack holds. */
const MOST_SAVED_TITLES = 10;

export class WindowState {
  title: Bytes = '';
  iconName: Bytes = '';
  clipboard: Bytes = '';
  primarySelection: Bytes = '';
  /** The colours that differ from the terminal's own. */
  readonly colours = new Map<ColourName, string>();
  private readonly savedTitles: Bytes[] = [];

  constructor(private readonly emulator: 'xterm' | 'kitty') {}

  saveTitle(): void {
    if (this.savedTitles.push(this.title) > MOST_SAVED_TITLES) this.savedTitles.shift();
  }

  restoreTitle(): void {
    this.title = this.savedTitles.pop() ?? this.title;
  }

  /** Sets the numbered colours back. */
  resetPalette(): void {
    for (const name of this.colours.keys()) if (typeof name === 'number') this.colours.delete(name);
  }

  /** Performs a command. Returns the text of each reply, or undefined if it is not understood. */
  perform(number: number, text: Bytes): Bytes[] | undefined {
    const parts = text.split(';');
    switch (number) {
      case 0:
      case 2:
        this.title = text;
        return [];
      case 1:
        this.iconName = text;
        return [];
      case 4:
        return this.changeColours(
          parts.flatMap((part, i) => (i % 2 ? [] : [[Number(part), `4;${part}`, parts[i + 1]]])),
        );
      case 10:
      case 11:
      case 12:
        return this.changeColours(
          parts.map((part, i) => [NAMED_COLOURS[number - 10 + i], `${number + i}`, part]),
        );
      case 52:
        return this.select(parts[0]!, parts[1]);
      case 104:
        if (text === '') this.resetPalette();
        else for (const part of parts) this.colours.delete(Number(part));
        return [];
      case 110:
      case 111:
      case 112:
        this.colours.delete(NAMED_COLOURS[number - 110]!);
        return [];
      default:
        return undefined;
    }
  }

  /** `prefix` starts the reply, where the value is a question mark. */
  private changeColours(changes: [ColourName | undefined, prefix: string, value: string | undefined][]) {
    const replies: Bytes[] = [];
    for (const [name, prefix, value] of changes) {
      if (
        name === undefined ||
        !value ||
        (typeof name === 'number' && !(Number.isInteger(name) && name >= 0 && name < 256))
      )
        return undefined;
      const usual = usualColour(this.emulator, name);
      const colour = value === '?' ? (this.colours.get(name) ?? usual) : (parseColour(value) ?? value);
      if (colour === usual) this.colours.delete(name);
      else this.colours.set(name, colour);
      const levels = (parseColour(colour) ?? usual).match(/\w\w/g)!;
      if (value === '?') replies.push(`${prefix};rgb:${levels.map((level) => level.repeat(2)).join('/')}`);
    }
    return replies;
  }

  /** A request to read a selection gets no answer, as xterm allows none by default. */
  private select(targets: string, data: string | undefined) {
    if (data === '?') return [];
    if (data === undefined || !/^[cps]*$/.test(targets) || /[^\w+/=\s]/.test(data)) return undefined;
    const content = Buffer.from(data, 'base64').toString('latin1');
    if (targets.includes('p')) this.primarySelection = content;
    if (targets !== 'p') this.clipboard = content;
    return [];
  }
}
