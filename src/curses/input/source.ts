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

  /** True if there is input, or an end of it, within `ms`. A negative time is for ever. */
  *arrives(ms: number): Reading<boolean> {
    if (this.device.isReadable()) return true;
    if (ms === 0) return false;
    const outcome = yield ms < 0 ? Infinity : ms;
    this.interrupted ||= outcome === 'interrupted';
    return outcome === 'input';
  }

  byteIfThere(): number {
    return this.device.readByte();
  }

  /** ERR at the end of input, or after a signal. */
  *byte(): Reading<number> {
    for (;;) {
      const byte = this.device.readByte();
      if (byte !== NOTHING_YET) return byte;
      if (!(yield* this.arrives(Infinity))) return ERR;
    }
  }
}
