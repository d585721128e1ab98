// Types bytes at a PTY, and knows when they have gone through the line discipline.
//
// A write to the master is processed later, by a kernel thread, and nothing tells the writer when. If the program went
// on too soon, its next change of modes could overtake the bytes. So input is typed in pieces, and each is confirmed:
// - By count, where every byte becomes readable: the player waits until FIONREAD has risen by the piece's length.
// - By marker, where the kernel may swallow bytes or keep them in an unfinished line. The piece is followed by a byte
//   that is, for that moment, the terminal's STOP character. The line discipline swallows it and stops output, which
//   poll shows. Bytes keep their order, so the piece has landed too. The player then puts the modes back.
// - Not at all, while the program runs and may set the modes itself, or past what the kernel can hold.
import { type Bytes, toBuffer } from '../../scenario/bytes.js';
import { ProgramError, causeOf } from '../../scenario/failure.js';
import { declare, ioctl, poll, POLLIN, POLLOUT, write } from '../../terminal/system/libc.js';
import { getTermios, setTermios } from '../../terminal/system/termios.js';
import { CONTROL, copyTermios, DISABLED, INPUT, LOCAL, type Termios } from '../../terminal/termios.js';
import type { Pty } from './pty.js';

const tcflow = declare<[number, number]>('int tcflow(int, int)');
const yieldProcessor = declare<[]>('int sched_yield()');
const [TCOOFF, TCOON] = [0, 1];
const FIONREAD = 0x541b;

/** The most bytes to leave unread. The line discipline holds 4095, and a marker must never wait behind a full buffer. */
const CAPACITY = 4000;
/** The bytes that can serve as a marker. ISTRIP and IUCLC do not change them, and no piece is long enough to hold them all. */
const MARKERS = Array.from({ length: 127 }, (_, i) => i + 1).filter(
  (byte) => !/[a-z]/i.test(String.fromCharCode(byte)),
);
const PIECE_BYTES = 64;
const COUNT_TIMEOUT_MS = 2;
/** How long to wait for a typed signal under NOFLSH, where the kernel gives no sign that it was raised. */
const SIGNAL_TIMEOUT_MS = 100;
const MARKER_TIMEOUT_MS = 10_000;

const count = new Int32Array(1);

interface Piece {
  length: number;
  /** The START or STOP character that ends the piece, if one does. */
  flow: number;
  maySignal: boolean;
}

export class Keyboard {
  /** How many pieces the kernel has echoed. */
  echoCount = 0;
  /** Input that the kernel has had no room for yet. */
  private backlog: Bytes = '';
  /** The backlog starts with an LNEXT character, held back because it would have quoted a marker. */
  holdsQuote = false;
  /** An upper bound on the bytes that the kernel holds. */
  private held = 0;

  /** `takeOutput` reads what the program has written so far. */
  constructor(
    private readonly pty: Pty,
    private readonly takeOutput: () => void,
    /** True for a job. Its SIGTSTP handler saves the modes at once, so no marker may be set when that signal is typed. */
    private readonly isJob = false,
    /** Whether what the kernel echoes counts as the program's output. */
    private readonly showsEcho = false,
  ) {}

  get backlogLength(): number {
    return this.backlog.length;
  }

  queue(bytes: Bytes): void {
    this.backlog += bytes;
  }

  discard(): void {
    this.backlog = '';
  }

  /**
   * Hands over the backlog while the program stands still. Returns true if it stopped early, after a byte
   * that may have raised a signal; the caller lets the program handle that and calls again.
   */
  deliver(): boolean {
    const modes = this.backlog && !this.pty.hungUp ? getTermios(this.pty.master) : undefined;
    if (!modes) return false;
    const canonical = (modes.lflag & LOCAL.icanon) !== 0;
    if (this.holdsQuote && !canonical) this.backlog = this.backlog.slice(1);
    this.holdsQuote = false;

    while (this.backlog) {
      if (!canonical && (this.held <= CAPACITY || !(poll(this.pty.slave, POLLIN) & POLLIN)))
        this.held = this.unread();
      // Under PARMRK the kernel stores 0xff twice.
      const doubles = (modes.iflag & INPUT.parmrk) !== 0;
      const room = (CAPACITY - this.held) >> Number(doubles);
      if (!canonical && room === 0) return false;
      // If the rest were left to the kernel, whether 0xff is doubled would depend on a race with the program's next
      // mode change.
      if (room <= 0) return doubles && canonical && this.unread() > 0 ? false : this.overfill();

      let piece = nextPiece(this.backlog, Math.min(room, PIECE_BYTES), modes);
      if (this.isJob && piece.maySignal) {
        if (piece.length === 1) return this.signalWithoutMarker();
        piece = nextPiece(this.backlog, piece.length - 1, modes);
      }
      this.holdsQuote = piece.length === 0 && this.backlog.length === 1;
      if (this.holdsQuote) return false;
      if (piece.length === 0) return this.overfill();
      const bytes = this.backlog.slice(0, piece.length);
      const allLand =
        !canonical &&
        piece.flow === DISABLED &&
        !piece.maySignal &&
        !(modes.iflag & (INPUT.igncr | INPUT.parmrk));
      const echoes = (modes.lflag & (LOCAL.echo | LOCAL.echonl)) !== 0;
      // A signal character would discard the program's unread output, and the kernel's echo would mix with it.
      if (piece.maySignal || echoes) this.takeOutput();
      if (!allLand || echoes) this.confirmByMarker(bytes, piece.flow, modes);
      else if (!this.confirmByCount(bytes)) this.confirmByMarker(bytes, DISABLED, modes, true);
      if (echoes) this.takeEcho();
      this.backlog = this.backlog.slice(piece.length);
      this.held += piece.length + (doubles ? bytes.split('\xff').length - 1 : 0);
      if (piece.maySignal) return true;
    }
    return false;
  }

