// Why a program's calls cannot be followed.
import { statSync } from 'node:fs';
import { splitFlags } from '../../engine/binaries/compiler.js';
import { pathOfProgram } from '../../engine/processes/shell.js';
import { InputError } from '../../files/errors.js';
import { describeFailure, exitOf, neverRan } from '../../scenario/failure.js';
import type { Run } from './from-log.js';
import type { Survey } from './survey.js';

const SET_USER_ID = 0o4000;
const SET_GROUP_ID = 0o2000;

/** The command's first word that sets no variable. */
export const programIn = (command: string): string =>
  splitFlags(command).find((word) => !/^\w+=/.test(word)) ?? 'program';

/** Refuses, before anything is typed, a program for which the loader would ignore the tracer. */
export function checkTraceable(command: string): void {
  const path = pathOfProgram(programIn(command));
  if (!path) return;
  const { mode, uid, gid } = statSync(path);
  const kind =
    mode & SET_USER_ID && uid !== process.getuid!()
      ? 'user'
      : mode & SET_GROUP_ID && gid !== process.getgid!() && 'group';
  if (kind)
    throw new InputError(
      `${path} is set-${kind}-ID, so its calls cannot be followed; capture a plain copy of it, or add --whole`,
    );
}

/** Explains why no process of the run started curses. */
export function whyNoCurses({ loaded, readsPastTracer }: Survey, { ending }: Run): string {
  const end = ending ? ` It ${describeFailure(ending)}` : '';
  const programs = [...new Set(loaded)].filter((name) => name !== 'sh');
  if (neverRan(exitOf(ending))) return `the program could not be started.${end}`;
  if (readsPastTracer)
    return 'the program has loaded ncurses and calls it through dlsym, which passes the tracer by; add --whole to capture it';
  return programs.length === 0
    ? `the program is static or set-user-ID, so its calls cannot be followed; link it dynamically to ncurses, or add --whole.${end}`
    : `${programs.slice(0, 5).join(', ')} never called initscr or newterm in a shared library: the program uses no curses, or has it linked statically. --whole captures any program.${end}`;
}
