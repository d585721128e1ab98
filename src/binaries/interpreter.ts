// Builds the call interpreter over any C curses library, leaving out what that library lacks.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { scratchFolder } from '../player/scratch.js';
import type { TerminalForm } from '../protocol/declaration.js';
import { BUTTON_CONSTANTS, KEY_CONSTANTS } from '../protocol/numbering.js';
import { InputError } from '../script/errors.js';
import { FUNCTIONS } from '../script/functions.js';
import { type Effect, EFFECT_FACETS } from '../script/script.js';
import { INTERPOSER_SOURCES } from './clocks.js';
import { compile, source, type ToolResult } from './compiler.js';

export interface CursesLibrary {
  cflags: string[];
  libs: string[];
  header?: string;
}

/** What the interpreter says of itself in its handshake. */
export interface Manner {
  observes?: readonly Effect[];
  terminfo?: TerminalForm;
  /** Any status but ERR counts as OK, which is all that SVr4 promises. */
  anySuccess?: boolean;
  supervised?: boolean;
  normalKeypad?: boolean;
  batches?: boolean;
  dialect?: string;
  /** One of `textReaders`; default: the first. */
  textReader?: string;
}

export interface Interpreter {
  /** The functions that the library lacks. */
  leftOut: string[];
  /** The observations that it has the functions for. */
  observable: Effect[];
  /** The ways in which a window's text can be read. */
  textReaders: string[];
  link(output: string, manner?: Manner): Promise<void>;
}

const TEXT_READERS = ['text', 'wide_cells', 'narrow_cells'];
const SHARED_SOURCES = ['main.c', 'wire.c', 'signals.c'];
/** Using a function that the header does not declare must fail, even if another library has the name. */
const STRICTNESS = ['-Werror=implicit-function-declaration', '-Werror=int-conversion'];

