/* ncurses with every key code moved up, and its first two buttons' bits exchanged. The test generates the names. */
#include <curses.h>

#define SHIFT 0x4000
static inline int outward(int code)
{
    return code >= 256 && code <= 511 ? code + SHIFT : code;
}
static inline int inward(int code)
{
    return code >= 256 + SHIFT && code <= 511 + SHIFT ? code - SHIFT : code;
}
static inline mmask_t swapped(mmask_t mask)
{
    return (mask & ~0x3ffU) | (mask & 0x1f) << 5 | (mask >> 5 & 0x1f);
}

static inline int moved_wget_wch(WINDOW *window, wint_t *stored)
{
    int status = wget_wch(window, stored);
    if (status == 256)
        *stored = (wint_t)outward((int)*stored);
    return outward(status);
}
static inline mmask_t moved_mousemask(mmask_t mask, mmask_t *old)
{
    mask = mousemask(swapped(mask), old);
    *old = swapped(*old);
    return swapped(mask);
}
static inline int moved_getmouse(MEVENT *event)
{
    int status = getmouse(event);
    event->bstate = swapped(event->bstate);
    return status;
}
static inline int moved_ungetmouse(MEVENT *event)
{
    event->bstate = swapped(event->bstate);
    return ungetmouse(event);
}

/* The other readers are ncurses' macros over these. */
#define wgetch(window) outward(wgetch(window))
#define wgetnstr(window, text, limit) outward(wgetnstr(window, text, limit))
#define wget_wch moved_wget_wch
#define ungetch(code) ungetch(inward(code))
#define keyok(code, on) keyok(inward(code), on)
#define define_key(text, code) define_key(text, inward(code))
#define key_defined(text) outward(key_defined(text))
#define has_key(code) has_key(inward(code))
#define keyname(code) keyname(inward(code))
#define keybound(code, count) keybound(inward(code), count)
#define mousemask moved_mousemask
#define getmouse moved_getmouse
#define ungetmouse moved_ungetmouse

#include "moved-names.h"
