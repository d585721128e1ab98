// Bytes from the terminal, and waiting for them.
import { ERR } from '../../terminal/keys.js';
import { type Device, NOTHING_YET, type Reading } from '../ports.js';

export class Source {
  /**
   * C's `errno == EINTR`. A signal that cuts a wait short sets it. What overwrites errno in ncurses clears it:
   * decoding a wide character, echoing a broken one, measuring the terminal, and failing to set its modes.
   */
  interrupted = false;

  constructor(private readonly device: Device) {}

  /** Whether the wait under way is a plain read, which goes on after a stop. A wait with a timer does not. */
  restarts = false;

  /** True if input, or the end of input, arrives within `ms`. A negative time waits for ever. */
  *arrives(ms: number): Reading<boolean> {
    if (this.device.isReadable()) return !this.device.isDrained();
    if (ms === 0) return false;
    const outcome = yield ms < 0 ? Infinity : ms;
    this.interrupted ||= outcome === 'interrupted';
    return outcome === 'input';
  }

  byteIfThere(): number {
    return this.device.readByte();
  }

  /** Reads a byte. Returns ERR at the end of input, or after a signal. */
  *byte(): Reading<number> {
    for (;;) {
      const byte = this.device.readByte();
      if (byte !== NOTHING_YET) return byte;
      this.restarts = true;
      const arrived = yield* this.arrives(Infinity);
      this.restarts = false;
      if (!arrived) return ERR;
    }
  }
}
