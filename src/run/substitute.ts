// What --library, --path and --terminfo substitute for the machine's own files, and which files a program then loads.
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
import { testTerminalNames } from '../engine/binaries/test-terminals.js';
import { scratchFolder } from '../engine/processes/scratch.js';
import { shellWord } from '../engine/processes/shell.js';
import { Description } from '../engine/pty/description.js';
import { InputError } from '../files/errors.js';
import { runsOnMusl } from '../terminal/system/libc.js';
import { findEntry } from '../terminal/terminfo/database.js';
import { TerminfoError } from '../terminal/terminfo/entry.js';
import { cursesLibrariesIn, twinsIn } from './loader-log.js';
import type { Settings } from './settings.js';
import { because } from './verdict/reasons.js';
import type { Verdict } from './verdict/result.js';

type Variables = Record<string, string>;

const inFront = (first: string, rest: string | undefined) => [first, rest].filter(Boolean).join(':');

function checked(flag: string, given: string | undefined): string | undefined {
  if (given === undefined) return undefined;
  const path = resolve(given);
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file) throw new InputError(`${flag} ${given}: there is no such file or folder`);
  if (flag !== '--library' && !file.isDirectory())
    throw new InputError(
      `${flag} ${given}: give the folder that holds the ${flag === '--path' ? 'programs' : 'compiled descriptions'}`,
    );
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

export const nameOfSubstitute = ({
  library,
  path,
  terminfo,
}: Pick<Settings, 'library' | 'path' | 'terminfo'>): string | undefined =>
  [library, path, terminfo].filter(Boolean).join(' and ') || undefined;

/** What a play has loaded. */
export interface Loading {
  /** Why the play says nothing of the substitute, if it does not. */
  obstacle?: Verdict | undefined;
  /** The files of the curses libraries, and what is odd about them. */
  libraries: string[];
  warning?: string | undefined;
}

export class Substitute {
  private readonly library: string | undefined;
  private readonly path: string | undefined;
  private readonly given: string | undefined;
  private readonly terminfo: string | undefined;
  /** The paths as the user gave them, for reports. */
  readonly name: string;

  static of(settings: Settings): Substitute | undefined {
    return (settings.library ?? settings.path ?? settings.terminfo) === undefined
      ? undefined
      : new Substitute(settings);
  }

  private constructor({ library, path, terminfo }: Settings) {
    [this.library, this.given] = [checked('--library', library), library];
    this.path = checked('--path', path);
    this.terminfo = checked('--terminfo', terminfo);
    this.name = nameOfSubstitute({ library, path, terminfo })!;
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
   * The description that the subject gets in the place of the reference's, or why the scenario cannot be played. The
   * suite's own terminals are in no database.
   */
  descriptionFor(reference: Description): Description | Verdict {
    const { name } = reference;
    if (!this.terminfo || testTerminalNames().includes(name)) return reference;
    try {
      const entry = findEntry(name, [this.terminfo]);
      return entry ? new Description(name, entry.data) : because('notInDatabase', name);
    } catch (error) {
      throw error instanceof TerminfoError ? new InputError(error.message) : error;
    }
  }

  /**
   * Finds out whether any process that `run` starts binds a symbol to the library or runs a program of the folder, and
   * where its curses libraries come from. The logging could disturb a program, so this run is never used for a verdict.
   */
  async loadingIn(run: (env: Variables) => Promise<unknown>, own?: Variables): Promise<Loading> {
    if (!this.library && !this.path) return { libraries: [] };
    const folder = mkdtempSync(join(scratchFolder(), 'taken-'));
    const [logs, programs, mapped] = [join(folder, 'logs'), join(folder, 'programs'), join(folder, 'mapped')];
    const [env, started] = [this.environment(own), join(folder, 'started')];
    try {
      for (const one of [logs, programs]) mkdirSync(one);
      for (const name of this.programs()) {
        const script = `#!/bin/sh\n: >${shellWord(started)}\nexec ${shellWord(join(this.path!, name))} "$@"\n`;
        writeFileSync(join(programs, name), script, { mode: 0o700 });
      }
      await run({
        ...env,
        LD_DEBUG: this.library ? 'files,bindings' : 'files',
        LD_DEBUG_OUTPUT: join(logs, 'loader'),
        ...(this.path && { PATH: inFront(programs, env.PATH) }),
      });
      const log = readdirSync(logs)
        .map((name) => readFileSync(join(logs, name), 'utf8'))
        .join('');
      let [isLoaded, processes] = [existsSync(started) || this.isBoundIn(log), cursesLibrariesIn(log)];
      if (!isLoaded && env.LD_LIBRARY_PATH && hasMusl()) {
        await run({ ...env, LD_PRELOAD: await mappingLoggerPath(), CURSES_CONFORMANCE_MAPPED: mapped });
        [isLoaded, processes] = [existsSync(mapped) && this.isMappedIn(readFileSync(mapped, 'utf8')), []];
      }
      // A program that is not in the folder of --path says nothing of how the folder's programs were linked.
      if (!isLoaded && !this.library) processes = [];
      const mixture = env.LD_LIBRARY_PATH ? this.mixtureIn(processes) : undefined;
      return {
        obstacle: mixture ?? (isLoaded ? undefined : because('notLoaded', this.name)),
        libraries: [...new Set(processes.flat())].map((file) => this.shown(file)).sort(),
        warning: twinsIn(processes),
      };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private isOurs(file = ''): boolean {
    return file === this.library || file.startsWith(`${this.library}/`);
  }

  /** A file of the library goes by the path that the user gave, which is the same on every machine. */
  private shown(file: string): string {
    return this.isOurs(file) ? join(this.given!, file.slice(this.library!.length)) : file;
  }

  private mixtureIn(processes: string[][]): Verdict | undefined {
    for (const files of processes) {
      const [ours, other] = [
        files.find((file) => this.isOurs(file)),
        files.find((file) => !this.isOurs(file)),
      ];
      if (ours && other) return because('mixedLibraries', this.shown(ours), other);
    }
    return undefined;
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
    for (const [, from, to] of log.matchAll(/binding file (.*?) \[\d+\] to (.*?) \[\d+\]/g))
      if (this.isOurs(to) && !this.isOurs(from)) return true;
    return false;
  }
}
