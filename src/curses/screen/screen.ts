// All that curses keeps for one terminal.
import { KEY_RESIZE } from '../../terminal/key-codes.js';
import type { Locale } from '../../terminal/locale.js';
import type { Environment } from '../../terminal/terminfo/database.js';
import type { Terminfo } from '../../terminal/terminfo/entry.js';
import type { Size, Termios } from '../../terminal/termios.js';
import type { Behaviour } from '../behaviour.js';
import {
  describedSize,
  escdelayFrom,
  screenSize,
  sizeAfterResize,
  type StartChoices,
  tabSize,
} from '../environment.js';
import { KeyTable } from '../input/key-table.js';
import { Mouse } from '../input/mouse.js';
import { InputQueue } from '../input/queue.js';
import { Source } from '../input/source.js';
import type { Device } from '../ports.js';
import { Display } from './display.js';
import { Modes } from './modes.js';
import { resizeWindows, stagesOfResize } from './resize.js';
import { Typesetter } from './typesetter.js';
import { type View, Window } from './window.js';

export class Screen {
  readonly queue = new InputQueue();
  readonly source: Source;
  readonly keys: KeyTable;
  readonly mouse: Mouse;
  readonly modes: Modes;
  readonly display: Display;
  readonly typesetter: Typesetter;
  readonly stdscr: Window;
  readonly windows = new Set<Window>();

  private readonly rippedLines: { window: Window; isAtTop: boolean }[] = [];

  escdelay: number;
  keypadOn = false;
  /** True between endwin and the next refresh. */
  suspended = false;
  /** SIGWINCH has come. curses acts on it only at a refresh, or when a read fails. */
  resizePending = false;
  private hasResumed = false;
  /** How often the job has come back from a stop. */
  continuations = 0;
  /** When true, a read ends at fg, so that `keys` can report a `resume` event. */
  tellsOfResume = false;
  /** Called before curses takes the terminal, and after it gives the terminal back. */
  onHolding: ((holds: boolean) => void) | undefined;
  /** Private modes of the terminal that are on while curses has it, such as bracketed paste. */
  readonly privateModes = new Set<number>();
  /** The text of the last bracketed paste. */
  pasted = '';

  constructor(
    readonly device: Device,
    readonly terminfo: Terminfo,
    readonly locale: Locale,
    readonly behaviour: Behaviour,
    private readonly env: Environment,
    shellModes: Termios,
    private readonly choices: StartChoices,
  ) {
    const size = {
      ...screenSize(env, device.size(), describedSize(terminfo), choices),
      ...(choices.filter && { rows: 1 }),
    };
    this.source = new Source(device);
    this.keys = new KeyTable(terminfo, behaviour);
    this.mouse = new Mouse(terminfo, this.keys, behaviour);
    this.display = new Display(device, terminfo, locale, size);
    this.typesetter = new Typesetter(
      locale,
      tabSize(terminfo),
      behaviour,
      () => (this.source.interrupted = false),
    );
    this.escdelay = escdelayFrom(env, behaviour);
    this.stdscr = new Window(size.rows, size.columns, 0, 0);
    this.windows.add(this.stdscr);
    this.modes = new Modes(device, behaviour, shellModes);
    this.display.enter();
    if (behaviour.fixedKeys) this.keys.load();
  }

  /** Takes a row from stdscr, unless it is the last. */
  ripOffLine(isAtTop: boolean): Window | undefined {
    const { stdscr, rippedLines, display } = this;
    if (stdscr.rows === 1) return undefined;
    stdscr.resize(stdscr.rows - 1, stdscr.columns);
    display.ripped.all++;
    if (isAtTop) {
      display.ripped.above++;
      for (const { window } of rippedLines) window.top--;
    }
    const window = new Window(1, stdscr.columns, isAtTop ? -1 : stdscr.rows, 0);
    rippedLines.push({ window, isAtTop });
    return window;
  }

  switchKeypad(on: boolean): void {
    if (this.display.putCapability(on ? 'smkx' : 'rmkx')) this.display.flush();
    if (on) this.keys.load();
    this.keypadOn = on;
  }

  beep(): boolean {
    const rang = this.display.putCapability('bel') || this.display.putCapability('flash');
    this.display.flush();
    return rang;
  }

  echoByte(window: Window, byte: number): void {
    if (this.typesetter.addByte(window, byte)) this.refresh(window);
  }

  refreshIfChanged(window: Window): void {
    if (window.needsRefresh) this.refresh(window);
  }

  refresh(window: Window): boolean {
    if (!this.stage(window)) return false;
    this.update();
    return true;
  }

  /** Stages a window for the next update. A pad is staged where it was last shown, if at all. */
  stage(window: Window): boolean {
    if (window.isPad)
      return (
        this.behaviour.padsKeepTheirView && window.view !== undefined && this.stagePad(window, window.view)
      );
    window.takeChangesOfParent();
    this.display.absorb(window);
    return true;
  }

