// Distinguishes functions that a library lacks from those that wrong compiler flags hide.
import { join } from 'node:path';
import { check, compile, source, type ToolResult } from '../../engine/binaries/compiler.js';
import { InputError } from '../../files/errors.js';

const ESSENTIALS = {
  WINDOW: 'WINDOW *probe;',
  initscr: 'void probe(void) { (void)initscr(); }',
  stdscr: 'void probe(void) { (void)stdscr; }',
  ERR: 'int probe = ERR;',
};

const overHeader = (code: string) => `#include "${source('library.h')}"\n${code}\n`;

/** Explains why the interpreter does not build over a library even with no calls. Always throws. */
export async function explainBaseFailure(flags: string[], failure: ToolResult): Promise<void> {
  const compiles = async (code: string) =>
    (
      await compile(
        [...flags, '-Werror=implicit-function-declaration', '-fsyntax-only', '-xc', '-'],
        overHeader(code),
      )
    ).ok;
  const missing: string[] = [];
  if (await compiles(''))
    for (const [name, code] of Object.entries(ESSENTIALS)) if (!(await compiles(code))) missing.push(name);
  if (missing.length === 0) return check(failure);
  throw new InputError(
    `the header has no ${missing.join(', ')}, and adapter needs a curses header. Any other library can be tested through a small program that speaks the subject protocol (docs/porting.md, "Any language"), or as a key decoder (docs/decoders.md).`,
  );
}

const undefinedIn = (output: string) =>
  [...output.matchAll(/undefined (?:reference to|symbol:) \W?(\w+)/g)].map(([, name]) => name!);

/** Notes on the calls that were left out. Throws if the header and the library were built with different flags. */
export async function explainLacks(
  leftOut: string[],
  flags: string[],
  libs: string[],
  work: string,
): Promise<string[]> {
  if (leftOut.length === 0) return [];
  const link = (code: string) =>
    compile([...flags, '-w', '-xc', '-', '-xnone', '-o', join(work, 'lacks'), ...libs], code);
  const renamed =
    leftOut.includes('endwin') &&
    undefinedIn((await link(overHeader('int main(void) { endwin(); }'))).output)[0];
  if (renamed && renamed !== 'endwin')
    throw new InputError(
      `the header's endwin needs ${renamed}, which the library does not have. Give --cflags the -D flags that the library was built with, and check --libs.`,
    );
  const calls = leftOut.map((name) => `${name}();`).join(' ');
  const { ok, output } = await link(
    `${leftOut.map((name) => `void ${name}(void);`).join('\n')}\nint main(void) { ${calls} }`,
  );
  const absent = undefinedIn(output);
  const hidden = ok || absent.length > 0 ? leftOut.filter((name) => !absent.includes(name)) : [];
  return hidden.length > 0
    ? [
        `The library has ${hidden.join(', ')}, but its header does not declare them as X/Open or ncurses does. A -D flag in --cflags may be missing.`,
      ]
    : [];
}
