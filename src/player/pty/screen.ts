// What an xterm would show after a program's output.
import type { Terminal } from '@xterm/headless';
import { createRequire } from 'node:module';
import { type Bytes, toBuffer, utf8 } from '../../script/bytes.js';
import { formatRows } from '../../script/results.js';
import type { Locale } from '../../terminal/locale.js';
import { localeFrom } from '../../terminal/system/locale.js';
import type { Size } from '../../terminal/termios.js';

/** Most scenarios draw the same few things, and rendering costs more than playing them. */
const remembered = new Map<string, string>();
const MOST_REMEMBERED = 500;
const LONGEST_REMEMBERED = 2000;

/** Device attributes, status and cursor reports, the size in characters, and the state of a mode or setting. */
const QUERY = /\x1b(?:\[(?:>?0?c|\??[56]n|18t|\??\d+\$p)|P\$q)/g;

const idle: Terminal[] = [];

function emulator(): Terminal {
  const xterm = createRequire(import.meta.url)('@xterm/headless') as typeof import('@xterm/headless');
  const terminal = new xterm.Terminal({
    scrollback: 0,
    allowProposedApi: true,
    logLevel: 'off',
    windowOptions: { getWinSizeChars: true },
  });
  // The emulator must agree with the program about widths, or equal screens could be drawn apart.
  const locale = localeFrom({ LC_ALL: 'C.UTF-8' });
  const wcwidth = (character: number) => Math.abs(locale.width(character)) as 0 | 1 | 2;
  terminal.unicode.register({
    version: 'libc',
    wcwidth,
    // The answer is the width, shifted left, with the lowest bit set if the character joins the one before.
    charProperties(character, preceding) {
      const joins = wcwidth(character) === 0 && preceding >> 1 !== 0;
      return joins ? preceding | 1 : wcwidth(character) << 1;
    },
  });
  terminal.unicode.activeVersion = 'libc';
  return terminal;
}

function feed(terminal: Terminal, output: Bytes): Promise<void> {
  // After user input xterm.js parses at once, and not on a timer.
  terminal.input('');
  return new Promise((resolve) => terminal.write(toBuffer(output), resolve));
}

/** The emulator knows only UTF-8. What is no character in the locale is left as it is. */
function asUtf8(output: Bytes, locale: Locale): Bytes {
  if (locale.isPlain || locale.isUtf8) return output;
  const bytes = [...toBuffer(output)];
  let converted = '';
  for (let at = 0; at < bytes.length;) {
    const { character, length } = locale.decode(bytes.slice(at, at + 4));
    converted += length > 0 ? utf8(String.fromCodePoint(character)) : output.charAt(at);
    at += Math.max(length, 1);
  }
  return converted;
}

export class Screen {
  private readonly history: { size: Size; output: Bytes }[] = [];
  private answered = { queries: 0, replies: 0 };

  constructor(
    size: Size,
    private readonly locale: Locale,
  ) {
    this.resize(size);
  }

  resize({ rows, columns }: Size): void {
    this.history.push({ size: { rows, columns }, output: '' });
  }

  write(bytes: Bytes): void {
    this.history.at(-1)!.output += bytes;
  }

  /** Returns the function that describes the screen as it is now. */
  snapshot(): () => Promise<string> {
    const history = this.history.map((part) => ({ ...part }));
    return async () => {
      const key = JSON.stringify([this.locale.name, history]);
      const description = remembered.get(key) ?? (await this.render(history));
      if (remembered.size >= MOST_REMEMBERED) remembered.clear();
      if (key.length <= LONGEST_REMEMBERED) remembered.set(key, description);
      return description;
    };
  }

  /** What an xterm would answer to the questions that have come since the last time. */
  async replies(): Promise<Bytes> {
    const queries = this.history.reduce((sum, { output }) => sum + (output.match(QUERY)?.length ?? 0), 0);
    if (queries === this.answered.queries) return '';
    const replies: string[] = [];
    await this.render(this.history, (reply) => reply && replies.push(reply));
    const fresh = replies.slice(this.answered.replies).join('');
    this.answered = { queries, replies: replies.length };
    return fresh;
  }

  private async render(history: Screen['history'], onReply?: (reply: string) => void): Promise<string> {
    const terminal = idle.pop() ?? emulator();
    const listener = onReply && terminal.onData(onReply);
    for (const [i, { size, output }] of history.entries()) {
      terminal.resize(size.columns, size.rows);
      if (i === 0) terminal.reset();
      // CAN ends any unfinished sequence.
      await feed(terminal, `\x18${asUtf8(output, this.locale)}`);
      // xterm.js holds a cursor that is about to wrap one column past the edge.
      if (terminal.buffer.active.cursorX === size.columns) await feed(terminal, `\x18\x1b[${size.columns}G`);
    }
    const buffer = terminal.buffer.active;
    const rows = Array.from({ length: terminal.rows }, (_, y) =>
      utf8(buffer.getLine(buffer.baseY + y)?.translateToString(true, 0, terminal.cols) ?? ''),
    );
    const cursor = `${buffer.cursorY}, ${buffer.cursorX}`;
    listener?.dispose();
    idle.push(terminal);
    return `cursor at ${cursor}, ${formatRows(rows)}`;
  }
}
