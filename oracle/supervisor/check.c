/* A small subject of known behaviour, on which the player tries the supervisor before it trusts it. */
#include "supervisor.h"

#include <poll.h>
#include <sys/wait.h>
#include <termios.h>

#include "../connect.h"

static int read_byte(cc_t least, cc_t tenths)
{
    struct termios modes;
    unsigned char byte;
    tcgetattr(0, &modes);
    cfmakeraw(&modes);
    modes.c_cc[VMIN] = least;
    modes.c_cc[VTIME] = tenths;
    tcsetattr(0, TCSANOW, &modes);
    return read(0, &byte, 1) == 1 ? byte : -1;
}

/* How many milliseconds a child's sleep took by the clock. */
static int time_child(void)
{
    struct timespec began, ended;
    clock_gettime(CLOCK_MONOTONIC, &began);
    if (fork() == 0)
        _exit((int)sleep(70));
    wait(NULL);
    clock_gettime(CLOCK_MONOTONIC, &ended);
    return (int)(((ended.tv_sec - began.tv_sec) * SECOND + ended.tv_nsec - began.tv_nsec) / MS);
}

static int answer(int call)
{
    if (call == 1)
        return poll(&(struct pollfd){.events = POLLIN}, 1, 1000) == 1 ? read_byte(0, 0) : -1;
    return call == 0 ? read_byte(0, 3) : call == 2 ? time_child() : read_byte(1, 0);
}

int play_check(void)
{
    int player = connect_to("CURSES_CONFORMANCE_SOCKET"), calls = 0;
    FILE *requests = fdopen(player, "r");
    char line[128];
    dprintf(player, "hello 1\ncalls getch\nready\n");
    while (requests != NULL && fgets(line, sizeof line, requests) != NULL && line[0] != 'e') {
        if (line[0] == 's')
            dprintf(player, "started\n");
        else
            dprintf(player, "return value=%d\n", answer(calls++));
    }
    return 0;
}
