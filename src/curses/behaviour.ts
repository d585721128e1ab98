export const DIALECTS = ['ncurses', 'netbsd', 'xopen', 'svr4'] as const;
export const DEFAULT_PATCH = 20221231;
