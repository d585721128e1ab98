// The player's side of the supervisor, whose commands oracle/supervisor/main.c lists.
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { causeOf, ProgramError } from '../../scenario/failure.js';
import { Pty } from '../pty/pty.js';
import { LineSplitter, SOCKET_VARIABLE } from '../wire.js';
import type { Host, Launch } from './host.js';
import { exitFrom, Inbox } from './inbox.js';
import { exitAtSignals } from './processes.js';
import { dropRightToSetClock } from './real-clock-guard.js';
import { scratchFolder } from './scratch.js';

export interface RunResult {
  outcome: 'answered' | 'held' | 'quiet';
  fired: number;
  /** The next deadline, or Infinity. */
  next: number;
  /** The length of the next deadline's wait, if that is a plain sleep that has just begun. */
  nap: number | undefined;
}

/** What ends a run before its limit, besides the program's exit: a line on its socket, the socket's close, or nothing. */
export type Until = 'line' | 'close' | 'nothing';

const KILL_TIMEOUT_MS = 1000;

let count = 0;

/** One process, which starts one program after another. When it ends, the kernel kills the program. */
export class Supervisor {
  readonly socketPath = join(scratchFolder(), `supervised-${++count}`);
  onLine: ((word: string, rest: string) => void) | undefined;

  private child: ChildProcessByStdio<Writable, Readable, null> | undefined;
  private gone: Promise<unknown> = Promise.resolve();
  private unsent = '';

  constructor(private readonly path: string) {}

  /** Commands of one turn of the event loop travel together. */
  command(line: string): void {
    const { stdin } = (this.child ??= this.start());
    if (!this.unsent) {
      process.nextTick(() => {
        stdin.write(this.unsent);
        this.unsent = '';
      });
    }
    this.unsent += `${line}\n`;
  }

  async stop(): Promise<void> {
    this.onLine = undefined;
    this.child?.ref();
    this.child?.kill('SIGKILL');
    this.child = undefined;
    await this.gone;
  }

  private start() {
    exitAtSignals();
    dropRightToSetClock();
    // The supervisor gets its own session, so that Ctrl-C or Ctrl-Z at the harness does not reach it.
    const child = spawn(this.path, [], { stdio: ['pipe', 'pipe', 'ignore'], detached: true });
    const splitter = new LineSplitter(Infinity);
    child.stdin.on('error', () => {});
    child.stdout.on('data', (chunk: Buffer) => {
      for (const line of splitter.push(chunk.toString('latin1'))) {
        const space = line.indexOf(' ') + 1 || line.length + 1;
        if (this.child === child) this.onLine?.(line.slice(0, space - 1), line.slice(space));
      }
    });
    this.gone = new Promise((resolve) => child.on('error', resolve).on('exit', resolve));
    void new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('close', (status, signal) => resolve(`it ended with ${signal ?? `status ${status}`}`));
    }).then((cause) => {
      if (this.child !== child) return;
      this.child = undefined;
      this.onLine?.('failed', cause);
    });
    for (const handle of [child, child.stdin as Socket, child.stdout as Socket]) handle.unref();
    return child;
  }
}

/** A program under the supervisor. */
export class SupervisedHost implements Host {
  readonly inbox = new Inbox();
  readonly pty: Pty;
  /** The program's time, in milliseconds since it started. */
  now = 0;
  /** The answer to the last `run`, once it has come. */
  result: RunResult | undefined;

  private readonly take = this.inbox.connection((line) => this.send(line));
  /** A `run` has been sent, and not yet answered. */
  private owed = false;
  private killed = false;

  constructor(
    private readonly supervisor: Supervisor,
    { command, env, size }: Launch,
    /** For a program that speaks no protocol. With a time, its clock starts there and its random bytes are fixed. */
    standalone?: { time: number | undefined; isFormat2?: boolean | undefined },
  ) {
    this.pty = Pty.open(size);
    const { socketPath } = supervisor;
    const pairs = Object.entries({ ...env, [SOCKET_VARIABLE]: socketPath }).map((pair) => pair.join('='));
    const words = [socketPath, this.pty.path, command, ...pairs];
    supervisor.onLine = (word, rest) => this.hear(word, rest);
    supervisor.command(
      `standalone ${Number(standalone !== undefined)} ${standalone?.time ?? -1} ${Number(standalone?.isFormat2 ?? false)}`,
    );
    supervisor.command(`spawn ${words.map((word) => Buffer.from(word).toString('hex')).join(' ')}`);
  }

  send(text: string): void {
    for (const line of text.split('\n')) {
      if (line.startsWith('tty ')) this.supervisor.command(line);
      this.supervisor.command(`send ${line}`);
    }
  }

  run(limit: number, timers: number, until: Until): void {
    const lines = { line: this.inbox.count, close: -1, nothing: -2 }[until];
    this.result = undefined;
    this.owed = true;
    this.supervisor.command(`run ${limit < Infinity ? limit : -1} ${timers} ${lines}`);
  }

  hangUp(): void {
    this.supervisor.command('close');
  }

  async kill(): Promise<void> {
    // A supervisor that is in the middle of a run takes no command.
    if (this.owed || this.inbox.error) return this.supervisor.stop();
    this.supervisor.command('kill');
    for (const deadline = performance.now() + KILL_TIMEOUT_MS; !this.killed;) {
      if (performance.now() > deadline || this.inbox.error) return this.supervisor.stop();
      await this.inbox.activity(KILL_TIMEOUT_MS);
    }
  }

  private hear(word: string, rest: string) {
    const { inbox } = this;
    if (word === 'line' || word === 'part') return this.take(word === 'line' ? `${rest}\n` : rest);
    const [first = 0, second = 0, next = 0, nap = 0] = rest.split(' ').map(Number);
    if (word === 'answered' || word === 'held' || word === 'quiet') {
      this.now = first;
      this.owed = false;
      this.result = {
        outcome: word,
        fired: second,
        next: next < 0 ? Infinity : next,
        nap: nap < 0 ? undefined : nap,
      };
    } else if (word === 'connected') inbox.connected = true;
    else if (word === 'closed') inbox.closed = true;
    else if (word === 'exit') inbox.noteExit(first, second);
    else if (word === 'relayed') inbox.relayedExit = exitFrom(0, first);
    else if (word === 'crashed')
      inbox.crashes.push({ signal: exitFrom(0, first).signal!, name: rest.replace(/^\d+ /, '') });
    else if (word === 'left') inbox.notes.leftRunning = first;
    else if (word === 'differs') inbox.noteDeviation(rest);
    else if (word === 'crowded') inbox.error ??= new ProgramError(causeOf('crowded', first));
    else if (word === 'killed') this.killed = true;
    else
      inbox.error ??= new ProgramError(causeOf(word === 'unseen' ? 'pastSupervisor' : 'noSupervisor', rest));
    inbox.notify();
  }
}
