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

#ifndef OK
#define OK 0
#endif

/* Everything that a library may lack is one line of this file; a build can pass a shortened copy. */
#ifndef CALLS_FILE
#define CALLS_FILE "calls.def"
#endif

#endif
