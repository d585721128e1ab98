// The side channel to one program: a socket for calls, and one for a preloaded clock.
import { createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { LineSplitter, ProtocolError } from '../protocol/words.js';
import { LIMITS } from '../script/limits.js';
import { scratchFolder } from './scratch.js';

export interface Message {
  line: string;
  /** Where an answer goes. */
  from: Socket;
}

/** The player asks one thing at a time, so only a handshake puts several lines in the queue. */
const MOST_QUEUED = 1000;

let linkCount = 0;

export class Link {
  readonly callsPath = join(scratchFolder(), `calls-${++linkCount}`);
  readonly clockPath = join(scratchFolder(), `clock-${linkCount}`);
  readonly clocks = new Set<Socket>();
  calls: Socket | undefined;
  /** The program has closed its end. */
  closed = false;

  private readonly servers: Server[];
  private readonly queue: Message[] = [];
  private error: Error | undefined;
  private wake: (() => void) | undefined;

  constructor() {
    this.servers = [
      this.listen(this.callsPath, (socket) => {
        if (this.calls) return void socket.destroy();
        this.calls = socket.on('close', () => {
          this.closed = true;
          this.notify();
        });
      }),
      this.listen(this.clockPath, (socket) =>
        this.clocks.add(socket.on('close', () => this.clocks.delete(socket))),
      ),
    ];
  }

  send(line: string): void {
    this.calls?.write(`${line}\n`);
  }

  take(): Message | undefined {
    if (this.queue.length === 0 && this.error) throw this.error;
    return this.queue.shift();
  }

  /** Resolves when there may be something to take, or after `ms`. */
  activity(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  notify(): void {
    this.wake?.();
    this.wake = undefined;
  }

  close(): void {
    for (const socket of [this.calls, ...this.clocks]) socket?.destroy();
    for (const server of this.servers) server.close();
  }

  private listen(path: string, accept: (socket: Socket) => void): Server {
    const server = createServer((socket) => {
      const splitter = new LineSplitter(LIMITS.protocolLine);
      socket.unref().on('error', () => socket.destroy());
      socket.on('data', (chunk: Buffer) => {
        try {
          for (const line of splitter.push(chunk.toString('latin1'))) {
            if (this.queue.push({ line, from: socket }) > MOST_QUEUED)
              throw new ProtocolError('it floods the socket');
          }
        } catch (error) {
          this.error = error as Error;
          socket.pause();
        }
        this.notify();
      });
      accept(socket);
    });
    return server
      .on('error', (error) => (this.error = error))
      .listen({ path, exclusive: true })
      .unref();
  }
}
