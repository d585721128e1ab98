// Builds the call interpreter over any C curses library, leaving out what that library lacks.
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../player/scratch.js';
import { InputError } from '../script/errors.js';
import { type Effect, EFFECT_FACETS } from '../script/script.js';
import { compile, source, type ToolResult } from './compiler.js';

export interface CursesLibrary {
  cflags: string[];
  libs: string[];
  header?: string;
  observes?: readonly Effect[];
  /** Any status but ERR counts as OK, which is all that SVr4 promises. */
  anySuccess?: boolean;
}

const SHARED_SOURCES = ['main.c', 'wire.c', 'signals.c', 'clock.c', 'interpose.c'];
/** Using a function that the header does not declare must fail, even if another library has the name. */
const STRICTNESS = ['-Werror=implicit-function-declaration', '-Werror=int-conversion'];
/** These observations are lines of calls.def; the player makes the others itself. */
const EXTRAS: readonly Effect[] = ['cursor', 'text'];

const nameOf = (line: string) => /^(?:CALL|EXTRA)\((\w+),/.exec(line)?.[1];

function check({ ok, output }: ToolResult) {
  if (!ok) throw new InputError(`the compiler failed:\n${output.split('\n').slice(0, 20).join('\n')}`);
}

/** Returns the names that were left out. */
export async function buildInterpreter(library: CursesLibrary, output: string): Promise<string[]> {
  const { cflags, libs, header = 'curses.h', observes = EFFECT_FACETS } = library;
  const work = mkdtempSync(join(scratchFolder(), 'build-'));
  const shared = join(work, 'shared.o');
  check(await compile(['-O1', ...cflags, '-r', '-nostdlib', ...SHARED_SOURCES.map(source), '-o', shared]));

  const lines = readFileSync(source('calls.def'), 'utf8').split('\n');
  let attempts = 0;
  const link = (names: string[], target = join(work, `probe-${attempts}`)) => {
    const table = join(work, `calls-${attempts++}.def`);
    writeFileSync(table, lines.filter((line) => !nameOf(line) || names.includes(nameOf(line)!)).join('\n'));
    const own = observes.filter((effect) => !EXTRAS.includes(effect)).join(' ');
    const defines = [`-DCALLS_FILE="${table}"`, `-DCURSES_HEADER=<${header}>`, `-DOBSERVES="${own}"`];
    if (library.anySuccess) defines.push('-DANY_SUCCESS');
    // -rdynamic lets a shared curses library see the clock's stand-ins for libc.
    return compile([
      ...STRICTNESS,
      ...defines,
      ...cflags,
      source('calls.c'),
      shared,
      '-rdynamic',
      '-o',
      target,
      ...libs,
      '-ldl',
    ]);
  };
  const usable = async (names: string[]): Promise<string[]> => {
    if ((await link(names)).ok) return names;
    if (names.length === 1) return [];
    const half = names.length >> 1;
    return [...(await usable(names.slice(0, half))), ...(await usable(names.slice(half)))];
  };

  const unwanted: string[] = EXTRAS.filter((effect) => !observes.includes(effect));
  const wanted = lines.flatMap((line) => nameOf(line) ?? []).filter((name) => !unwanted.includes(name));
  mkdirSync(dirname(output), { recursive: true });
  if ((await link(wanted, output)).ok) return [];
  check(await link([]));
  const names = await usable(wanted);
  check(await link(names, output));
  return wanted.filter((name) => !names.includes(name));
}
