// Cuts a program's output into text, control characters and escape sequences, as ECMA-48 defines them.
import type { Bytes } from '../../scenario/bytes.js';

export interface Receiver {
  /** A run of bytes with no control character. It may end in the middle of a character. */
  text(bytes: Bytes): void;
  control(character: Bytes): void;
  /** `body` is what follows ESC, as in `(B`. */
  escape(body: Bytes): void;
  /** `body` is what follows ESC [, as in `?25h`. */
  controlSequence(body: Bytes): void;
  /** `opener` is `]` for an operating system command, `P` for a device control string, or one of `X^_`. */
  string(opener: Bytes, body: Bytes, terminator: Bytes): void;
  /** A sequence that ended before it was complete, and so had no effect. */
  broken(bytes: Bytes): void;
}

const [BEL, ESC, CAN, SUB, DEL] = ['\x07', '\x1b', '\x18', '\x1a', '\x7f'];
const TEXT = /[^\0-\x1f\x7f]+/y;
const STRING_TEXT = /[^\x07\x18\x1a\x1b]+/y;

export class Parser {
  private state: 'text' | 'escape' | 'controlSequence' | 'string' | 'stringEnd' = 'text';
  /** The sequence's first byte after ESC, if it is a control sequence or a string, and the bytes after that. */
  private opener: Bytes = '';
  private body: Bytes = '';

  constructor(private readonly receiver: Receiver) {}

  /** The start of a sequence whose end has not come. */
  get unfinished(): Bytes {
    return this.state === 'text' ? '' : ESC + this.opener + this.body;
  }

  write(bytes: Bytes): void {
    for (let at = 0; at < bytes.length;) {
      const pattern = this.state === 'text' ? TEXT : this.state === 'string' ? STRING_TEXT : undefined;
      if (pattern) pattern.lastIndex = at;
      const run = pattern?.exec(bytes)?.[0];
      if (!run) this.take(bytes[at]!);
      else if (pattern === TEXT) this.receiver.text(run);
      else this.body += run;
      at += run?.length ?? 1;
    }
  }

  private take(byte: Bytes) {
    const { state, receiver } = this;
    if (state === 'stringEnd') {
      if (byte === '\\') return receiver.string(this.opener, this.end(), `${ESC}\\`);
      this.abandon('escape');
      this.take(byte);
    } else if (byte === ESC && state === 'string') this.state = 'stringEnd';
    else if (byte === ESC) this.abandon('escape');
    else if (byte === CAN || byte === SUB) this.abandon('text');
    else if (state === 'string' && this.opener === ']') receiver.string(']', this.end(), BEL);
    else if (state === 'string') this.body += byte;
    else if (byte < ' ') receiver.control(byte);
    else if (byte === DEL) return;
    else if (state === 'escape' && this.body === '' && '[]PX^_'.includes(byte)) {
      this.opener = byte;
      this.state = byte === '[' ? 'controlSequence' : 'string';
    } else if (state === 'escape' && byte >= '0') receiver.escape(this.end() + byte);
    else if (byte >= '@') receiver.controlSequence(this.end() + byte);
    else this.body += byte;
  }

  private end(): Bytes {
    const { body } = this;
    [this.state, this.opener, this.body] = ['text', '', ''];
    return body;
  }

  private abandon(next: 'text' | 'escape') {
    if (this.opener || this.body) this.receiver.broken(this.unfinished);
    this.end();
    this.state = next;
  }
}