  /** Stages part of a pad. Returns false if the view is empty, or reaches outside the screen. */
  stagePad(pad: Window, asked: View): boolean {
    const { above } = this.display.ripped;
    const [y, x, left] = [Math.max(asked.y, 0), Math.max(asked.x, 0), Math.max(asked.left, 0)];
    const top = Math.max(asked.top, 0) + above;
    const bottom = Math.min(asked.bottom + above, top + pad.rows - 1 - y);
    const right = Math.min(asked.right, left + pad.columns - 1 - x);
    const { rows, columns } = this.display.size;
    if (!pad.isPad || bottom - above >= rows || right >= columns || top > bottom || left > right)
      return false;
    pad.view = { y, x, top: top - above, left, bottom: bottom - above, right };
    this.display.absorbPad(Object.assign(pad, { top: top - above, left }), {
      y,
      x,
      top,
      left,
      bottom,
      right,
    });
    return true;
  }

  /** Acts on a pending SIGWINCH, if there is one. */
  takeResize(): boolean {
    if (!this.resizePending) return false;
    this.resizePending = false;
    this.measure(true);
    return true;
  }

  /** Gives the terminal back to the shell. False if its modes could not be restored. */
  suspend(): boolean {
    if (this.mouse.mask !== 0) this.display.put(this.mouse.switchReports(false));
    this.switchPrivateModes(false);
    this.display.leave();
    this.switchKeypad(false);
    this.display.flush();
    this.suspended = true;
    const restored = this.modes.restoreShell();
    this.onHolding?.(false);
    return restored;
  }

  switchPrivateModes(on: boolean, modes: Iterable<number> = this.privateModes): void {
    for (const mode of modes) this.display.put(`\x1b[?${mode}${on ? 'h' : 'l'}`);
  }

  restoreProgramMode(): boolean {
    const restored = this.modes.restoreProgram();
    if (restored && this.keypadOn) this.switchKeypad(true);
    return restored;
  }

  /** Gives the terminal back as the job stops. Returns the function that takes it again. */
  pause(asNcurses: boolean): () => void {
    const { keypadOn, suspended } = this;
    // ncurses saves the current modes only after it has resumed from an endwin or a stop.
    if (!suspended && (this.hasResumed || !asNcurses) && this.device.isOurs()) this.modes.keep('program');
    if (!suspended || !this.behaviour.secondEndwinFails) this.suspend();
    else this.leaveAgain();
    return () => {
      this.continuations++;
      if (asNcurses) this.discardInput();
      // The user may have changed the shell's modes meanwhile.
      this.modes.keep('shell');
      if (!asNcurses) this.switchKeypad(keypadOn);
      this.update();
    };
  }

  /** The output of a second endwin, in the versions where that call fails. */
  leaveAgain(): void {
    this.switchKeypad(false);
    this.modes.restoreShell();
  }

  discardInput(): void {
    this.device.discardInput();
    this.queue.clear();
  }

  /** Resizes, and stages the lines that ripoffline took from the bottom: they have moved, and no program knows to draw them again. */
  resizeAndRestage(to: Size): boolean {
    const differs = stagesOfResize(this.display.size, to).length > 0;
    const resized = this.resize(to);
    for (const { window } of this.rippedLines.filter(({ isAtTop }) => differs && !isAtTop)) {
      window.touch();
      this.display.absorb(window);
    }
    return resized;
  }

  /** Resizes the screen and its windows. Returns false if a subwindow does not fit its parent at some stage. */
  resize(to: Size): boolean {
    let from = this.display.size;
    for (const stage of stagesOfResize(from, to)) {
      if (!resizeWindows([...this.windows], from, stage, this.display.ripped)) return false;
      for (const { window, isAtTop } of this.rippedLines) {
        window.resize(1, stage.columns);
        if (!isAtTop) window.top += stage.rows - from.rows;
      }
      from = stage;
    }
    if (from !== this.display.size) this.display.resize(to);
    return true;
  }

  update(): void {
    if (!this.suspended) this.takeResize();
    else {
      // This leaves a SIGWINCH pending, so a resize after endwin is reported twice.
      this.onHolding?.(true);
      this.measure(false);
      this.suspended = false;
      this.hasResumed = true;
      this.restoreProgramMode();
      this.display.enter();
      this.switchPrivateModes(true);
      if (this.mouse.mask !== 0) this.display.put(this.mouse.switchReports(true));
    }
    this.display.update();
  }

  private measure(signalled: boolean) {
    const from = this.display.size;
    const to = sizeAfterResize(this.env, this.device.size(), from, this.choices);
    if (this.choices.useEnv) this.source.interrupted = false;
    const differs = stagesOfResize(from, to).length > 0;
    this.resizeAndRestage(to);
    if ((differs || signalled) && this.behaviour.reportsResize) this.queue.pushBack(KEY_RESIZE);
  }
}
