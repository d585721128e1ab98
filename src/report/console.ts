// Tells a person how a run goes: a moving count on a terminal, plain lines anywhere else.
import { printable } from '../script/bytes.js';
import type { Result } from '../verdict/result.js';
import { percentOf, type Report, type Score } from './report.js';
import { describeResult } from './result-text.js';

const COLOURS = { red: 31, green: 32, dim: 2 };
const REDRAW_MS = 100;
const PLAIN_LINE_MS = 5000;
/** Past this many scenarios skipped for one reason, they are counted and not named. */
const MOST_NAMED = 3;

export class Console {
  private readonly live: boolean;
  private readonly coloured: boolean;
  private lastProgress = performance.now();
  private progressShown = false;

  constructor(
    private readonly stream: Pick<NodeJS.WriteStream, 'write' | 'isTTY'> = process.stdout,
    env: NodeJS.ProcessEnv = process.env,
  ) {
    const terminal = Boolean(stream.isTTY) && env.TERM !== 'dumb';
    this.live = terminal && !env.CI;
    this.coloured = terminal && !env.NO_COLOR;
  }

  /** Whatever the text holds, it is printed as text. */
  line(text = '', colour?: keyof typeof COLOURS): void {
    const safe = text.split('\n').map(printable).join('\n');
    const painted = colour && this.coloured ? `\x1b[${COLOURS[colour]}m${safe}\x1b[0m` : safe;
    this.stream.write(`${this.progressShown ? '\r\x1b[K' : ''}${painted}\n`);
    this.progressShown = false;
  }

  progress(done: number, total: number, failed: number): void {
    if (performance.now() - this.lastProgress < (this.live ? REDRAW_MS : PLAIN_LINE_MS)) return;
    this.lastProgress = performance.now();
    const text = `${done} of ${total} done, ${failed} failing`;
    if (!this.live) return this.line(text);
    this.stream.write(`\r\x1b[K${text}`);
    this.progressShown = true;
  }

  failure(result: Result): void {
    this.line(printable(`FAILED ${result.id}`), 'red');
    this.line(printable(`  ${result.uri}:${result.stepLine ?? result.line}`), 'dim');
    this.line(`${describeResult(result).replace(/^(?=.)/gm, '  ')}\n`);
  }

  summary(report: Report, withScores: boolean): void {
    this.skips(report.results.filter(({ status }) => status === 'skipped'));
    if (withScores) {
      this.scores('topic', [...report.scores.topics, report.scores.overall]);
      this.scores('function', report.scores.functions);
    }
    const exact = report.results.filter(({ needsExactTime }) => needsExactTime).length;
    if (exact > 0)
      this.line(
        `--tolerance 0 would play ${exact} more scenario(s), and hold every time to the millisecond.`,
      );
    const escapes = report.results.flatMap(({ inRealTime }) => inRealTime ?? []);
    if (escapes.length > 0)
      this.line(
        `${escapes.length} scenario(s) were put to the real clock, as ${[...new Set(escapes)].join(', and ')}.`,
      );
    const manual = report.results.filter((result) => result.manual && result.outcome === 'match').length;
    if (manual > 0)
      this.line(`${manual} of the passing scenarios are taken from a manual; no oracle exists for them.`);
    if (report.uncompared.length > 0)
      this.line(`Not compared, as the subject does not declare them: ${report.uncompared.join(', ')}.`);
    this.line(
      `Outcomes: ${Object.entries(report.outcomes)
        .map(([outcome, count]) => `${count} ${outcome}`)
        .join(', ')}`,
    );
    this.totals(report.totals);
  }

  totals({ passed, failed, skipped }: Report['totals']): void {
    this.line(
      `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`,
      failed > 0 ? 'red' : 'green',
    );
  }

  private skips(results: Result[]) {
    const groups = new Map<string, string[]>();
    for (const { known, outcome, reason, id } of results) {
      const why = known === undefined ? `${outcome}: ${reason}` : 'known failure';
      if (!groups.has(why)) groups.set(why, []);
      groups.get(why)!.push(id);
    }
    for (const [why, ids] of groups) {
      this.line(`${why} (${ids.length})`);
      if (ids.length <= MOST_NAMED) for (const id of ids) this.line(printable(`  ${id}`), 'dim');
    }
  }

  private scores(title: string, scores: Score[]) {
    const width = Math.max(title.length, ...scores.map(({ name }) => name.length));
    const row = (name: string, ...cells: (string | number)[]) =>
      name.padEnd(width) + cells.map((cell) => String(cell).padStart(13)).join('');
    this.line(`\n${row(title, 'score', 'match', 'failed', 'unsupported')}`);
    for (const score of scores)
      this.line(row(score.name, percentOf(score), score.match, score.failed, score.unsupported));
  }
}
