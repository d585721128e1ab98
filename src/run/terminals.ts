// Finds the description of a scenario's terminal.
import { testTerminalFolder, testTerminalNames } from '../engine/binaries/test-terminals.js';
import { Description } from '../engine/pty/description.js';
import { InputError, unknown } from '../files/errors.js';
import { findEntry, listEntries, searchPath } from '../terminal/terminfo/database.js';
import { TerminfoError } from '../terminal/terminfo/entry.js';
import { bundledStore } from './store/choose.js';
import type { Store } from './store/store.js';

/** The most descriptions to cache. A sweep uses far more terminals than are worth keeping. */
const MOST_KEPT = 64;

export class Terminals {
  private readonly kept = new Map<string, Description>();

  /** With a store, its entries come before the machine's. */
  constructor(private readonly store?: Store) {}

  async describe(name: string): Promise<Description> {
    const description = this.kept.get(name) ?? (await this.find(name));
    if (this.kept.size >= MOST_KEPT) this.kept.clear();
    this.kept.set(name, description);
    return description;
  }

  has(name: string): boolean {
    const stored = [...(this.store?.terminals() ?? []), ...bundledStore().terminals()];
    return stored.some((entry) => entry.name === name) || listEntries(searchPath(process.env)).includes(name);
  }

  private async find(name: string): Promise<Description> {
    const stored = this.store?.terminals() ?? [];
    const digest = stored.find((entry) => entry.name === name)?.digest;
    if (digest) return this.store!.description(name, digest);

    const folders = testTerminalNames().includes(name)
      ? [await testTerminalFolder()]
      : searchPath(process.env);
    try {
      const entry = findEntry(name, folders);
      if (entry) return new Description(name, entry.data);
    } catch (error) {
      throw error instanceof TerminfoError ? new InputError(error.message) : error;
    }
    // The suite's own terminals come with the package, for a machine that has only the base of the database.
    const bundled = bundledStore();
    const spare = bundled.terminals().find((entry) => entry.name === name);
    if (spare) return bundled.description(name, spare.digest);
    // Only kitty's own package installs its description under the name that kitty gives TERM.
    if (name === 'xterm-kitty') return new Description(name, (await this.find('kitty')).data);
    throw unknown('terminal', name, [
      ...stored.map((entry) => entry.name),
      ...testTerminalNames(),
      ...listEntries(folders),
    ]);
  }
}

/** Each installed entry once, under its first name if it is installed under that. */
export function installedTerminals(): string[] {
  const folders = searchPath(process.env);
  const names = new Set(listEntries(folders));
  return [...names].filter((name) => {
    try {
      const entry = findEntry(name, folders)?.terminfo.names;
      return entry !== undefined && (entry[0] === name || !names.has(entry[0]!) || !entry.includes(name));
    } catch {
      // An entry that cannot be read is kept, so that the run reports why.
      return true;
    }
  });
}
