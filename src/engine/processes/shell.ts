import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { HANDLED_SIGNALS } from '../../scenario/events.js';

/** Quotes any text as one word of a shell command. */
export function shellWord(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Makes the shell exec the command if it can. Otherwise the shell traps the `spared` signals, so that they do not kill it. */
export function withoutShell(command: string, spared: string[] = []): string {
  const unquoted = command.replace(/'[^']*'|"(?:[^"\\]|\\.)*"|\\./g, '_');
  const simple =
    !/[;&|()\n`]/.test(unquoted) &&
    !/^\s*(?:\w+=|(?:exec|exit|command|eval|read|cd|set|trap|wait|umask|ulimit|[.:])(?:\s|$))/.test(unquoted);
  if (simple) return `exec ${command}`;
  return `trap : ${HANDLED_SIGNALS.filter((signal) => !spared.includes(signal))
    .map((signal) => signal.slice(3))
    .join(' ')}; ${command}`;
}

/** Where a shell would find a program, if anywhere. */
export function pathOfProgram(name: string, searched = process.env.PATH): string | undefined {
  const folders = searched?.split(':') ?? [];
  return (name.includes('/') ? [name] : folders.map((folder) => join(folder, name))).find(existsSync);
}
