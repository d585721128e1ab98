// Answers one scenario's `call` and `look` requests from a port.
import { decodeBytes, encodeBytes } from '../../engine/wire.js';
import { toBuffer, utf8 } from '../../scenario/bytes.js';
import { type ArgumentKind, signatureOf } from '../../scenario/functions.js';
import { ERR, OK } from '../../terminal/keys.js';
import type { Answer, Port } from './port.js';

function encodeAnswer(answer: Answer): string {
  if (typeof answer !== 'object') return `value=${Number(answer ?? OK)}`;
  const { value, stored, errno } = answer;
  const words = [`value=${value}`];
  if (typeof stored === 'string') words.push(`stored=${encodeBytes(utf8(stored))}`);
  else if (stored instanceof Uint8Array) words.push(`stored=x${Buffer.from(stored).toString('hex')}`);
  else if (stored !== undefined) words.push(`stored=${String(stored)}`);
  if (errno && value === ERR) words.push(`errno=${errno}`);
  return words.join(' ');
}

export class Interpreter<Window> {
  private readonly windows = new Map<string, Window | null>();

  constructor(
    private readonly port: Port<Window>,
    private readonly stdscr: Window,
  ) {
    this.windows.set('0', stdscr);
  }

  async call([name = '', ...words]: string[]): Promise<string> {
    const { args: kinds, createsWindow } = signatureOf(name);
    const args = kinds.map((kind, i) => this.decode(words[i + Number(createsWindow ?? 0)] ?? '', kind));
    let answer = await this.port.calls[name]!(...(args as never[]));
    if (createsWindow) {
      this.windows.set(words[0]!, answer as Window | null);
      answer = answer ? OK : ERR;
    }
    if (name === 'delwin' && (answer ?? OK) === OK) this.windows.set(words[0]!, null);
    const named = createsWindow || kinds[0] === 'window' ? this.windows.get(words[0]!) : undefined;
    return `return ${encodeAnswer(answer as Answer)}${this.cursor(named ?? this.stdscr)}`;
  }

  look([number = '']: string[]): string {
    const window = this.windows.get(number);
    if (window === null || (window === undefined && number !== '0')) return 'window null=1';
    const rows = this.port
      .text?.(window as Window)
      .map((row) => (typeof row === 'string' ? utf8(row) : Buffer.from(row).toString('latin1')))
      .map((row) => (/^ *$/.test(row) ? 'x' : encodeBytes(row)));
    return `window${this.cursor(window as Window)}${rows ? ` text=${rows.join(',')}` : ''}`;
  }

  private cursor(window: Window): string {
    return this.port.cursor ? ` cursor=${this.port.cursor(window).join(',')}` : '';
  }

  private decode(word: string, kind: ArgumentKind): unknown {
    if (kind === 'window') return word === '0' ? this.stdscr : (this.windows.get(word) ?? null);
    if (kind === 'string' || kind === 'string or NULL')
      return word === 'NULL' ? null : toBuffer(decodeBytes(word));
    return kind === 'boolean' ? word !== '0' : Number(word);
  }
}
