// Puts characters into a window at its cursor. Each method returns false where C returns ERR.
import { INCOMPLETE, INVALID, type Locale } from '../../terminal/locale.js';
import type { Behaviour } from '../behaviour.js';
import { BLANK, type Cell } from './cells.js';
import { isOwnByte, shownForm } from './spelling.js';
import type { Window } from './window.js';

const [BACKSPACE, TAB, NEWLINE, RETURN, SPACE, DELETE] = [8, 9, 10, 13, 32, 127];
/** A character and four combining marks. */
const MOST_IN_A_CELL = 5;

export class Typesetter {
  constructor(
    private readonly locale: Locale,
    private readonly tabSize: number,
    private readonly behaviour: Behaviour,
    private readonly onBrokenCharacter: () => void,
  ) {}

  /** The bytes of a multibyte character wait in the window until it is whole. */
  addByte(window: Window, value: number): boolean {
    const byte = value & 0xff;
    const { partial } = window;
    // In C the upper bits of a character are its attributes, so a negative one asks for line drawing.
    const lineDrawing = value < 0;
    if (!partial && byte < 128)
      return lineDrawing
        ? this.spell(window, String.fromCharCode(byte), true)
        : this.addCharacter(window, byte);

    window.touchCursor();
    const continues = partial?.y === window.y && partial.x === window.x;
    const bytes = continues ? [...partial.bytes, byte] : [byte];
    const { character, length } = this.locale.decode(bytes);
    // A NUL that interrupts an unfinished character is kept too, and the byte after it is written unchanged.
    window.partial =
      length === INCOMPLETE || bytes[0] === 0
        ? { bytes: bytes.slice(0, 8), y: window.y, x: window.x }
        : undefined;
    if (length === INCOMPLETE) return true;
    if (bytes[0] === 0) return this.place(window, byte);
    // In a locale of single bytes, the upper control characters are spelled out as the lower ones are, unless they ask for line drawing or follow an unfinished character.
    if (byte >= 128 && length === 1 && character === byte && this.locale.width(byte) < 0)
      return lineDrawing || partial
        ? this.place(window, byte)
        : this.spell(window, shownForm(byte, this.locale));
    if (length !== INVALID) return this.place(window, character, this.behaviour.marksJoinWide !== 'never');

    this.onBrokenCharacter();
    // A broken character leaves the spelling of its last byte, or a blank if that byte has none.
    const spelling = shownForm(byte, this.locale);
    return this.spell(window, spelling.length > 1 ? spelling : ' ', lineDrawing);
  }

  addCharacter(window: Window, character: number): boolean {
    const isControl =
      character < SPACE ||
      character === DELETE ||
      (isOwnByte(character, this.locale) && this.locale.width(character) < 0);
    return isControl
      ? this.control(window, character)
      : this.place(window, character, this.behaviour.marksJoinWide === 'always');
  }

  private spell(window: Window, text: string, lineDrawing = false): boolean {
    return [...text].every((letter) =>
      this.advance(window, [{ characters: [letter.charCodeAt(0)], lineDrawing }]),
    );
  }

  private control(window: Window, character: number): boolean {
    if (character === TAB) return this.tab(window);
    if (character === NEWLINE) {
      window.clearToEndOfRow();
      if (!window.lineFeed()) return false;
    } else if (character !== RETURN && character !== BACKSPACE) {
      return this.spell(window, shownForm(character, this.locale));
    } else if (character === BACKSPACE && window.x === 0) return true;
    window.x = character === BACKSPACE ? window.x - 1 : 0;
    window.wrapped = false;
    return true;
  }

  private tab(window: Window): boolean {
    const stop = window.x + this.tabSize - (window.x % this.tabSize);
    if (stop < window.columns || (window.isOnLastRow && !window.scrolls))
      return this.spell(window, ' '.repeat(stop - window.x));
    window.clearToEndOfRow();
    return this.wrap(window);
  }

  private wrap(window: Window): boolean {
    window.wrapped = true;
    const hasRoom = window.lineFeed();
    window.x = hasRoom ? 0 : window.columns - 1;
    return hasRoom;
  }

  private place(window: Window, character: number, joinsWide = false): boolean {
    window.touchCursor();
    const width = this.locale.width(character);
    if (width === 0) return this.combine(window, character, joinsWide);
    const characters = [character];
    if (width < 2) return this.advance(window, [{ characters }]);

    if (window.columns < 2) return false;
    if (window.x === window.columns - 1) {
      const scrollsTwice = window.isOnLastRow && window.scrolls;
      if (!this.advance(window, [BLANK])) return false;
      if (scrollsTwice) window.lineFeed();
    }
    return this.advance(window, [
      { characters, half: 'left' },
      { characters, half: 'right' },
    ]);
  }

  private advance(window: Window, cells: Cell[]): boolean {
    for (const cell of cells) window.set(window.y, window.x++, cell);
    return window.x < window.columns || this.wrap(window);
  }

  private combine(window: Window, mark: number, joinsWide: boolean): boolean {
    const [y, before] = window.x > 0 ? [window.y, window.x - 1] : [window.y - 1, window.columns - 1];
    const x = joinsWide && window.x > 0 && window.row(y)[before]?.half === 'right' ? before - 1 : before;
    const cell = window.row(y)[x];
    // The cell does not count as changed, so the mark shows only when something else has it drawn again.
    if (cell && mark !== 0 && cell.characters.length < MOST_IN_A_CELL)
      window.put(y, x, { ...cell, characters: [...cell.characters, mark] });
    return true;
  }
}
