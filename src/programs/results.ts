// What results hold for whole programs, besides what all results do.
import type { Change } from './differences.js';

/** One look at the screen, as a report holds it. */
export interface Look {
  /** What the terminal did since the look before, as steps. */
  after: string[];
  /** Each side's screen in the stored spelling; empty for a side that did not get this far. */
  pictures: string[];
  marked: [y: number, x: number][];
}

export interface Screens {
  /** The name of each side. */
  sides: string[];
  /** The looks up to the one at fault. */
  looks: Look[];
}

declare module '../run/verdict/result.js' {
  interface Matched {
    /** Only in a run that writes a page. */
    screens?: Screens;
  }
  interface Failed {
    screens?: Screens;
    change?: Change;
    /** The program differs only in looks: colours, attributes, its cursor, bells, its title, or the modes that it runs in. */
    isCosmetic?: true;
    /** The program works normally, and differs in more than cosmetics over --library or --path. */
    isBroken?: true;
    /** The fewest keys that show the difference, as a feature file. */
    shortest?: string;
  }
  interface ScenarioFields {
    /** The shell command. */
    command?: string;
  }
}
