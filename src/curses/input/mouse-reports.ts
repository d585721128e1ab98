// Reads the rest of a mouse report, once the terminal's kmous has been matched.
import { ERR } from '../../terminal/keys.js';
import { BUTTON_ALT, BUTTON_CTRL, BUTTON_SHIFT, REPORT_MOUSE_POSITION } from '../../terminal/mouse-masks.js';
import type { Reading } from '../ports.js';
import { BUTTONS, type MouseEvent, pressed, released } from './mouse-events.js';
import type { Source } from './source.js';

/** An SGR report that is still unfinished after this many printable bytes is dropped. */
const LONGEST_SGR = 77;
const X10_OFFSET = 32;

function modifiers(code: number): number {
  return (code & 4 ? BUTTON_SHIFT : 0) | (code & 8 ? BUTTON_ALT : 0) | (code & 16 ? BUTTON_CTRL : 0);
}

/** Parses mouse reports. Motion shows as a press of a button that is already down, or a release of one that is up. */
export class MouseReports {
  /** ncurses reads a sideways wheel as button 3, and button 8 as button 1. When true, both become position reports. */
  isStrict = false;
  private readonly down = new Set<number>();

  /** `bareMotion` gives the state of an SGR report that names no button. */
  constructor(
    private readonly bareMotion: () => number,
    private readonly wheelHasThirdButton: boolean,
  ) {}

  forgetButtons(): void {
    this.down.clear();
  }

  /** Reads an X10 report: three bytes, with no timeout. */
  *x10(source: Source): Reading<MouseEvent> {
    const bytes: number[] = [];
    for (let byte; bytes.length < 3 && (byte = yield* source.byte()) !== ERR;) bytes.push(byte);
    const [code = 0, x = 0, y = 0] = bytes;
    return { y: y - X10_OFFSET - 1, x: x - X10_OFFSET - 1, bstate: this.x10State(code) | modifiers(code) };
  }

  /** Reads an SGR report: numbers separated by semicolons, and a final letter. Returns undefined if it is malformed. */
  *sgr(source: Source): Reading<MouseEvent | undefined> {
    let [text, printable] = ['', 0];
    while (!/[@-~]$/.test(text)) {
      const byte = yield* source.byte();
      if (byte !== ERR && printable >= LONGEST_SGR) return undefined;
      if (byte >= 0x20 && byte < 0x7f) printable++;
      // A report that a signal cuts off counts as a release.
      text += byte === ERR ? 'm' : String.fromCharCode(byte);
    }
    if (!/^[\d;]*.$/.test(text)) return undefined;
    const numbers = text.slice(0, -1).split(';');
    const [code = 0, x = 0, y = 0] = numbers.map((digits) => Number(BigInt.asIntN(32, BigInt(digits))));
    const state = text.endsWith('M') ? this.sgrPress(code) : this.sgrRelease(code);
    return { y: y ? (y - 1) | 0 : 0, x: x ? (x - 1) | 0 : 0, bstate: state | modifiers(code) };
  }

  private press(button: number): number {
    if (this.down.has(button)) return REPORT_MOUSE_POSITION;
    this.down.add(button);
    return pressed(button);
  }

  private x10State(code: number): number {
    if (code >= 96) return code <= 97 ? pressed(code - 92) : REPORT_MOUSE_POSITION;
    if ((code & 3) < 3) return this.press((code & 3) + 1);
    // One code stands for the release of every button.
    return (
      BUTTONS.reduce((state, button) => state | (this.down.delete(button) ? released(button) : 0), 0) ||
      REPORT_MOUSE_POSITION
    );
  }

  private sgrPress(code: number): number {
    const button = (code & 3) + 1;
    if (this.isStrict && (code >= 128 || (code & 64 && button > 2))) return REPORT_MOUSE_POSITION;
    if (button === 4) return this.bareMotion();
    if (code & 64 && button === 3 && !this.wheelHasThirdButton) return REPORT_MOUSE_POSITION;
    return code & 64 && button < 3 ? pressed(button + 3) : this.press(button);
  }

  private sgrRelease(code: number): number {
    const button = (code & 3) + 1;
    return code < 64 && this.down.delete(button) ? released(button) : REPORT_MOUSE_POSITION;
  }
}
