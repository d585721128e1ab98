// Builds the call interpreter over any C curses library, leaving out what that library lacks.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { cached } from '../../engine/binaries/cache.js';
import { INTERPOSER_SOURCES } from '../../engine/binaries/clocks.js';
import { buildInputs, check, compile, source } from '../../engine/binaries/compiler.js';
import { scratchFolder } from '../../engine/processes/scratch.js';
import type { TerminalForm } from '../../engine/pty/description.js';
import { makeFolder } from '../../files/atomic.js';
import { type Effect, EFFECT_FACETS } from '../../scenario/facets.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import { callTable } from './call-table.js';
import { readHeader } from './header.js';
import { explainBaseFailure, explainLacks } from './lacks.js';

export interface CursesLibrary {
  cflags: string[];
  libs: string[];
  header?: string;
}

/** What the interpreter says of itself in its handshake. */
export interface Traits {
  observes?: readonly Effect[];
  terminfo?: TerminalForm;
  /** Any status but ERR counts as OK, which is all that SVr4 promises. */
  anySuccess?: boolean;
  supervised?: boolean;
  normalKeypad?: boolean;
  asciiText?: boolean;
  batches?: boolean;
  dialect?: string;
  /** One of `textReaders`; default: the first. */
  textReader?: string;
  /** The headers that are needed besides the library's own. */
  companions?: string[];
  /** How it was linked, for the handshake's `linked` line. */
  recipe?: string;
}

export interface Interpreter {
  /** The functions that the library lacks. */
  leftOut: string[];
  /** The observations that it has the functions for. */
  observable: Effect[];
  /** The ways in which a window's text can be read. */
  textReaders: string[];
  companions: string[];
  /** Says why calls were left out, where that may be a matter of flags. Throws if it surely is. */
  flagWarnings(): Promise<string[]>;
  /** The headers, archives and objects of the library that go into the program. */
  inputs(): Promise<string[]>;
  link(output: string, traits?: Traits): Promise<void>;
}

/** The first reader is the fastest. It depends on dupwin, so only the oracle uses it. */
const TEXT_READERS = ['copied_rows', 'rows', 'wide_cells', 'narrow_cells'];
const SHARED_SOURCES = ['main.c', 'wire.c', 'signals.c'];
/** Using a function that the header does not declare must fail, even if another library has the name. */
const STRICTNESS = ['-Werror=implicit-function-declaration', '-Werror=int-conversion'];

const isOfWindow = (effect: Effect) => effect === 'cursor' || effect === 'text';

/** The functions that gcc's or ld's errors name. Knowing them saves a search by bisection. */
function functionsAtFault(output: string): Set<string> {
  const sections = output
    .split(/^.*\bin function /im)
    .filter((text) => /error:|undefined reference/.test(text.replace(/^collect2.*/m, '')));
  return new Set(sections.flatMap((text) => /^.call_(?:extra_)?(\w+)/.exec(text)?.[1] ?? []));
}

