// What results hold for whole programs, besides what all results do.

/** One look at the screen, as a report holds it. */
export interface Look {
  /** What the terminal did since the look before, as steps. */
  after: string[];
  /** For each side, in the stored spelling; empty for a side that did not come so far. */
  pictures: string[];
  marked: [y: number, x: number][];
}

export interface Screens {
  /** The name of each side. */
  sides: string[];
  /** Up to the one at fault. */
  looks: Look[];
}

declare module '../run/verdict/result.js' {
  interface Failed {
    screens?: Screens;
    /** It differs only in colours, attributes, its cursor, its bells, or the modes that it runs in. */
    isCosmetic?: true;
    /** It differs in more than that over --library or --path, and works without. */
    isBroken?: true;
    /** The fewest keys that show the difference, as a feature file. */
    shortest?: string;
  }
  interface ScenarioFields {
    /** The shell command. */
    command?: string;
  }
}
