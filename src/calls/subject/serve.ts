// Speaks the subject protocol on behalf of a JavaScript object.
import { writeSync } from 'node:fs';
import { decodeBytes, fieldsOf, MARK, wordsOf } from '../../engine/wire.js';
import { unknown } from '../../files/errors.js';
import { toText } from '../../scenario/bytes.js';
import { HANDLED_SIGNALS } from '../../scenario/events.js';
import { FUNCTIONS, signatureOf } from '../../scenario/functions.js';
import { unhandledSignals, type Start as Way } from '../../scenario/script.js';
import { getTermios } from '../../terminal/system/termios.js';
import { encodeDeclaration } from '../protocol/declaration.js';
import { attach } from './attach.js';
import { Connection } from './connection.js';
import { Interpreter } from './interpreter.js';
import type { Port, Start, VirtualClock } from './port.js';
import { letSignalsThrough, waitForOtherThreads } from './signals.js';

/** Unwinds a call that was still waiting when its scenario ended. */
const SCENARIO_ENDED = new Error('the scenario has ended');

const pairs = (numbers: Port['keys'] = {}) =>
  Object.entries(numbers).map(([name, number]) => `${name}=${number}`);

function termiosField(): string {
  const modes = getTermios(1);
  if (!modes) return '';
  return ` termios=${modes.iflag},${modes.oflag},${modes.lflag},x${Buffer.from(modes.cc).toString('hex')}`;
}

class Server<Window> {
  private readonly connection = new Connection();
  private readonly signals = new Set<string>();
  private readonly note = (signal: string) => void this.signals.add(signal);
  private readonly env = { ...process.env };
  private now = 0;
  private isJob = false;
  /** Whether a call has waited since the batch began. */
  private hasWaited = false;

  constructor(private readonly port: Port<Window>) {}

  async run(): Promise<void> {
    const { port } = this;
    for (const signal of HANDLED_SIGNALS) process.on(signal, this.note);
    const declaration = {
      name: port.name ?? '',
      calls: Object.keys(port.calls),
      hides: [...(port.hides ?? [])],
      observes: [...(port.observes ?? []), ...(['cursor', 'text'] as const).filter((method) => port[method])],
      clocks: port.virtualClock ? ['virtual', 'real'] : ['real'],
      features: [
        'sync',
        ...(port.end ? ['reuse'] : []),
        ...(port.batches ? ['batch', 'long-batch'] : []),
        ...(port.normalKeypad ? ['normal-keypad'] : []),
      ],
      dialects: [...(port.dialects ?? [])],
      starts: [...(port.starts ?? [])],
      keys: pairs(port.keys),
      buttons: pairs(port.buttons),
      terminfo: port.terminfo ?? 'compiled',
    };
    this.connection.send(encodeDeclaration(declaration).join('\n'));

    for (;;) {
      await this.playScenario().catch((error: unknown) => {
        if (error !== SCENARIO_ENDED) throw error;
      });
      if (!port.end) {
        this.connection.sendHeld();
        process.exit(0);
      }
      await port.end();
      this.connection.send('ended');
    }
  }

  /** The next request, after handling the lines that may come at any time. */
  private async request(): Promise<string> {
    for (;;) {
      const line = await this.connection.next();
      if (line === 'end') throw SCENARIO_ENDED;
      if (line.startsWith('pass ')) this.now += Number(line.slice(5));
      else if (line !== 'sync') return line;
      else {
        waitForOtherThreads();
        await letSignalsThrough();
        // A signal handler may delay the job's stop until the next turn of the event loop.
        if (this.isJob) await letSignalsThrough();
        this.connection.send('synced');
      }
    }
  }

  private async playScenario(): Promise<never> {
    const env = { ...this.env };
    let interpreter: Interpreter<Window> | undefined;
    // The whole batch is read first, as a `wake` line may follow it.
    const batch: string[] = [];
    const answer = (line: string) => this.connection[batch.length > 0 ? 'hold' : 'send'](line);
    for (;;) {
      const line = batch.shift() ?? (await this.request());
      const [head, ...words] = wordsOf(line);
      if (head === 'tty') attach(words[0]!);
      else if (head === 'env') env[words[0]!] = toText(decodeBytes(words[1]!));
      else if (head === 'batch') {
        while (batch.length < Number(words[0])) batch.push(await this.connection.next());
        this.hasWaited = false;
      } else if (head === 'end') throw SCENARIO_ENDED;
      else if (head === 'mark' && !this.hasWaited) writeSync(1, MARK);
      else if (head === 'mark') {
        batch.length = 0;
        this.connection.sendHeld();
      } else if (head === 'look') answer(interpreter!.look(words));
      else if (head === 'start') {
        interpreter = new Interpreter(this.port, await this.start(fieldsOf(line, 'start'), env));
        answer('started');
      } else if (head === 'call') {
        const returned = await interpreter!.call(words);
        const signals = this.signals.size > 0 ? ` signals=${[...this.signals].join(',')}` : '';
        answer(returned + signals + (batch.length > 0 ? termiosField() : ''));
        this.signals.clear();
      }
    }
  }

  private async start(fields: Map<string, string>, env: Start['env']): Promise<Window> {
    // The last scenario's terminal sent SIGHUP as it closed.
    await letSignalsThrough();
    this.signals.clear();
    this.now = 0;
    const clock: VirtualClock = {
      now: () => this.now,
      wait: async (ms) => {
        this.hasWaited = true;
        this.connection.send(`wait ${ms < Infinity ? Math.ceil(ms) : 'forever'}`);
        const elapsed = Number(wordsOf(await this.request())[1]);
        this.now += elapsed;
        return elapsed;
      },
    };
    const starts = fields.get('with')?.split(',') ?? [];
    this.isJob = starts.includes('job');
    if (this.isJob) process.off('SIGTSTP', this.note);
    for (const signal of unhandledSignals({ starts: starts as Way[] })) process.off(signal, this.note);
    process.off('SIGWINCH', this.note);
    if (starts.includes('winch')) process.on('SIGWINCH', this.note);
    for (const call of fields.get('before')?.split(',') ?? []) {
      const [name = '', ...words] = call.split(':');
      const args = words.map((word, i) =>
        signatureOf(name).args[i] === 'boolean' ? word !== '0' : Number(word),
      );
      await this.port.calls[name]!(...(args as never[]));
    }
    const [ncursesPatch, dialect = 'ncurses'] = [Number(fields.get('ncurses')), fields.get('dialect')];
    return this.port.start({
      clock: fields.get('clock') === 'virtual' ? clock : undefined,
      env,
      ncursesPatch,
      dialect,
      starts,
    });
  }
}

/** Serves the port until the player closes the connection, and then exits. */
export async function serve<Window>(port: Port<Window>): Promise<void> {
  const stranger = Object.keys(port.calls).find((name) => !FUNCTIONS.has(name));
  if (stranger) throw unknown('function', stranger, FUNCTIONS.keys());
  await new Server(port).run();
}
