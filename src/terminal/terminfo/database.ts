// Finds compiled entries on ncurses' search path.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { MOST_ENTRY_BYTES, parseTerminfo, type Terminfo, TerminfoError } from './entry.js';
import { isTerminalName } from './names.js';

export type Environment = Readonly<Record<string, string | undefined>>;

const SYSTEM_FOLDERS = ['/etc/terminfo', '/lib/terminfo', '/usr/share/terminfo', '/usr/lib/terminfo'];

/** In place of a folder, a list may hold one compiled entry, as `infocmp -Q` prints it. */
const INLINE = /^(b64|hex):(.*)/s;

const split = (list: string | undefined) =>
  list ? list.split(/(?<!(?:^|:)(?:b64|hex)):/).map((folder) => folder || SYSTEM_FOLDERS[0]) : [];

function inlineEntry(place: string) {
  const [, encoding, text] = INLINE.exec(place) ?? [];
  if (text === undefined) return undefined;
  const data = Buffer.from(text, encoding === 'hex' ? 'hex' : 'base64');
  try {
    return { data, terminfo: parseTerminfo(data) };
  } catch (error) {
    if (!(error instanceof TerminfoError)) throw error;
    return new TerminfoError(`cannot use the ${encoding}: entry in the environment: ${error.message}`);
  }
}

/** $TERMINFO, ~/.terminfo, $TERMINFO_DIRS, then the system's folders. */
export function searchPath(env: Environment): string[] {
  const home = env.HOME && join(env.HOME, '.terminfo');
  const folders = [...split(env.TERMINFO), home, ...split(env.TERMINFO_DIRS), ...SYSTEM_FOLDERS];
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
    const inline = inlineEntry(folder);
    if (inline instanceof TerminfoError) damaged ??= inline;
    else if (inline?.terminfo.names.includes(name)) return inline;
    if (inline) continue;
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
  const names = folders.flatMap((folder) => {
    const inline = inlineEntry(folder);
    if (inline) return inline instanceof TerminfoError ? [] : inline.terminfo.names;
    return list(folder).flatMap((initial) => list(join(folder, initial)));
  });
  return [...new Set(names)].filter(isTerminalName).sort();
}