export async function prepareInterpreter(library: CursesLibrary): Promise<Interpreter> {
  const { cflags, libs } = library;
  const work = mkdtempSync(join(scratchFolder(), 'build-'));
  // The clock that stands in for libc finds the real functions at run time, which a static program cannot.
  const hasClock = ![...cflags, ...libs].some((flag) => /^--?static(?:-pie)?$/.test(flag));
  const sources = [...SHARED_SOURCES, ...(hasClock ? INTERPOSER_SOURCES : [])].map(source);
  const [sharedFolder, header] = await Promise.all([
    cached('interpreter', buildInputs('', cflags, hasClock), async (folder) =>
      check(await compile(['-O1', ...cflags, '-r', '-nostdlib', ...sources, '-o', join(folder, 'shared.o')])),
    ),
    readHeader(library),
  ]);
  const [shared, constants, companions] = [
    join(sharedFolder, 'shared.o'),
    join(work, 'constants.def'),
    join(work, 'companions.h'),
  ];
  writeFileSync(constants, header.constants);
  writeFileSync(companions, header.companions.map((path) => `#include "${path}"\n`).join(''));
  const flags = [...header.flags];

  const entries = callTable();
  let attempts = 0;
  const link = (
    names: string[],
    defines = ['-DDECLARATIONS=""'],
    target = join(work, `probe-${attempts}`),
  ) => {
    const table = join(work, `calls-${attempts++}.def`);
    writeFileSync(table, names.map((name) => `${entries.get(name)}\n`).join(''));
    const files = [`-DCALLS_FILE="${table}"`, `-DCONSTANTS_FILE="${constants}"`, source('calls.c'), shared];
    // -rdynamic lets a shared curses library call the virtual clock's versions of libc functions. Symbols are bound
    // once at startup, and not in each scenario's process.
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

  const all = [...entries.keys()];
  const whole = (await link(all)).ok;
  const base = whole ? undefined : await link([]);
  if (base?.ok === false) await explainBaseFailure(header.flags, base);
  let names = whole ? all : await usable(all);
  const mentioned = all.filter((name) => !names.includes(name) && header.companionsMention(name));
  if (mentioned.length > 0) {
    flags.push(`-DCOMPANIONS_FILE="${companions}"`);
    const more = [...names, ...(await usable(mentioned))];
    if (more.length > names.length && (await link(more)).ok) names = more;
    else flags.pop();
  }
  const leftOut = all.filter((name) => FUNCTIONS.has(name) && !names.includes(name));
  const textReaders = TEXT_READERS.filter((name) => names.includes(name));
  const observable = EFFECT_FACETS.filter((effect) =>
    effect === 'text' ? textReaders.length > 0 : effect !== 'cursor' || names.includes(effect),
  );
  return {
    leftOut,
    companions: flags.length > header.flags.length ? header.companions.map((path) => basename(path)) : [],
    flagWarnings: () => explainLacks(leftOut, flags, libs, work),
    async inputs() {
      const traced = (await link(names, ['-DDECLARATIONS=""', '-Wl,-t'])).output;
      const linked = [...libs, ...(traced.match(/(?<=^\(?)[^()\n]*\.a\b/gm) ?? [])];
      const own = linked.filter(
        (path) =>
          /^[^-].*\.[aoc]$/.test(path) && !/\/gcc\/|\/lib(?:c|c_nonshared|dl|m|pthread)\.a$/.test(path),
      );
      return [...new Set([...header.files, ...own])];
    },
    observable,
    textReaders,
    async link(output, traits = {}) {
      const {
        observes = observable,
        terminfo = 'compiled',
        textReader = textReaders[0],
        anySuccess,
        supervised,
      } = traits;
      const offered = observes.filter((effect) => observable.includes(effect));
      const unwanted = [
        ...TEXT_READERS.filter((name) => name !== textReader || !offered.includes('text')),
        ...(offered.includes('cursor') ? [] : ['cursor']),
      ];
      const declarations = [
        // Recordings store the effects in this order.
        `observes ${[...offered.filter((effect) => !isOfWindow(effect)), ...offered.filter(isOfWindow)].join(' ')}`,
        `clocks ${hasClock ? 'virtual ' : ''}real`,
        `features reuse${traits.batches && hasClock ? ' batch long-batch' : ''}${supervised ? ' supervise' : ''}${traits.normalKeypad ? ' normal-keypad' : ''}${traits.asciiText ? ' ascii-text' : ''}`,
        `terminfo ${terminfo}`,
        `starts job winch pipe no-sigint no-sigterm${names.includes('newterm') ? ' newterm output-pipe' : ''}`,
        `dialects ${traits.dialect ?? ''}`,
        ...(traits.recipe ? [`linked ${traits.recipe}`] : []),
      ];
      const defines = [
        `-DDECLARATIONS="${declarations.join('\\n')}"`,
        ...(anySuccess ? ['-DANY_SUCCESS'] : []),
      ];
      makeFolder(dirname(output));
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
