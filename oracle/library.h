/* The curses library under the interpreter: ncursesw, unless the build names another header. */
#ifndef LIBRARY_H
#define LIBRARY_H

#define _GNU_SOURCE
#define NCURSES_WIDECHAR 1
#include <stdio.h>
#include <wchar.h>

#ifndef CURSES_HEADER
#define CURSES_HEADER <curses.h>
#endif
#include CURSES_HEADER
/* Some libraries declare a few calls in another header, such as term.h. */
#ifdef COMPANIONS_FILE
#include COMPANIONS_FILE
#endif

/* Only the oracle defines this. A subject is never credited with a function that its library lacks. */
#ifdef EMULATE_GETWCH
#include "getwch.h"
#endif

#ifndef OK
#define OK 0
#endif

/*
 * The build also defines CALLS_FILE, the table of calls without those that the library lacks; CONSTANTS_FILE, its
 * KEY_ and BUTTON names; and DECLARATIONS, the other lines of the handshake.
 */

#endif
