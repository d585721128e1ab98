// Finds compiled entries on ncurses' search path.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { MOST_ENTRY_BYTES, parseTerminfo, type Terminfo, TerminfoError } from './entry.js';
import { isTerminalName } from './names.js';

export type Environment = Readonly<Record<string, string | undefined>>;

const SYSTEM_FOLDERS = ['/etc/terminfo', '/lib/terminfo', '/usr/share/terminfo', '/usr/lib/terminfo'];

/** $TERMINFO, ~/.terminfo, $TERMINFO_DIRS, then the system's folders. */
export function searchPath(env: Environment): string[] {
  const listed = env.TERMINFO_DIRS?.split(':').map((folder) => folder || SYSTEM_FOLDERS[0]) ?? [];
  const folders = [env.TERMINFO, env.HOME && join(env.HOME, '.terminfo'), ...listed, ...SYSTEM_FOLDERS];
  return [...new Set(folders.filter((folder): folder is string => Boolean(folder)))];
}

/** Undefined if no folder has the name. Throws if those that have it hold only damaged files. */
export function findEntry(
  name: string,
  folders: readonly string[],
): { data: Buffer; terminfo: Terminfo } | undefined {
  if (!isTerminalName(name)) return undefined;
  let damaged: TerminfoError | undefined;
  for (const folder of folders) {
    // File systems that ignore case have the first letter in hexadecimal.
    for (const initial of [name.charAt(0), name.charCodeAt(0).toString(16)]) {
      const path = join(folder, initial, name);
      try {
        const file = statSync(path, { throwIfNoEntry: false });
        if (!file?.isFile()) continue;
        if (file.size > MOST_ENTRY_BYTES)
          throw new TerminfoError(`it is larger than ${MOST_ENTRY_BYTES} bytes`);
        const data = readFileSync(path);
        return { data, terminfo: parseTerminfo(data) };
      } catch (error) {
        // A folder that cannot be read is passed over, as ncurses does.
        if (error instanceof TerminfoError)
          damaged ??= new TerminfoError(`cannot use ${path}: ${error.message}`);
      }
    }
  }
  if (damaged) throw damaged;
  return undefined;
}

/** Every name in these folders, aliases included. */
export function listEntries(folders: readonly string[]): string[] {
  const list = (folder: string) => {
    try {
      return readdirSync(folder);
    } catch {
      return [];
    }
  };
  const names = folders.flatMap((folder) => list(folder).flatMap((initial) => list(join(folder, initial))));
  return [...new Set(names)].filter(isTerminalName).sort();
}
