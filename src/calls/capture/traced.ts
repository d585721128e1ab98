// Which of a program's calls are followed, and the library that logs them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../../engine/binaries/cache.js';
import { buildInputs, causeIn, compile, NoToolchainError, source } from '../../engine/binaries/compiler.js';
import { FUNCTIONS, signatureOf } from '../../scenario/functions.js';

const words = (text: string) => text.trim().split(/\s+/);

/** Groups of calls in which each overrides the previous one (for the same window, if it takes one). */
export const SETTINGS = new Map(
  ['timeout wtimeout nodelay', 'echo noecho', 'nl nonl', 'qiflush noqiflush intrflush']
    .concat(words('keypad notimeout meta set_escdelay mousemask mouseinterval'))
    .flatMap((group) => words(group).map((name) => [name, words(group)[0]!] as const)),
);
/** These build on each other, so their order counts. */
export const LINE_MODES = words('cbreak nocbreak raw noraw halfdelay');
/** Drawing calls are not logged, but refreshes are: they apply a resize, and resume after endwin. */
export const REFRESHES = words('refresh wrefresh doupdate');
const OTHERS =
  words(`ungetch unget_wch flushinp define_key keyok getmouse ungetmouse newwin newpad derwin subwin delwin
  resizeterm resize_term endwin def_prog_mode def_shell_mode reset_prog_mode reset_shell_mode savetty resetty`);

const TRACED = [...FUNCTIONS]
  .filter(
    ([name, { reads, beforeStart, macro, c }]) =>
      (reads && macro !== 'SVR4_CHAR') || (beforeStart && !c) || SETTINGS.has(name),
  )
  .map(([name]) => name)
  .concat(LINE_MODES, REFRESHES, OTHERS);

/** A function's TRACE line for tracer.c. The buffer argument comes before the limit, or else last. */
function traceLine(name: string): string {
  const { args, macro, limited, reads, createsWindow } = signatureOf(name);
  const kinds: string[] = args.map((kind) =>
    /^(?:window|boolean|string)/.test(kind) ? kind.charAt(0) : 'i',
  );
  const buffer = { STRING: 's', WIDE_STRING: 'S', WIDE_CHAR: 'c', MOUSE_EVENT: 'e' }[macro];
  if (buffer) kinds.splice(limited ? -1 : kinds.length, 0, '>');
  return `TRACE(${name}, "${name === 'ungetmouse' ? 'e' : kinds.join('')}", '${createsWindow ? 'w' : (buffer ?? '-')}', ${Number(reads !== undefined)})`;
}

export async function tracerPath(): Promise<string> {
  const table = [
    ...TRACED.map(traceLine),
    ...['initscr', 'newterm'].map((name) => `TRACE(${name}, "", 'w', 0)`),
    `TRACE(subpad, "wiiii", 'w', 0)`,
  ].join('\n');
  const folder = await cached('tracer', buildInputs('tracer', table), async (work) => {
    writeFileSync(join(work, 'traced.def'), `${table}\n`);
    const flags = ['-O1', '-shared', '-fPIC', '-U_FORTIFY_SOURCE', `-DTRACED_FILE="${work}/traced.def"`];
    const files = [source('tracer/tracer.c'), '-o', join(work, 'tracer.so'), '-ldl'];
    const { ok, output } = await compile([...flags, ...files]);
    if (!ok) throw new NoToolchainError(`capture --program needs a C compiler (${causeIn(output)})`);
  });
  return join(folder, 'tracer.so');
}