const isRead = (effect: Effect) => effect === 'cursor' || effect === 'text';
const nameOf = (line: string) => /^(?:CALL|EXTRA)\((\w+),/.exec(line)?.[1];

/** gcc and ld say in which function an error is, which spares the search for it. */
function functionsAtFault(output: string): Set<string> {
  const sections = output
    .split(/^.*\bin function /im)
    .filter((text) => /error:|undefined reference/.test(text.replace(/^collect2.*/m, '')));
  return new Set(sections.flatMap((text) => /^.call_(?:extra_)?(\w+)/.exec(text)?.[1] ?? []));
}

function check({ ok, output }: ToolResult) {
  if (!ok) throw new InputError(`the compiler failed:\n${output.split('\n').slice(0, 20).join('\n')}`);
}

/** The lines that declare the header's KEY_ and BUTTON numbers. They may be macros or enumerators. */
async function constantsOf(flags: string[]): Promise<string> {
  const preprocessed = await compile([...flags, '-E', '-dD', '-xc', source('library.h')]);
  check(preprocessed);
  const words = new Set(preprocessed.output.match(/\b(?:KEY|BUTTON|ALL_MOUSE|REPORT)\w+/g));
  // A macro may stand for a name that the header never defines.
  for (const [, alias = '', target = ''] of preprocessed.output.matchAll(
    /^#define (\w+) (\w*(?:KEY|BUTTON)\w+)\s*$/gm,
  ))
    if (preprocessed.output.match(new RegExp(`\\b${target}\\b`, 'g'))!.length === 1) words.delete(alias);
  const expressionOf = (name: string) => {
    const number = /^KEY_F\((\d+)\)$/.exec(name)?.[1];
    if (number === undefined) return words.has(name) && name;
    return words.has('KEY_F') ? name : words.has('KEY_F0') && `KEY_F0 + ${number}`;
  };
  const list = (title: string, names: readonly string[]) => [
    `LIST("${title}")`,
    ...names.filter(expressionOf).map((name) => `CONSTANT("${name}", ${expressionOf(name)})`),
  ];
  return [...list('keys', KEY_CONSTANTS), ...list('buttons', BUTTON_CONSTANTS), ''].join('\n');
}

export async function prepareInterpreter({
  cflags,
  libs,
  header = 'curses.h',
}: CursesLibrary): Promise<Interpreter> {
  const work = mkdtempSync(join(scratchFolder(), 'build-'));
  // The clock that stands in for libc finds the real functions at run time, which a static program cannot.
  const hasClock = ![...cflags, ...libs].some((flag) => /^--?static(?:-pie)?$/.test(flag));
  const sources = [...SHARED_SOURCES, ...(hasClock ? INTERPOSER_SOURCES : [])].map(source);
  const [shared, constants] = [join(work, 'shared.o'), join(work, 'constants.def')];
  const isPath = header.includes('/') && existsSync(header);
  const flags = [
    `-DCURSES_HEADER=<${isPath ? resolve(header) : header}>`,
    ...cflags,
    ...(isPath ? [`-I${dirname(header)}`] : []),
  ];
  const [compiled, constantLines] = await Promise.all([
    compile(['-O1', ...cflags, '-r', '-nostdlib', ...sources, '-o', shared]),
    constantsOf(flags),
  ]);
  check(compiled);
  writeFileSync(constants, constantLines);

  const lines = readFileSync(source('calls.def'), 'utf8').split('\n');
  let attempts = 0;
  const link = (
    names: string[],
    defines = ['-DDECLARATIONS=""'],
    target = join(work, `probe-${attempts}`),
  ) => {
    const table = join(work, `calls-${attempts++}.def`);
    writeFileSync(table, lines.filter((line) => !nameOf(line) || names.includes(nameOf(line)!)).join('\n'));
    const files = [`-DCALLS_FILE="${table}"`, `-DCONSTANTS_FILE="${constants}"`, source('calls.c'), shared];
    // -rdynamic lets a shared curses library see the clock's stand-ins for libc.
    // Symbols are bound at the start, and not again in each scenario's process.
    const linking = ['-o', target, ...libs, '-Wl,-z,now', ...(hasClock ? ['-rdynamic', '-ldl'] : [])];
    return compile([...STRICTNESS, ...defines, ...flags, ...files, ...linking]);
  };
  const usable = async (names: string[]): Promise<string[]> => {
    const { ok, output } = await link(names);
    if (ok || names.length === 1) return ok ? names : [];
    const objected = functionsAtFault(output);
    if (names.some((name) => objected.has(name))) return usable(names.filter((name) => !objected.has(name)));
    const half = names.length >> 1;
    return (await Promise.all([names.slice(0, half), names.slice(half)].map(usable))).flat();
  };

  const all = lines.flatMap((line) => nameOf(line) ?? []);
  const whole = (await link(all)).ok;
  if (!whole) check(await link([]));
  const names = whole ? all : await usable(all);
  const textReaders = TEXT_READERS.filter((name) => names.includes(name));
  const observable = EFFECT_FACETS.filter((effect) =>
    effect === 'text' ? textReaders.length > 0 : effect !== 'cursor' || names.includes(effect),
  );
  return {
    leftOut: all.filter((name) => FUNCTIONS.has(name) && !names.includes(name)),
    observable,
    textReaders,
    async link(output, manner = {}) {
      const {
        observes = observable,
        terminfo = 'compiled',
        textReader = textReaders[0],
        anySuccess,
        supervised,
      } = manner;
      const offered = observes.filter((effect) => observable.includes(effect));
      const unwanted = [
        ...TEXT_READERS.filter((name) => name !== textReader || !offered.includes('text')),
        ...(offered.includes('cursor') ? [] : ['cursor']),
      ];
      const declarations = [
        // Recordings hold this order.
        `observes ${[...offered.filter((effect) => !isRead(effect)), ...offered.filter(isRead)].join(' ')}`,
        `clocks ${hasClock ? 'virtual ' : ''}real`,
        `features reuse${manner.batches && hasClock ? ' batch' : ''}${supervised ? ' supervise' : ''}${manner.normalKeypad ? ' normal-keypad' : ''}`,
        `terminfo ${terminfo}`,
        `starts job winch pipe${names.includes('newterm') ? ' newterm' : ''}`,
        `dialects ${manner.dialect ?? ''}`,
      ];
      const defines = [
        `-DDECLARATIONS="${declarations.join('\\n')}"`,
        ...(anySuccess ? ['-DANY_SUCCESS'] : []),
      ];
      mkdirSync(dirname(output), { recursive: true });
      check(
        await link(
          names.filter((name) => !unwanted.includes(name)),
          defines,
          output,
        ),
      );
    },
  };
}
