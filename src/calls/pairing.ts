// Chooses, once for a run, who is tested and what that is compared with.
import { InputError } from '../files/errors.js';
import type { Mode, Settings } from '../run/settings.js';
import type { Store } from '../run/store/store.js';

export interface Pairing {
  /**
   * The program under test. `given` is --subject or else the built-in library; `overLibrary` is the oracle's program
   * over --library or --terminfo.
   */
  subject: 'given' | 'overLibrary' | 'oracle';
  /** The reference. In the last two cases our library stands in for an ncurses of another version, or for a dialect. */
  reference: 'oracle' | 'recordings' | 'baseline' | 'libraryAsVersion' | 'libraryInDialect';
}

function usesBaseline({ mode, baseline, subject, fault, ncurses }: Settings, store: Store): boolean {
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

export function pairingFor(settings: Settings, store: Store): Pairing {
  const { mode, library, terminfo, ncurses, dialect } = settings;
  if (usesBaseline(settings, store)) return { subject: 'given', reference: 'baseline' };
  const subject =
    (library ?? terminfo) !== undefined && (settings.subject ?? settings.fault) === undefined
      ? 'overLibrary'
      : 'given';
  const byMode: Record<Mode, Pairing> = {
    record: { subject: 'oracle', reference: 'oracle' },
    verify: { subject: 'oracle', reference: 'recordings' },
    replay: { subject, reference: 'recordings' },
    run: { subject, reference: ncurses ? 'libraryAsVersion' : dialect ? 'libraryInDialect' : 'oracle' },
  };
  return byMode[mode];
}
