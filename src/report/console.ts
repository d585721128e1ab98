// Prints a run's output and progress: an updating count on a terminal, plain lines anywhere else.
import { styleText } from 'node:util';
import type { Result } from '../run/verdict/result.js';
import { printable } from '../scenario/bytes.js';
import type { Report } from './report.js';
import { describeResult } from './result-text.js';
import { withoutRunnerCommands } from './runner-commands.js';
import { placeOfResult, titleOfResult } from './view.js';

const REDRAW_MS = 100;
const PLAIN_LINE_MS = 5000;

export class Console {
  private readonly live: boolean;
  private readonly coloured: boolean;
  private lastProgress = performance.now();
  private progressShown = false;
  /** The gap between progress lines in a log doubles each time, so that a long run has few. */
  private plainGap = PLAIN_LINE_MS;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, 'write' | 'isTTY'> = process.stdout,
    private readonly env: NodeJS.ProcessEnv = process.env,
  ) {
    const terminal = Boolean(stream.isTTY) && env.TERM !== 'dumb';
    this.live = terminal && !env.CI;
    this.coloured = terminal && !env.NO_COLOR;
  }

  /** Prints a line, with control characters escaped. */
  line(text = '', colour?: 'red' | 'green' | 'dim'): void {
    const plain = text.split('\n').map(printable).join('\n');
    const safe = withoutRunnerCommands(plain, this.env);
    const painted = colour && this.coloured ? styleText(colour, safe, { validateStream: false }) : safe;
    this.stream.write(`${this.progressShown ? '\r\x1b[K' : ''}${painted}\n`);
    this.progressShown = false;
  }

  /** The first column is aligned to the left, and the others to the right. */
  table(rows: (string | number)[][]): void {
    const widths = (rows[0] ?? []).map((_, i) => Math.max(...rows.map((row) => String(row[i]).length)));
    for (const row of rows)
      this.line(
        row
          .map((cell, i) => String(cell)[i === 0 ? 'padEnd' : 'padStart'](widths[i]!))
          .join('  ')
          .trimEnd(),
      );
  }

  progress(done: number, total: number, failed: number): void {
    this.status(`${done} of ${total} done, ${failed} failing`);
  }

  /** Shows how far the work has come, if that was not shown just now. */
  status(text: string): void {
    if (performance.now() - this.lastProgress < (this.live ? REDRAW_MS : this.plainGap)) return;
    this.lastProgress = performance.now();
    this.plainGap *= 2;
    if (!this.live) return this.line(text);
    this.stream.write(`\r\x1b[K${text}`);
    this.progressShown = true;
  }

  /** A line for GitHub's runner, which the caller has escaped. */
  command(text: string): void {
    this.stream.write(`${text}\n`);
  }

  failure(result: Result): void {
    this.line(printable(`FAILED ${titleOfResult(result)}`), 'red');
    this.line(printable(`  ${placeOfResult(result)}`), 'dim');
    this.line(`${describeResult(result).replace(/^(?=.)/gm, '  ')}\n`);
  }

  totals({ passed, failed, skipped }: Report['totals']): void {
    this.line(
      `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`,
      failed > 0 ? 'red' : 'green',
    );
  }
}
