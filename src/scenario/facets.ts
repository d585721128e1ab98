// The one table of facets: the things that are observed of an action, and compared.

interface Row {
  /** A result is part of what a call returns. An effect is compared if the subject declares it. The player sees the rest. */
  role: 'result' | 'effect' | 'seen';
  /** How a difference names it. Known-failure files hold these words. */
  aspect: string;
  /** It is seen after every call or at every look, and holds until another value is. */
  lasting?: true;
  /** It is seen by a look, and goes wrong together with the others that are. */
  display?: true;
}

const TABLE = {
  returns: { role: 'result', aspect: 'the return value' },
  with: { role: 'result', aspect: 'the stored result' },
  after: { role: 'result', aspect: 'the time taken' },
  errno: { role: 'effect', aspect: 'errno' },
  signals: { role: 'effect', aspect: 'the signals handled' },
  termios: { role: 'effect', aspect: "the terminal's modes", lasting: true },
  modes: { role: 'effect', aspect: 'the mode switches', lasting: true },
  bells: { role: 'effect', aspect: 'the number of bells' },
  cursor: { role: 'effect', aspect: 'the cursor', lasting: true, display: true },
  text: { role: 'effect', aspect: "the window's text", display: true },
  screen: { role: 'effect', aspect: 'the screen', display: true },
  waiting: { role: 'seen', aspect: 'input waiting' },
  exit: { role: 'seen', aspect: 'how it has ended', lasting: true },
  picture: { role: 'seen', aspect: 'the screen', lasting: true },
  file: { role: 'seen', aspect: 'the file' },
} as const satisfies Record<string, Row>;

export type Facet = keyof typeof TABLE;
export type Effect = { [Name in Facet]: (typeof TABLE)[Name]['role'] extends 'effect' ? Name : never }[Facet];

export const FACET: Record<Facet, Row> = TABLE;
export const FACETS = Object.keys(TABLE) as Facet[];
export const RESULT_FACETS = FACETS.filter((facet) => FACET[facet].role === 'result');
export const EFFECT_FACETS = FACETS.filter((facet) => FACET[facet].role === 'effect') as Effect[];

export const isResult = (facet: string): boolean => RESULT_FACETS.includes(facet as Facet);

/** Facets that go wrong together have one class: a wrong echo shows in the cursor, the text and the screen. */
export const classOf = (facet: string): string =>
  isResult(facet) ? 'result' : FACET[facet as Facet]?.display ? 'display' : facet;
