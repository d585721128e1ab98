// A program that the player starts itself: a socket for calls, and one for a preloaded clock.
import { createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { utf8 } from '../../scenario/bytes.js';
import { Pty } from '../pty/pty.js';
import { CLOCK_VARIABLE, SOCKET_VARIABLE } from '../wire.js';
import type { Host, Launch } from './host.js';
import { Inbox } from './inbox.js';
import { adopt, terminate } from './processes.js';
import { scratchFolder } from './scratch.js';

let count = 0;

export class DirectHost implements Host {
  readonly inbox = new Inbox();
  readonly pty: Pty;
  readonly pid: number;
  /** The connections from the preloaded virtual clock. */
  readonly clocks = new Set<Socket>();

  private calls: Socket | undefined;
  private unsent = '';
  private readonly servers: Server[];
  private readonly exited: Promise<void>;

  constructor(
    { command, env, size }: Launch,
    virtual: boolean,
    readonly isPreloaded: boolean,
  ) {
    const { inbox } = this;
    const callsPath = join(scratchFolder(), `calls-${++count}`);
    const clockPath = join(scratchFolder(), `clock-${count}`);
    this.servers = [
      this.listen(callsPath, (socket) => {
        if (this.calls) return void socket.destroy();
        inbox.connected = true;
        this.calls = socket.on('close', () => {
          inbox.closed = true;
          inbox.notify();
        });
      }),
      this.listen(clockPath, (socket) =>
        this.clocks.add(socket.on('close', () => this.clocks.delete(socket))),
      ),
    ];

    const channels = { [SOCKET_VARIABLE]: callsPath, ...(virtual && { [CLOCK_VARIABLE]: clockPath }) };
    let resolveExit: () => void;
    this.exited = new Promise((resolve) => (resolveExit = resolve));
    const { pid, pty } = Pty.spawn(command, { ...env, ...channels }, size, (status, signal) => {
      inbox.noteExit(status, signal);
      resolveExit();
    });
    this.pid = pid;
    this.pty = pty;
    adopt(pid, utf8(`${SOCKET_VARIABLE}=${callsPath}\0`));
  }

  send(text: string): void {
    this.calls?.write(`${this.unsent}${text}\n`);
    this.unsent = '';
  }

  /** Buffers a line to be sent with the next, so as not to wake the program for it. */
  sendWithNext(line: string): void {
    this.unsent += `${line}\n`;
  }

  hangUp(): void {
    this.calls?.destroy();
  }

  kill(): Promise<void> {
    terminate(this.pid);
    for (const socket of [this.calls, ...this.clocks]) socket?.destroy();
    for (const server of this.servers) server.close();
    return this.exited;
  }

  private listen(path: string, accept: (socket: Socket) => void): Server {
    const server = createServer((socket) => {
      const take = this.inbox.connection((line) => socket.write(`${line}\n`));
      socket.unref().on('error', () => socket.destroy());
      socket.on('data', (chunk: Buffer) => {
        take(chunk.toString('latin1'));
        if (this.inbox.error) socket.pause();
      });
      accept(socket);
    });
    return server
      .on('error', (error) => (this.inbox.error = error))
      .listen({ path, exclusive: true })
      .unref();
  }
}
