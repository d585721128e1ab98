// Builds the oracle over this machine's ncursesw, and the virtual clock as a library.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { cached } from '../../engine/binaries/cache.js';
import {
  buildInputs,
  causeIn,
  compile,
  NoToolchainError,
  runTool,
  splitFlags,
} from '../../engine/binaries/compiler.js';
import { InputError } from '../../files/errors.js';
import { callTable } from './call-table.js';
import { type CursesLibrary, prepareInterpreter } from './interpreter.js';

const INSTALL_LINES = [
  ['/etc/fedora-release', 'sudo dnf install gcc ncurses-devel'],
  ['/etc/arch-release', 'sudo pacman -S gcc ncurses'],
  ['/etc/alpine-release', 'apk add build-base linux-headers ncurses-dev'],
];

export function installLine(): string {
  return INSTALL_LINES.find(([file]) => existsSync(file!))?.[1] ?? 'sudo apt-get install gcc libncurses-dev';
}

const flagsFromEnvironment = () => ({
  cflags: splitFlags(process.env.CFLAGS),
  libs: splitFlags(process.env.LDFLAGS),
});

/** A prefix in PKG_CONFIG_PATH comes first, and then the ncursesw6-config on PATH. */
async function configuredFlags(): Promise<[cflags: string[], libs: string[]]> {
  const isNamed = process.env.PKG_CONFIG_PATH?.split(':').some((folder) =>
    existsSync(join(folder, 'ncursesw.pc')),
  );
  const tools = [
    ...(isNamed ? [['pkg-config', 'ncursesw']] : []),
    ['ncursesw6-config'],
    ['pkg-config', 'ncursesw'],
  ];
  for (const tool of tools) {
    const [cflags, libs] = await Promise.all(['--cflags', '--libs'].map((flag) => runTool([...tool, flag])));
    if (cflags!.ok && libs!.ok) return [splitFlags(cflags!.output), splitFlags(libs!.output)];
    if (isNamed)
      throw new InputError(
        `PKG_CONFIG_PATH names an ncursesw, and pkg-config fails: ${causeIn(libs!.output)}`,
      );
  }
  return [[], ['-lncursesw']];
}

/** Finds the flags that compile and link a program against ncursesw. */
export async function findNcurses(): Promise<CursesLibrary> {
  const [cflags, libs] = await configuredFlags();
  const own = flagsFromEnvironment();
  // The sources choose their own feature macros.
  const library = {
    cflags: [...own.cflags, ...cflags.filter((flag) => !flag.startsWith('-D'))],
    // The loader must find the library that the linker found, and not the system's.
    libs: [...own.libs, ...libs].flatMap((flag) =>
      /^-L./.test(flag) ? [flag, `-Wl,--disable-new-dtags,-rpath,${resolve(flag.slice(2))}`] : flag,
    ),
  };
  const program = '#include <curses.h>\nint main(void) { return initscr() == 0 || NCURSES_VERSION_PATCH; }';
  const { ok, output } = await compile(
    [...library.cflags, '-xc', '-', '-xnone', '-o', '/dev/null', ...library.libs],
    program,
  );
  if (ok) return library;
  throw new NoToolchainError(
    `the oracle needs a C compiler and the ncurses headers (${causeIn(output)}). Install them with:\n  ${installLine()}`,
  );
}

/** The size and age of each ncurses header and library in reach, so that an upgrade rebuilds the oracle. */
function ncursesFingerprint(): string[] {
  const { cflags, libs } = flagsFromEnvironment();
  const named = [...cflags, ...libs].flatMap((flag) => /^-[IL](.+)/.exec(flag)?.[1] ?? []);
  const listed = ['CPATH', 'C_INCLUDE_PATH', 'LIBRARY_PATH', 'LD_LIBRARY_PATH'].flatMap(
    (name) => process.env[name]?.split(':') ?? [],
  );
  const system = [
    'include',
    'include/ncursesw',
    'lib',
    'lib64',
    'lib/x86_64-linux-gnu',
    'lib/aarch64-linux-gnu',
  ];
  // Each folder in these variables may be the bin or lib/pkgconfig of an installation prefix.
  const firstWith = (variable: string, file: string) =>
    process.env[variable]?.split(':').find((folder) => existsSync(join(folder, file))) ?? [];
  const prefixed = [firstWith('PATH', 'ncursesw6-config'), firstWith('PKG_CONFIG_PATH', 'ncursesw.pc')]
    .flat()
    .filter((folder) => !['/usr/bin', '/bin'].includes(folder))
    .flatMap((folder) => [folder, join(folder, '..'), join(folder, '../lib'), join(folder, '../lib64')]);
  const folders = [
    ...prefixed,
    ...named,
    ...listed,
    ...system.flatMap((folder) => [`/usr/${folder}`, `/usr/local/${folder}`]),
  ];
  return folders.flatMap((folder) => {
    try {
      const names = readdirSync(folder).filter((name) =>
        /^(?:curses\.h|ncursesw\.pc|ncursesw6-config|lib(?:ncursesw|tinfow?)\.so.*)$/.test(name),
      );
      return names.map((name) => {
        const { size, mtimeMs } = statSync(join(folder, name));
        return `${realpathSync(join(folder, name))} ${size} ${mtimeMs}`;
      });
    } catch {
      return [];
    }
  });
}

export async function oraclePath(): Promise<string> {
  const inputs = buildInputs('', [...callTable().values()], flagsFromEnvironment(), ncursesFingerprint());
  const folder = await cached('oracle', inputs, async (work) => {
    const ncurses = await findNcurses();
    const interpreter = await prepareInterpreter({
      ...ncurses,
      cflags: [...ncurses.cflags, '-DEMULATE_GETWCH'],
    });
    await interpreter.link(join(work, 'oracle'), { batches: true });
  });
  return join(folder, 'oracle');
}
