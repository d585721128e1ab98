// Plays a run of output to the model or to a real xterm, and gives what each then shows and has answered.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shownCells } from '../../engine/screen/grid.js';
import { applySgr, PLAIN_PEN, styleOf, visibleCell } from '../../engine/screen/pen.js';
import { Screen } from '../../engine/screen/screen.js';
import { widthClassOf } from '../../engine/screen/widths.js';
import { type Bytes, quote, toBuffer } from '../../scenario/bytes.js';
import { type Cell, cellOf, textOfRow } from '../../scenario/picture.js';
import { localeFrom } from '../../terminal/system/locale.js';
import type { Size } from '../../terminal/termios.js';
import { until, withXterm, type Xterm } from '../terminals/real-xterm.js';
import type { Piece } from './generated-output.js';

export interface View {
  /** The lines that scrolled off, and then the screen's. */
  lines: string[];
  /** The screen's cells, row by row, with no text but a mark for any that is not blank. */
  styles: string[];
  replies: string;
}

/** Every run ends by asking for the cursor, the pen and the margins. */
const CLOSING_QUESTIONS = '\x1b[6n\x1b[?25$p\x1bP$qm\x1b\\\x1bP$qr\x1b\\\x1bP$qs\x1b\\';

/** xterm composes a letter and its accent, keeps two combining marks in a cell, and does not print those of an erased cell. */
const normalised = (line: string) =>
  line
    .normalize('NFD')
    .replace(/(?<=\p{M}{2}| )\p{M}+/gu, '')
    .trimEnd();

/** xterm 379 has no links. */
const withoutLink = ({ text, style }: Cell) =>
  visibleCell(cellOf(text, style.replace(/ ?link=\S*/, ''))).style;

export function viewOfModel(pieces: Piece[], size: Size): View & { cells: Cell[][] } {
  const screen = new Screen('xterm', size, localeFrom({ LC_ALL: 'C.UTF-8' }));
  for (const piece of [...pieces, CLOSING_QUESTIONS]) {
    if (typeof piece === 'string') screen.write(`${piece}\x1b[5n`);
    else screen.resize(piece);
  }
  const { grid } = screen;
  const lines = [...grid.scrolledOff, ...grid.lines].map((line) =>
    normalised(textOfRow(shownCells(line, grid.columns))),
  );
  const styles = screen.picture().rows.map((row) => row.map(withoutLink).join());
  return {
    lines,
    styles,
    replies: quote(screen.replies.replaceAll('\x1b[0n', '')),
    cells: screen.picture().rows,
  };
}

/** The screen is read by printing it, and the attributes of each cell by XTREPORTSGR. */
const RESOURCES = [
  'printerCommand: cat >>"$HOME/printed"',
  'printerFormFeed: true',
  'printAttributes: 0',
  'printerExtent: true',
  'allowWindowOps: true',
  'allowTcapOps: false',
  'saveLines: 10000',
  // By default xterm draws bold text in a brighter colour, and reports that one.
  'boldColors: false',
];

/** A full reset leaves the alternate screen's text, its saved cursor, and the named colours. */
const RESET =
  '\x18\x1bc\x1b[?47h\x1b[2J\x1b7\x1b[?47l\x1b7\x1b]110\x07\x1b]111\x07\x1b]112\x07\x1b[?1034h\x1b[?12l\x1b[2 q';

async function resize(xterm: Xterm, { rows, columns }: Size) {
  await xterm.tell(`\x1b[8;${rows};${columns}t`);
  while ((await xterm.tell('\x1b[18t')) !== `\x1b[8;${rows};${columns}t`);
}

async function printout(xterm: Xterm, command: Bytes): Promise<string[]> {
  const printed = join(xterm.env.HOME!, 'printed');
  writeFileSync(printed, '');
  await xterm.tell(command);
  await until('printout', () => readFileSync(printed, 'utf8').includes('\f'));
  const lines = readFileSync(printed, 'utf8').split(/\r?\n/).slice(0, -1);
  // Each cell is printed as one character, the second of a wide one as U+FFFF. One that the edge cuts is not drawn.
  const isCut = (line: string) =>
    widthClassOf('xterm', [...line.replace(/\p{M}/gu, '')].at(-1)?.codePointAt(0) ?? 0) === '2';
  return lines.map((line) =>
    normalised((isCut(line) ? line.replace(/\P{M}\p{M}*$/u, '') : line).replaceAll('\uffff', '')),
  );
}

/** `cells` are the model's, and say only which cells are blank. The text is compared apart. */
async function viewOfXterm(xterm: Xterm, pieces: Piece[], first: Size, cells: Cell[][]): Promise<View> {
  await xterm.tell(RESET);
  await resize(xterm, first);
  await xterm.tell(RESET);
  let [size, replies] = [first, ''];
  // Each piece is sent once xterm has drawn the one before.
  for (const piece of [...pieces, CLOSING_QUESTIONS]) {
    if (typeof piece === 'string') replies += await xterm.tell(toBuffer(piece));
    else await resize(xterm, (size = piece));
  }

  const places = Array.from(
    { length: size.rows * size.columns },
    (_, i) => [Math.floor(i / size.columns), i % size.columns] as const,
  );
  const questions = places.map(([y, x]) => `\x1b[${y + 1};${x + 1};${y + 1};${x + 1}#|`).join('');
  const reports = (await xterm.tell(`\x1b[?6l\x1b[?69l\x1b[r${questions}`)).match(/[\d;:]+(?=m)/g)!;
  const shown = await printout(xterm, '\x1b[0i');
  // The lines that scrolled off are printed only with the main screen.
  const scrolledOff = (await printout(xterm, '\x1b[?47l\x1b[?11i')).slice(0, -size.rows);
  const styleAt = ([y, x]: readonly [number, number], i: number) =>
    visibleCell(cellOf(cells[y]?.[x]?.text ?? ' ', styleOf(applySgr(PLAIN_PEN, reports[i]!)[0]))).style;
  const styles = places.map(styleAt);
  return {
    lines: [...scrolledOff, ...shown],
    styles: Array.from({ length: size.rows }, (_, y) =>
      styles.slice(y * size.columns, (y + 1) * size.columns).join(),
    ),
    replies: quote(replies.replaceAll('\x1b[0n', '')),
  };
}

/** Returns a line for each way in which the model and xterm differ after a run. */
export type Comparer = (pieces: Piece[], size: Size) => Promise<string[]>;

export function withComparer<Value>(use: (compare: Comparer) => Promise<Value>): Promise<Value> {
  return withXterm({ rows: 24, columns: 80 }, RESOURCES, (xterm) =>
    use(async (run, size) => {
      // xterm puts off scrolling while more output is waiting, and what it draws meanwhile depends on timing.
      const pieces = run.flatMap((piece): Piece[] =>
        typeof piece === 'string' ? piece.split(/(?<=\n|\x1b[MED]|\d[STLM])/) : [piece],
      );
      const model = viewOfModel(pieces, size);
      const real = await viewOfXterm(xterm, pieces, size, model.cells);
      return (['lines', 'styles', 'replies'] as const).flatMap((part) => {
        const [ours, theirs] = [model[part], real[part]].map((value) => JSON.stringify(value));
        return ours === theirs ? [] : [`model's ${part}: ${ours}`, `xterm's ${part}: ${theirs}`];
      });
    }),
  );
}