  /** Hands over the backlog with no marker, for when the program is running and may change the modes itself. */
  deliverUnconfirmed(): void {
    while (this.backlog && !this.pty.hungUp) {
      const bytes = toBuffer(this.backlog.slice(0, 4096));
      const written = write(this.pty.master, bytes, bytes.length);
      if (written <= 0) break;
      this.backlog = this.backlog.slice(written);
      this.held += written;
      this.holdsQuote = false;
    }
    this.resumeOutput();
  }

  /** Restarts stopped output. A program that is stuck in `write` would show nothing about how it reads. */
  resumeOutput(): void {
    if (!this.pty.hungUp && this.outputStopped()) {
      tcflow(this.pty.slave, TCOOFF);
      tcflow(this.pty.slave, TCOON);
    }
  }

  /**
   * Writes the rest unconfirmed. In canonical mode an unfinished line cannot be measured, so past CAPACITY only its
   * order is certain.
   */
  private overfill(): false {
    this.deliverUnconfirmed();
    this.held = Math.max(this.held, CAPACITY + 1);
    return false;
  }

  /** The signal discards the input, and a poll says that there is none only after the kernel's thread has run. */
  private signalWithoutMarker(): true {
    this.takeOutput();
    write(this.pty.master, toBuffer(this.backlog.charAt(0)), 1);
    this.backlog = this.backlog.slice(1);
    spinUntil(() => !poll(this.pty.slave, POLLIN), SIGNAL_TIMEOUT_MS);
    return true;
  }

  /** Whether this kernel's terminals stop at a marker. Some sandboxes have no flow control. */
  hasFlowControl(): boolean {
    try {
      this.confirmByMarker('', DISABLED, getTermios(this.pty.master)!);
      return true;
    } catch (error) {
      if (error instanceof ProgramError) return false;
      throw error;
    }
  }

  private outputStopped(): boolean {
    return (poll(this.pty.slave, POLLOUT) & POLLOUT) === 0;
  }

  private unread(): number {
    ioctl(this.pty.slave, FIONREAD, count);
    return count[0]!;
  }

  /** Waits until FIONREAD has risen by the piece's length. Returns false if it does not, as when the program reads ahead. */
  private confirmByCount(piece: Bytes): boolean {
    write(this.pty.master, toBuffer(piece), piece.length);
    // A poll says that nothing is readable only after the kernel's thread has run.
    return spinUntil(
      () => !poll(this.pty.slave, POLLIN) || this.unread() >= this.held + piece.length,
      COUNT_TIMEOUT_MS,
    );
  }

  /** A piece that is already `written` may still be on its way, so the marker avoids its bytes too. */
  private confirmByMarker(piece: Bytes, flow: number, modes: Termios, written = false) {
    const taken = toBuffer(piece);
    const marker = MARKERS.find((byte) => !taken.includes(byte) && !taken.includes(byte | 0x80))!;
    const bytes = toBuffer((written ? '' : piece) + String.fromCharCode(marker));
    const marking = copyTermios(modes);
    marking.iflag |= INPUT.ixon;
    marking.cc[CONTROL.start] = flow;
    marking.cc[CONTROL.stop] = marker;

    setTermios(this.pty.master, marking);
    write(this.pty.master, bytes, bytes.length);
    if (!spinUntil(() => this.outputStopped(), MARKER_TIMEOUT_MS)) {
      throw new ProgramError(causeOf('changedModes'));
    }
    setTermios(this.pty.master, modes);
    this.resumeOutput();
  }

  /** Reads the kernel's echo. An empty write releases the echo that the marker held back. */
  private takeEcho() {
    write(this.pty.slave, Buffer.alloc(1), 0);
    if (this.showsEcho) this.takeOutput();
    else this.pty.drain();
    this.echoCount++;
  }
}

function spinUntil(done: () => boolean, ms: number): boolean {
  for (const deadline = performance.now() + ms; !done(); yieldProcessor()) {
    if (performance.now() > deadline) return done();
  }
  return true;
}

/** A piece ends after a flow control or signal character, and never with an LNEXT that quotes what follows. */
function nextPiece(bytes: Bytes, most: number, { iflag, lflag, cc }: Termios): Piece {
  const quoting = (lflag & LOCAL.icanon) !== 0 && (lflag & LOCAL.iexten) !== 0;
  const end = Math.min(most, bytes.length);
  for (let i = 0; i < end; i++) {
    const byte = bytes.charCodeAt(i) & (iflag & INPUT.istrip ? 0x7f : 0xff);
    if (byte === DISABLED) continue;
    if (iflag & INPUT.ixon && (byte === cc[CONTROL.start] || byte === cc[CONTROL.stop])) {
      return { length: i + 1, flow: byte, maySignal: false };
    }
    if (
      lflag & LOCAL.isig &&
      (byte === cc[CONTROL.intr] || byte === cc[CONTROL.quit] || byte === cc[CONTROL.susp])
    ) {
      return { length: i + 1, flow: DISABLED, maySignal: true };
    }
    if (quoting && byte === cc[CONTROL.lnext] && ++i === end)
      return { length: end - 1, flow: DISABLED, maySignal: false };
  }
  return { length: end, flow: DISABLED, maySignal: false };
}
