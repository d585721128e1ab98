/* SVr4's getwch family, made of X/Open's get_wch. ncurses lacks it, and this is how it stands in as the reference. */
#include <curses.h>

static inline int wgetwch(WINDOW *window)
{
    wint_t wide = 0;
    return wget_wch(window, &wide) == ERR ? ERR : (int)wide;
}

static inline int mvwgetwch(WINDOW *window, int y, int x)
{
    wint_t wide = 0;
    return mvwget_wch(window, y, x, &wide) == ERR ? ERR : (int)wide;
}

#define getwch() wgetwch(stdscr)
#define mvgetwch(y, x) mvwgetwch(stdscr, y, x)
#define ungetwch(wide) unget_wch(wide)
