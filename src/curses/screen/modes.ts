// The input modes of a screen: curses' own flags, and the termios that go with them.
import { ERR } from '../../terminal/keys.js';
import {
  CONTROL,
  CONTROL_COUNT,
  copyTermios,
  CS8,
  CSIZE,
  DISABLED,
  INPUT,
  LOCAL,
  OUTPUT,
  sameTermios,
  type Termios,
} from '../../terminal/termios.js';
import type { Behaviour } from '../behaviour.js';
import { asChar } from '../c-string.js';
import type { Device } from '../ports.js';

/** Bits to set and to clear. */
interface Change {
  set?: Partial<Record<'iflag' | 'lflag', number>>;
  clear?: Partial<Record<'iflag' | 'oflag' | 'lflag', number>>;
}

const FLOW_AND_BREAK = INPUT.ixon | INPUT.brkint | INPUT.parmrk;
const ALL_ZERO: Termios = { iflag: 0, oflag: 0, cflag: CS8, lflag: 0, cc: new Uint8Array(CONTROL_COUNT) };

export class Modes {
  cbreak = false;
  raw = false;
  /** The half-delay timeout in milliseconds; 0 outside half-delay mode. */
  halfDelay = 0;
  /** Whether the kernel gathers lines. It can disagree with `cbreak`, as after endwin. */
  canonical = false;
  echo = true;
  nl = true;
  /** Whether the eighth bit is kept. */
  meta: boolean;

  /** The program's modes: the next change starts from them, and resuming restores them. */
  private program: Termios;
  /** The modes that savetty saved. */
  private saved = ALL_ZERO;
  private applied: Termios | undefined;

  constructor(
    private readonly device: Device,
    private readonly behaviour: Behaviour,
    /** The modes that the shell left. */
    private shell: Termios,
  ) {
    this.program = shell;
    this.meta = (shell.cflag & CSIZE) === CS8 && !(shell.iflag & INPUT.istrip);
    if (behaviour.kernelCooks) {
      this.change({ clear: { lflag: LOCAL.echo } });
      return;
    }
    this.enterCbreak();
    this.change({
      clear: {
        iflag: INPUT.icrnl | INPUT.inlcr | INPUT.igncr,
        oflag: OUTPUT.onlcr,
        lflag: LOCAL.echo | LOCAL.echonl,
      },
    });
  }

  get eraseCharacter(): number {
    return this.shellCharacter(CONTROL.erase);
  }

  get killCharacter(): number {
    return this.shellCharacter(CONTROL.kill);
  }

  enterCbreak(): boolean {
    const set = { lflag: this.behaviour.cbreakSetsIsig ? LOCAL.isig : 0 };
    return this.change(
      { set, clear: { iflag: this.behaviour.kernelCooks ? 0 : INPUT.icrnl, lflag: LOCAL.icanon } },
      { cbreak: true },
    );
  }

  leaveCbreak(): boolean {
    return this.change(
      { set: { iflag: this.behaviour.kernelCooks ? 0 : INPUT.icrnl, lflag: LOCAL.icanon } },
      { cbreak: false },
    );
  }

  enterRaw(): boolean {
    const clear = { iflag: FLOW_AND_BREAK, lflag: LOCAL.icanon | LOCAL.isig | LOCAL.iexten };
    return this.change({ clear }, { cbreak: true, raw: true });
  }

  leaveRaw(): boolean {
    const set = {
      iflag: FLOW_AND_BREAK,
      lflag: LOCAL.icanon | LOCAL.isig | (this.shell.lflag & LOCAL.iexten),
    };
    return this.change({ set }, { cbreak: false, raw: false });
  }

  translateReturn(on: boolean): void {
    this.nl = on;
    if (this.behaviour.kernelCooks) this.change({ [on ? 'set' : 'clear']: { iflag: INPUT.icrnl } });
  }

  flushOnSignals(flush: boolean): boolean {
    return this.change({ [flush ? 'clear' : 'set']: { lflag: LOCAL.noflsh } });
  }

  /**
   * Sets the modes for line editing, and returns the function that undoes that. It restores the terminal and the flags
   * but not `program`, so the next mode change starts from the editor's modes.
   */
  enterLineMode(): () => boolean {
    if (this.behaviour.plainLines) return () => true;
    const { cbreak, raw, echo, nl, halfDelay } = this;
    const termios = this.device.getModes();
    const { lineMode } = this.behaviour;
    this.nl = true;
    this.echo = false;
    if (lineMode === 'raw') this.enterRaw();
    else if (lineMode === 'cbreak') {
      this.leaveRaw();
      this.enterCbreak();
    } else if (!raw) this.enterCbreak();

    return () => {
      Object.assign(this, {
        cbreak,
        raw,
        echo,
        nl,
        halfDelay: lineMode === 'cbreak unless raw' ? halfDelay : 0,
      });
      return termios !== undefined && this.apply(termios);
    };
  }

  restoreShell(): boolean {
    // A shell that has taken the terminal back and set its own modes keeps them.
    const present = this.device.isOurs() ? undefined : this.device.getModes();
    if (present && this.applied && !sameTermios(present, this.applied)) return true;
    return this.apply(this.shell);
  }

  restoreProgram(): boolean {
    return this.apply(this.program);
  }

  restoreSaved(): boolean {
    return this.apply(this.saved);
  }

  /** Saves the terminal's current modes as the program's, the shell's or savetty's. A terminal that has hung up gives zeros. */
  keep(whose: 'program' | 'shell' | 'saved'): boolean {
    const modes = this.device.getModes();
    this[whose] = modes ?? ALL_ZERO;
    return modes !== undefined;
  }

  private apply(termios: Termios): boolean {
    this.canonical = (termios.lflag & LOCAL.icanon) !== 0;
    this.applied = termios;
    return this.device.setModes(termios);
  }

  private shellCharacter(index: number): number {
    const value = this.shell.cc[index]!;
    return asChar(value === DISABLED ? ERR : value);
  }

  private change({ set = {}, clear = {} }: Change, flags?: { cbreak: boolean; raw?: boolean }): boolean {
    const next = copyTermios(this.program);
    next.iflag = (next.iflag | (set.iflag ?? 0)) & ~(clear.iflag ?? 0);
    next.lflag = (next.lflag | (set.lflag ?? 0)) & ~(clear.lflag ?? 0);
    next.oflag &= ~(clear.oflag ?? 0);
    if (flags?.cbreak) {
      next.cc[CONTROL.min] = 1;
      next.cc[CONTROL.time] = 0;
    }
    if (!this.apply(next)) return false;
    this.program = next;
    if (flags) Object.assign(this, flags, { halfDelay: 0 });
    return true;
  }
}
