/*
 * A curses header of our own that is built like no ncurses. It reads its terminal from $TERMCAP if TERMCAP_PORT
 * is defined; otherwise it knows xterm by heart and never switches keypad mode on. It polls every 50 ms.
 */
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define ERR (-1)
enum { KEY_DOWN = 0x700, KEY_UP };
typedef int WINDOW;
static WINDOW screen, *const stdscr = &screen;
static char up[32] = "\033[A";

static inline WINDOW *initscr(void)
{
#ifdef TERMCAP_PORT
    const char *entry = getenv("TERMCAP"), *found = entry ? strstr(entry, ":ku=\\E") : NULL;
    if (found == NULL || sscanf(found + 6, "%30[^:]", up + 1) != 1) {
        fputs("no such terminal\n", stderr);
        exit(1);
    }
#endif
    struct termios modes;
    tcgetattr(0, &modes);
    cfmakeraw(&modes);
    tcsetattr(0, TCSANOW, &modes);
    return stdscr;
}

static inline int getch(void)
{
    char bytes[32] = "";
    while (poll(&(struct pollfd){.events = POLLIN}, 1, 0) < 1)
        usleep(50000);
    if (read(0, bytes, 1) != 1)
        return ERR;
    if (bytes[0] == 27 && screen && poll(&(struct pollfd){.events = POLLIN}, 1, 0) > 0 && read(0, bytes + 1, 30) > 0)
        return strcmp(bytes, up) == 0 ? KEY_UP : 27;
    return bytes[0];
}

#define cbreak() 1
#define noecho() 1
#define keypad(window, on) (*(window) = (on), 1)
