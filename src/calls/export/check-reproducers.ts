// Builds and runs each cause's reproducer before it is handed out.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { causeIn, compilerCommand, NoToolchainError, source } from '../../engine/binaries/compiler.js';
import { scratchFolder } from '../../engine/processes/scratch.js';
import type { Finding } from '../../report/causes.js';
import type { CursesLibrary } from '../build/interpreter.js';
import { findNcurses } from '../build/oracle.js';
import { headerOf, recipeOf } from '../build/recipe.js';
import type { Declaration } from '../protocol/declaration.js';
import { REPRODUCER_HEADER } from './write-reproducers.js';

/** A port may be nondeterministic, so each reproducer is run this often. The runs are concurrent, as they mostly sleep. */
const AGREEING_RUNS = 3;
const LONGEST_TRIAL_MS = 120_000;

interface Build {
  over: 'ncurses' | 'the port';
  library: CursesLibrary;
  /** The working directory for the library's flags. */
  cwd: string;
  status: number;
}

/** The builds to try: over the port, and over ncurses with stand-ins for the port's headers. */
async function buildsFor(declaration: Declaration, work: string): Promise<Build[]> {
  const recipe = recipeOf(declaration);
  const ncurses = await findNcurses().catch((error: unknown) => {
    if (!(error instanceof NoToolchainError)) throw error;
  });
  const builds: Build[] = [];
  if (ncurses) {
    const standIns = mkdtempSync(join(work, 'headers-'));
    const own = headerOf(declaration);
    const standIn =
      own === 'curses.h' || own === 'ncurses.h' ? `#include_next <${own}>` : '#include <curses.h>';
    writeFileSync(
      join(standIns, own),
      `#pragma once\n${standIn}\n#include ${JSON.stringify(source('getwch.h'))}\n`,
    );
    builds.push({
      over: 'ncurses',
      library: { ...ncurses, cflags: [`-I${standIns}`, ...ncurses.cflags] },
      cwd: '.',
      status: 0,
    });
  }
  if (recipe) {
    const { header, cflags, libs } = recipe.library;
    const folders = header?.includes('/') ? [`-I${join(header, '..')}`] : [];
    builds.push({
      over: 'the port',
      library: { cflags: [...folders, ...cflags], libs },
      cwd: recipe.folder,
      status: 1,
    });
  }
  return builds;
}

/** Builds and runs a reproducer over one library. Returns what went wrong, if anything did. */
async function tryOver({ over, library, cwd, status }: Build, file: string): Promise<string | undefined> {
  const { execa } = await import('execa');
  const options = { cwd, reject: false, all: true, stdin: 'ignore', timeout: LONGEST_TRIAL_MS } as const;
  const [compiler = 'cc', ...flags] = compilerCommand();
  const program = `${file}.out`;
  const built = await execa(
    compiler,
    [...flags, '-w', ...library.cflags, file, '-o', program, ...library.libs],
    options,
  );
  if (built.failed)
    return `it does not build over ${over} (${causeIn(built.all || (built.shortMessage ?? ''))})`;
  const runs = await Promise.all(Array.from({ length: AGREEING_RUNS }, () => execa(program, options)));
  rmSync(program);
  const odd = runs.filter(({ exitCode }) => exitCode !== status);
  if (odd.length === 0) return undefined;
  const { exitCode, all } = odd[0]!;
  const share = odd.length < runs.length ? ` in ${odd.length} of ${runs.length} runs` : '';
  const said = /# (?:SKIP| {2})\s*(.*)/.exec(all)?.[1];
  return `over ${over} it exits with ${exitCode ?? 'a signal'} and not ${status}${share}${said ? ` (${said})` : ''}`;
}

/** Records in each cause which libraries its reproducer was tried on, or removes the reproducer and records why. */
export async function checkReproducers(
  causes: Finding[],
  header: string,
  declaration: Declaration,
  onProgress: (text: string) => void,
): Promise<void> {
  const work = mkdtempSync(join(scratchFolder(), 'trial-'));
  writeFileSync(join(work, REPRODUCER_HEADER), header);
  const builds = await buildsFor(declaration, work);
  const waiting = causes.filter(({ reproducer }) => reproducer);
  const queue = waiting.entries();
  const keepTrying = async () => {
    for (const [index, cause] of queue) {
      onProgress(`Building and running the C programs: ${index + 1} of ${waiting.length}`);
      const file = join(work, `${index}.c`);
      writeFileSync(file, cause.reproducer!);
      let fault: string | undefined;
      for (const build of builds) fault ??= await tryOver(build, file);
      if (fault) [cause.reproducer, cause.noReproducer] = [undefined, fault];
      else cause.triedOver = builds.map(({ over }) => over);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, keepTrying));
}
