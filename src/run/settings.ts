import type { ClockName } from '../engine/clocks/clock.js';
import type { LevelLimit } from '../scenario/levels.js';

export type Mode = 'run' | 'record' | 'replay' | 'verify';

/** How scenarios are judged. Plain data: it reaches the steps as the world parameter `cursesConformance`. */
export interface Settings {
  mode: Mode;
  /**
   * The commands of the subject and the oracle. The defaults are the built-in subject and the oracle over this
   * machine's ncurses.
   */
  subject?: string;
  oracle?: string;
  /** A fault to seed into the built-in subject. */
  fault?: string;
  /** A folder for LD_LIBRARY_PATH or a file for LD_PRELOAD, and a folder for PATH, that the subject is played with. */
  library?: string;
  path?: string;
  /** A terminfo database, from which the subject gets its terminal's description. */
  terminfo?: string;
  /** False if no failure is to be shrunk. */
  shrink?: boolean;
  /** The run writes an HTML page. */
  writesPage?: boolean;
  /** Every feature file of the run is of the bundled suite. */
  onlyBundled?: boolean;
  clock: ClockName;
  preloadClock?: boolean;
  /** How far a time may be from the reference's, in milliseconds. The default depends on the subject. */
  tolerance?: number;
  /** How long a program may be silent before it counts as hung, in milliseconds. */
  timeout: number;
  recordings?: string;
  /** Which recorded version to compare with, as in 6.2. */
  ncurses?: string;
  /** Record only what has no recording. */
  missing?: boolean;
  /** Record or replay the subject's own behaviour. `record` with a subject implies it. */
  baseline?: boolean;
  /** For explore: compare with our library in this dialect, in place of the oracle. */
  dialect?: string;
  level?: LevelLimit;
  /** How often each scenario is played. */
  repeat?: number;
  knownFailures?: string;
  failUnsupported?: boolean;
}

export const DEFAULT_SETTINGS: Settings = { mode: 'run', clock: 'virtual', timeout: 5000 };
