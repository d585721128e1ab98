// Reads the input of a session that script(1) has logged.
import { existsSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve } from 'node:path';
import { InputError, at as locate } from '../../files/errors.js';
import { readBytes } from '../../files/text.js';
import { checkSize } from '../../scenario/builder.js';
import type { Bytes } from '../../scenario/bytes.js';
import { checkEvent, type Typed } from './typed.js';

/** The log's own first line, which the timings do not count. */
const HEADER = /^Script started on [^\n]*\n/;

/**
 * Finds the input log. The header's paths are relative to wherever script ran, so only the two logs' relative position
 * is used.
 */
function inputBeside(path: string, input: string, timing = basename(path)): string {
  const relatively =
    isAbsolute(input) === isAbsolute(timing)
      ? [resolve(dirname(path), relative(dirname(timing), input))]
      : [];
  const paths = [...relatively, resolve(input), resolve(dirname(path), basename(input))];
  return paths.find(existsSync) ?? paths[0]!;
}

function readInputLog(path: string): Bytes {
  const log = readBytes(path)
    .toString('latin1')
    .replace(/^\xef\xbb\xbf(?=Script started)/, '');
  if (/^(?:\xff\xfe|\xfe\xff)/.test(log))
    throw new InputError(
      `${path} has been saved as UTF-16, which changed its bytes; use the log as script wrote it`,
    );
  if (/\nScript started on \d/.test(log))
    throw new InputError(
      `${path} holds several sessions, as from script --append, and their timings cannot be told apart; log one to a new file`,
    );
  return log;
}

/** `inputPath` is needed for the classic format, and for a log that has been moved. */
export function parseTimingLog(text: string, path: string, inputPath: string | undefined): Typed {
  const header = new Map<string, string>();
  const entries: { at: number; kind: string; rest: string; line: number }[] = [];
  let at = 0;
  for (const [index, line] of text.split('\n').entries()) {
    if (line.trim() === '') continue;
    // The classic format has no letter, and times one stream.
    const [, kind = 'I', seconds, rest = ''] =
      /^\s*(?:([IOHS])\s+)?(\d+(?:[.,]\d+)?)\s+(.*?)\s*$/.exec(line) ?? [];
    if (seconds === undefined || (/[IO]/.test(kind) && !/^\d+$/.test(rest)))
      throw new InputError(
        `${path}:${index + 1}: expected a line of script's timing log, as in "I 0.250000 3"`,
      );
    at += 1000 * Number(seconds.replace(',', '.'));
    if (kind === 'H') header.set(rest.split(' ')[0]!, rest.slice(rest.indexOf(' ') + 1));
    else entries.push({ at, kind, rest, line: index + 1 });
  }
  if (!entries.some(({ kind }) => kind === 'I'))
    throw new InputError(`${path} has no input; record it with script --log-in FILE --log-timing FILE`);
  const named = header.get('INPUT_LOG');
  const logPath = inputPath ?? (named && inputBeside(path, named, header.get('TIMING_LOG')));
  if (!logPath) throw new InputError(`${path} does not name its input log; give --input-log FILE`);

  const log = readInputLog(logPath);
  const opening = HEADER.exec(log)?.[0] ?? '';
  const field = (name: string) => header.get(name) ?? new RegExp(`\\b${name}="([^"]*)"`).exec(opening)?.[1];
  const size = (name: string, usual: number) => (Number(field(name)) > 0 ? Number(field(name)) : usual);
  const typed: Typed = {
    terminal: field('TERM'),
    rows: size('LINES', 24),
    columns: size('COLUMNS', 80),
    events: [],
  };
  // With --log-io one file holds both streams.
  const isShared = header.has('OUTPUT_LOG') && header.get('OUTPUT_LOG') === named;
  let offset = opening.length;
  for (const { at, kind, rest, line } of entries) {
    const [, rows, columns] = /^SIGWINCH ROWS=(\d+) COLS=(\d+)/.exec(rest) ?? [];
    if (kind === 'S' && rows)
      typed.events.push({ at, event: { type: 'resize', rows: Number(rows), columns: Number(columns) } });
    if (kind !== 'I' && !(kind === 'O' && isShared)) continue;
    const bytes = log.slice(offset, (offset += Number(rest)));
    if (offset > log.length)
      throw new InputError(`${path}:${line}: ${logPath} ends before this entry; is it the right input log?`);
    if (kind === 'I') typed.events.push({ at, event: { type: 'send', bytes: [bytes] } });
  }
  locate(path, () => [checkSize(typed.rows, typed.columns), typed.events.forEach(checkEvent)]);
  return typed;
}
