// The dialects of curses, and the ncurses versions, that the library can imitate.

export const DIALECTS = ['ncurses', 'netbsd', 'xopen', 'svr4'] as const;
export type Dialect = (typeof DIALECTS)[number];

/** ncurses 6.4, the version that the library follows unless told otherwise. */
export const DEFAULT_PATCH = 20221231;

/** The newest ncurses that the library and the suite have been compared with. */
export const NEWEST_PATCH = 20260815;
