// Shows a line in its window while it is edited.
import { upToNul } from '../c-string.js';
import type { Screen } from '../screen/screen.js';
import type { Window } from '../screen/window.js';

const [NEWLINE, SPACE] = [10, 32];

export class LineEcho {
  private startY: number;
  private readonly startX: number;

  constructor(
    private readonly screen: Screen,
    private readonly window: Window,
    private readonly wide: boolean,
  ) {
    this.startY = window.y;
    this.startX = window.x;
  }

  /** Echoes a character. Returns false if the window has no room for it. */
  add(character: number): boolean {
    const { window } = this;
    const wasOnLastRow = window.isOnLastRow;
    const shown = this.put(character);
    const scrolled = window.wrapped && window.scrolls && wasOnLastRow;
    window.wrapped = false;
    if (!shown) this.screen.typesetter.addByte(window, SPACE);
    else {
      if (scrolled) this.startY = Math.max(0, this.startY - 1);
      this.screen.refresh(window);
    }
    return shown;
  }

  /** Writes the line again from its start, and blanks what lies between its new end and the old one. */
  redraw(characters: readonly number[]): void {
    const { window } = this;
    const old = { y: window.y, x: window.x };
    window.move(this.startY, this.startX);
    for (const character of upToNul(characters)) {
      // The wide readers go on past a character that fails.
      if (!this.put(character) && !this.wide) break;
    }
    const end = { y: window.y, x: window.x };
    while (window.y < old.y || (window.y === old.y && window.x < old.x))
      this.screen.typesetter.addByte(window, SPACE);
    window.move(end.y, end.x);
  }

  finish(): void {
    if (this.window.isOnLastRow && this.window.scrolls) this.screen.echoByte(this.window, NEWLINE);
  }

  private put(character: number): boolean {
    const { typesetter } = this.screen;
    return this.wide
      ? typesetter.addCharacter(this.window, character)
      : typesetter.addByte(this.window, character);
  }
}
