// The files that --library and --path substitute for the machine's own, and whether a program loaded any of them.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { mappingLoggerPath } from '../engine/binaries/clocks.js';
import { scratchFolder } from '../engine/processes/scratch.js';
import { shellWord } from '../engine/processes/shell.js';
import { InputError } from '../files/errors.js';
import { runsOnMusl } from '../terminal/system/libc.js';
import type { Settings } from './settings.js';

type Variables = Record<string, string>;

const inFront = (first: string, rest: string | undefined) => [first, rest].filter(Boolean).join(':');

function checked(flag: string, given: string | undefined): string | undefined {
  if (given === undefined) return undefined;
  const path = resolve(given);
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file) throw new InputError(`${flag} ${given}: there is no such file or folder`);
  if (flag === '--path' && !file.isDirectory())
    throw new InputError(`--path ${given}: give the folder that holds the programs`);
  if (!file.isDirectory() && runsOnMusl())
    throw new InputError(
      `${flag} ${given}: musl does not tell whether a preloaded file is used; give its folder`,
    );
  // The loader and the shell split their path lists at these characters, so a path cannot contain them.
  const separator = (file.isDirectory() ? /[:;]/ : /[: ]/).exec(path)?.[0];
  if (separator)
    throw new InputError(
      `${flag} ${given}: a path with "${separator}" in it cannot be searched; move it or link to it`,
    );
  return path;
}

const hasMusl = () => existsSync('/lib') && readdirSync('/lib').some((name) => name.startsWith('ld-musl-'));

export class Substitute {
  private readonly library: string | undefined;
  private readonly path: string | undefined;
  /** The path as the user gave it, for reports. */
  readonly name: string;

  static of(settings: Settings): Substitute | undefined {
    return (settings.library ?? settings.path) === undefined ? undefined : new Substitute(settings);
  }

  private constructor({ library, path }: Settings) {
    this.library = checked('--library', library);
    this.path = checked('--path', path);
    this.name = [library, path].filter(Boolean).join(' and ');
  }

  /** The environment variables that make a program use the substitute. `own` is a scenario's environment. */
  environment(own: Variables = {}): Variables {
    const { library, path } = this;
    const variable = library && (statSync(library).isDirectory() ? 'LD_LIBRARY_PATH' : 'LD_PRELOAD');
    return {
      ...(variable && { [variable]: inFront(library, process.env[variable]) }),
      ...(path && { PATH: inFront(path, own.PATH ?? process.env.PATH) }),
    };
  }

  /**
   * Whether any process that `run` starts binds a symbol to the library, or runs a program of the folder. The logging
   * that detects this could disturb a program, so this run is never used for a verdict.
   */
  async isLoadedBy(run: (env: Variables) => Promise<unknown>, own?: Variables): Promise<boolean> {
    const folder = mkdtempSync(join(scratchFolder(), 'taken-'));
    const [logs, programs, mapped] = [join(folder, 'logs'), join(folder, 'programs'), join(folder, 'mapped')];
    const env = this.environment(own);
    try {
      for (const one of [logs, programs]) mkdirSync(one);
      for (const name of this.programs()) {
        const script = `#!/bin/sh\n: >${shellWord(join(logs, 'started'))}\nexec ${shellWord(join(this.path!, name))} "$@"\n`;
        writeFileSync(join(programs, name), script, { mode: 0o700 });
      }
      await run({
        ...env,
        ...(this.library && { LD_DEBUG: 'bindings', LD_DEBUG_OUTPUT: join(logs, 'loader') }),
        ...(this.path && { PATH: inFront(programs, env.PATH) }),
      });
      const isLogged = (name: string) =>
        name === 'started' || this.isBoundIn(readFileSync(join(logs, name), 'utf8'));
      if (readdirSync(logs).some(isLogged)) return true;
      if (!env.LD_LIBRARY_PATH || !hasMusl()) return false;
      await run({ ...env, LD_PRELOAD: await mappingLoggerPath(), CURSES_CONFORMANCE_MAPPED: mapped });
      return existsSync(mapped) && this.isMappedIn(readFileSync(mapped, 'utf8'));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private programs(): string[] {
    return (this.path ? readdirSync(this.path) : []).filter((name) => {
      const file = statSync(join(this.path!, name), { throwIfNoEntry: false });
      return file?.isFile() && file.mode & 0o111;
    });
  }

  /** The kernel names a file by its real path, and the folder may hold links. */
  private isMappedIn(maps: string): boolean {
    const files = readdirSync(this.library!).map((name) => join(this.library!, name));
    return files.some(
      (file) => /\.so\b/.test(file) && existsSync(file) && maps.includes(` ${realpathSync(file)}\n`),
    );
  }

  private isBoundIn(log: string): boolean {
    const isOurs = (file = '') => file === this.library || file.startsWith(`${this.library}/`);
    for (const [, from, to] of log.matchAll(/binding file (.*?) \[\d+\] to (.*?) \[\d+\]/g))
      if (isOurs(to) && !isOurs(from)) return true;
    return false;
  }
}
