// All that curses keeps for one terminal.
import { KEY_RESIZE } from '../../terminal/key-codes.js';
import type { Locale } from '../../terminal/locale.js';
import type { Environment } from '../../terminal/terminfo/database.js';
import type { Terminfo } from '../../terminal/terminfo/entry.js';
import type { Termios } from '../../terminal/termios.js';
import type { Behaviour } from '../behaviour.js';
import { escdelayFrom, screenSize, tabSize } from '../environment.js';
import { KeyTable } from '../input/key-table.js';
import { Mouse } from '../input/mouse.js';
import { InputQueue } from '../input/queue.js';
import { Source } from '../input/source.js';
import type { Device } from '../ports.js';
import { Display } from './display.js';
import { Modes } from './modes.js';
import { followResize, stagesOfResize } from './resize.js';
import { Typesetter } from './typesetter.js';
import { Window } from './window.js';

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

  escdelay: number;
  keypadOn = false;
  /** Between endwin and the next refresh. */
  suspended = false;
  /** SIGWINCH has come. curses acts on it only at a refresh, or when a read fails. */
  resizePending = false;

  constructor(
    readonly device: Device,
    private readonly terminfo: Terminfo,
    readonly locale: Locale,
    readonly behaviour: Behaviour,
    private readonly env: Environment,
    shellModes: Termios,
  ) {
    const size = screenSize(env, device.size(), terminfo);
    this.source = new Source(device);
    this.keys = new KeyTable(terminfo);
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
    if (window.isPad) return false;
    this.display.absorb(window);
    this.update();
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
    this.display.leave();
    this.switchKeypad(false);
    this.display.flush();
    this.suspended = true;
    return this.modes.restoreShell();
  }

  /** Suspends for as long as `stop` takes, and then carries on as before. */
  pause(stop: () => void): void {
    if (this.suspended) return stop();
    const { keypadOn } = this;
    this.modes.aroundStop(() => {
      this.suspend();
      stop();
    });
    this.switchKeypad(keypadOn);
    this.update();
  }

  private update() {
    if (!this.suspended) this.takeResize();
    else {
      // This leaves a SIGWINCH pending, so a resize after endwin is reported twice.
      this.measure(false);
      this.suspended = false;
      if (this.modes.restoreProgram() && this.keypadOn) this.switchKeypad(true);
      this.display.enter();
      if (this.mouse.mask !== 0) this.display.put(this.mouse.switchReports(true));
    }
    this.display.update();
  }

  private measure(signalled: boolean) {
    const from = this.display.size;
    const to = screenSize(this.env, this.device.size() ?? from, this.terminfo);
    this.source.interrupted = false;
    const stages = stagesOfResize(from, to);
    for (const stage of stages) {
      for (const window of this.windows) followResize(window, this.display.size, stage);
      this.display.resize(stage);
    }
    if ((stages.length > 0 || signalled) && this.behaviour.reportsResize) this.queue.pushBack(KEY_RESIZE);
  }
}
