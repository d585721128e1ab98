#define _GNU_SOURCE
#include "clock.h"

#include <errno.h>
#include <stdio.h>

#include "connect.h"

static int player = -1;
static long long now;
/* Weak, because the interpreter and the virtual clock can each be built without the other. */
__attribute__((weak)) volatile char *clock_has_ended;

__attribute__((constructor)) static void connect_clock(void)
{
    player = connect_to("CURSES_CONFORMANCE_CLOCK");
}

int clock_is_virtual(void)
{
    return player >= 0;
}

/* Acts on the lines that have arrived. Returns true if one of them was "wake". */
static int receive(int flags)
{
    static char text[256];
    static size_t length;
    ssize_t count = recv(player, text + length, sizeof text - length, flags);
    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
        _exit(0);
    if (count < 0)
        return 0;
    length += (size_t)count;

    int woken = 0;
    for (char *end; (end = memchr(text, '\n', length)) != NULL;) {
        *end++ = '\0';
        if (strcmp(text, "end") == 0) {
            if (clock_has_ended != NULL)
                *clock_has_ended = 1;
            _exit(0);
        }
        woken |= strncmp(text, "wake ", 5) == 0;
        if (strncmp(text, "wake ", 5) == 0 || strncmp(text, "pass ", 5) == 0)
            now += atoll(text + 5);
        length -= (size_t)(end - text);
        memmove(text, end, length);
    }
    return woken;
}

long long clock_now(void)
{
    int saved = errno;
    do {
        errno = 0;
        receive(MSG_DONTWAIT);
    } while (errno == 0);
    errno = saved;
    return now;
}

/* Defined by the interpreter, if it is linked in. Its buffered replies must be sent before a `wait` line. */
__attribute__((weak)) void wire_send_held(int socket);

static void say(const char *line)
{
    if (wire_send_held != NULL)
        wire_send_held(player);
    if (send(player, line, strlen(line), MSG_NOSIGNAL) < 0)
        _exit(0);
}

void clock_wait(long long ms, const char *kind)
{
    int saved = errno;
    char line[48] = "wait forever\n";
    if (ms != FOREVER)
        snprintf(line, sizeof line, "wait %lld %s\n", ms, kind);
    say(line);
    while (!receive(0))
        continue;
    errno = saved;
}

void clock_unseen(const char *what)
{
    char line[64];
    snprintf(line, sizeof line, "unseen %s\n", what);
    if (clock_is_virtual())
        say(line);
}
