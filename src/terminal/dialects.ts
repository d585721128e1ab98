// The dialects of curses, and the ncurses versions, that the library can imitate.

export const DIALECTS = ['ncurses', 'netbsd', 'xopen', 'svr4'] as const;
export type Dialect = (typeof DIALECTS)[number];

/** ncurses 6.4, the version that the library follows unless told otherwise. */
export const DEFAULT_PATCH = 20221231;

/** The newest ncurses that the library and the suite have been compared with. */
export const NEWEST_PATCH = 20260815;

/** The patch dates at which ncurses is known to have changed, oldest first. The library's table of behaviour says how. */
// prettier-ignore
export const KNOWN_CHANGES = [
  20210522, 20211106, 20220115, 20220430, 20220612, 20230429, 20230715, 20230917, 20231111, 20240217, 20240330, 20240511,
  20250308, 20250913, 20260516,
] as const;
