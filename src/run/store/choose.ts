// Chooses the folder of recordings, and the ncurses version within it.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { packagePath } from '../../files/package-root.js';
import { Store } from './store.js';
import { InputError, unknown } from '../../files/errors.js';
import { DEFAULT_PATCH } from '../../terminal/dialects.js';
import type { Settings } from '../settings.js';

const bundledRecordings = (): string => packagePath('recordings');

export const bundledStore = (): Store => new Store(bundledRecordings());

/** Without a setting: ./recordings, and for reading the bundled ones if there is no such folder. */
export function storeFor({ recordings, mode }: Settings): Store {
  return new Store(
    resolve(
      recordings ?? (mode === 'record' || existsSync('recordings') ? 'recordings' : bundledRecordings()),
    ),
  );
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

export function usesBaseline({ mode, baseline, subject, fault, ncurses }: Settings, store: Store): boolean {
  if (mode === 'record') return Boolean(baseline || subject || fault);
  if (mode !== 'replay' || (!baseline && (ncurses !== undefined || !store.hasBaseline()))) return false;
  if (!store.hasBaseline())
    throw new InputError(`${store.root} holds no baseline; make one with "record --subject COMMAND"`);
  if (!baseline && store.versions().length > 0)
    throw new InputError(
      `${store.root} holds both a baseline and recordings of ncurses; choose with --baseline or --ncurses VERSION`,
    );
  return true;
}
