// What playing a script showed.
import { BLOCKS, type Facet } from './script.js';

/** Each value is in its one spelling, so that equal text means equal behaviour. */
export type Facets = Partial<Record<Facet, string>>;

/** Something that happened while an action was under way. Marks explain; they are not compared. */
export interface Mark {
  at: number;
  kind: 'event' | 'timer';
  text: string;
}

export interface Observation {
  /** The action, as describeAction spells it. */
  action: string;
  /** When it began, in milliseconds since the scenario did. */
  at: number;
  marks: Mark[];
  facets: Facets;
}

/** How the cause of a failure begins if a sanitizer spoke. */
export const SANITIZED = 'was reported by a sanitizer';

export interface Failure {
  /**
   * The last three are no fault of the program's: it cannot load the terminal, it waits in a way that
   * the clock cannot see, or it wakes too often to be followed for so long.
   */
  kind: 'crash' | 'hang' | 'refused' | 'unseen' | 'endless';
  cause: string;
  /** The last bytes that the program wrote to its terminal, quoted. */
  output: string;
  /** It came after the last action, as the program was told to end. */
  atEnd?: true;
}

/** To stand behind the program's name. */
export const describeFailure = ({ cause, output }: Pick<Failure, 'cause' | 'output'>): string =>
  `${cause}; its last output: ${output}`;

export interface Trace {
  /** One for each action, up to a failure. Actions behind a call that blocks have no facets. */
  observations: Observation[];
  /** The least gap between an event and a moment that it would race with on the real clock. */
  margin: number;
  failure?: Failure;
}

export function durationOf({ observations }: Trace): number {
  return observations.reduce((end, { at, facets }) => Math.max(end, at + Number(facets.after ?? 0)), 0);
}

/** As a step would state it, without the time. */
export function describeReturn({ returns, with: stored }: Facets): string {
  if (returns === BLOCKS) return BLOCKS;
  return `returns ${returns}${stored === undefined ? '' : ` with ${stored}`}`;
}

/**
 * ncurses leaves an old EINTR in errno. Whether decoding a wide character overwrites it depends on how ncurses was
 * compiled, so a wide reader's errno counts only if an event is what ended the call.
 */
export function dropStaleErrno({ action, at, marks, facets }: Observation): void {
  if (!facets.errno || !/^\w*(?:wch|wstr)\(/.test(action)) return;
  const last = marks.findLast(({ kind }) => kind === 'event');
  if (last?.at !== at + Number(facets.after)) delete facets.errno;
}
