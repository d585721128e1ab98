// Chooses the folder of recordings, and the ncurses version within it.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { unknown } from '../../files/errors.js';
import { packagePath } from '../../files/package-root.js';
import { loadFeatureFiles } from '../../scenario/features/feature-files.js';
import { DEFAULT_PATCH } from '../../terminal/dialects.js';
import type { Settings } from '../settings.js';
import { BASELINE } from './format.js';
import { Store } from './store.js';

const bundledRecordings = (): string => packagePath('recordings');

export const bundledStore = (): Store => new Store(bundledRecordings());

/**
 * The store that the settings name. The default is ./recordings, or for reading the bundled store if there is no such
 * folder.
 */
export function storeFor({ recordings, mode }: Settings): Store {
  return new Store(
    resolve(
      recordings ?? (mode === 'record' || existsSync('recordings') ? 'recordings' : bundledRecordings()),
    ),
  );
}

const holdingSuite = new Map<string, boolean>();

/** Whether the store has a recording of any bundled scenario, for a version of ncurses or as a baseline. */
function holdsSuite(store: Store): boolean {
  if (!holdingSuite.has(store.root)) {
    const folders = [...store.versions(), ...(store.hasBaseline() ? [BASELINE] : [])];
    const scenarios = folders.length > 0 ? loadFeatureFiles([]).flatMap((file) => file.scenarios) : [];
    holdingSuite.set(
      store.root,
      folders.some((folder) => scenarios.some((one) => store.hasTitle(folder, one))),
    );
  }
  return holdingSuite.get(store.root)!;
}

/**
 * The store for the bundled suite's recordings. A named folder that is empty is still used, so that the mistake is
 * reported.
 */
export function storeForSuite(own: Store, { recordings }: Settings): Store {
  if (own.root === resolve(bundledRecordings()) || holdsSuite(own)) return own;
  return recordings !== undefined && own.terminals().length === 0 ? own : bundledStore();
}

/** The version asked for, or else `preferred`, the library's default or the newest, whichever is recorded. */
export function chooseVersion(
  store: Store,
  asked: string | undefined,
  preferred?: string,
): string | undefined {
  const versions = store.versions();
  if (asked === undefined) {
    return (
      versions.find((version) => version === preferred) ??
      versions.find((version) => version.endsWith(`.${DEFAULT_PATCH}`)) ??
      versions.at(-1)
    );
  }
  const version = versions.findLast(
    (name) => name === asked || name.startsWith(`${asked}.`) || name.endsWith(`.${asked}`),
  );
  if (!version) throw unknown('recorded ncurses version', asked, versions);
  return version;
}
