// A subject's end of the socket.
import { connect } from 'node:net';
import { LineSplitter, SOCKET_VARIABLE } from '../../engine/wire.js';
import { LIMITS } from '../../files/limits.js';

export class Connection {
  private readonly socket;
  private readonly lines: string[] = [];
  private held = '';
  private waiting: ((line: string) => void) | undefined;

  constructor() {
    const path = process.env[SOCKET_VARIABLE];
    if (!path)
      throw new Error(
        `${SOCKET_VARIABLE} is not set; name this program in "curses-conformance run --subject"`,
      );
    const splitter = new LineSplitter(LIMITS.protocolLine);
    this.socket = connect(path).on('close', () => process.exit(0));
    this.socket.on('error', () => this.socket.destroy());
    this.socket.on('data', (chunk: Buffer) => {
      this.lines.push(...splitter.push(chunk.toString('latin1')));
      const { waiting } = this;
      if (!waiting || this.lines.length === 0) return;
      this.waiting = undefined;
      waiting(this.lines.shift()!);
    });
  }

  send(line: string): void {
    this.hold(line);
    this.sendHeld();
  }

  sendHeld(): void {
    if (this.held) this.socket.write(this.held);
    this.held = '';
  }

  /** Buffers a line, to be sent with the next. */
  hold(line: string): void {
    this.held += `${line}\n`;
  }

  next(): string | Promise<string> {
    return this.lines.shift() ?? new Promise((resolve) => (this.waiting = resolve));
  }
}
