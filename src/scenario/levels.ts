// What a bundled scenario's tags say of it.

/** The levels of a scenario: required by X/Open, promised by ncurses' manual, or merely what ncurses does. */
export const LEVELS = ['standard', 'documented', 'quirk'] as const;
export type Level = (typeof LEVELS)[number];

/** The values of --level. Each includes the levels before it. */
export const LEVEL_LIMITS = ['standard', 'documented', 'all'] as const;
export type LevelLimit = (typeof LEVEL_LIMITS)[number];

export const levelOf = (tags: readonly string[]): Level | undefined =>
  LEVELS.findLast((level) => tags.includes(`@${level}`));

/** Whether a --level includes a scenario. One with no level, such as a user's own, is always included. */
export const isWithin = (gate: LevelLimit, level: Level | undefined): boolean =>
  level === undefined || LEVELS.indexOf(level) <= LEVEL_LIMITS.indexOf(gate);

/** The suite's edition. It rises with each release that adds scenarios, which carry it as a tag. */
export const EDITION = 5;

export const editionOf = (tags: readonly string[]): number =>
  Math.max(1, ...tags.map((tag) => Number(/^@edition-(\d+)$/.exec(tag)?.[1] ?? 1)));

/** A real program's own calls. Such a scenario is judged by what it states, which is what the program read. */
export const PROGRAM_TAG = '@program';

/** A bundled whole program. It is played only with --library or --path. */
export const COMMAND_TAG = '@command';

/** A user's own scenario has no level, so every level compares all of it. */
export const comparesStatedOnly = (gate: LevelLimit, tags: readonly string[]): boolean =>
  tags.includes(PROGRAM_TAG) || (gate !== 'all' && levelOf(tags) !== undefined);

/** What ncurses does in the scenario depends on the C library, and the stated values are those over glibc. */
export const GLIBC_TAG = '@glibc';
