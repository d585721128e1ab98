// What settings, results and reports hold for key decoders, besides what they hold for all kinds.
import type { Outcome } from '../run/verdict/result.js';

/** The command, and the place of a bundled case, which stands in no file. */
export const KEYS = 'keys';

export const FOR_DECODERS = 'this step is about a key decoder; play it with "keys --cases"';

/** A key of a terminal's description, sent whole. */
export interface KeyReport {
  terminal: string;
  capability: string;
  bytes: string;
  expected: string;
  got: string;
  outcome: Outcome;
}

declare module '../run/settings.js' {
  interface Settings {
    /** The decoder's command. */
    decoder?: string;
    /** Plays every installed terminal. Only those in common use then get the long paste. */
    all?: boolean;
  }
}

declare module '../run/kind.js' {
  interface TerminalOutput {
    keys?: KeyReport[];
    /** The decoder's escape timeout in milliseconds. Null if it waits for ever, and undefined if it was not measured. */
    escapeTimeout?: number | null | undefined;
  }
}

declare module '../run/verdict/result.js' {
  interface ScenarioFields {
    /** The kind of input. */
    input?: string;
  }
}

declare module '../report/report.js' {
  interface About {
    keys?: KeyReport[];
    escapeTimeout?: number | null;
  }
}
