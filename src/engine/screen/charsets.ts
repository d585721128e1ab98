// The VT100's character sets, by which curses draws lines.

/** What the characters from `_` to `~` show in DEC's special graphics. */
const GRAPHICS = ' ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·';
const FIRST_GRAPHIC = '_'.charCodeAt(0);

/** The final bytes that choose ASCII, DEC's special graphics, and the British set. */
export const CHARSETS = ['B', '0', 'A'];

export class Charsets {
  /** The sets G0 to G3. */
  sets = ['B', 'B', 'B', 'B'];
  /** Which of them is in use, and which one is for the next character only. */
  shift = 0;
  singleShift: number | undefined;

  copy(): Charsets {
    return Object.assign(new Charsets(), { sets: [...this.sets], shift: this.shift });
  }

  translate(character: string): string {
    const set = this.sets[this.singleShift ?? this.shift];
    this.singleShift = undefined;
    if (set === '0') return GRAPHICS[character.charCodeAt(0) - FIRST_GRAPHIC] ?? character;
    return set === 'A' && character === '#' ? '£' : character;
  }
}
