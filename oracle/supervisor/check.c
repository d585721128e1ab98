/* A small program of known behaviour. The player runs it to test that the supervisor works on this machine. */
#include "supervisor.h"

#include <poll.h>
#include <sys/wait.h>
#include <termios.h>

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

static long long milliseconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (time.tv_sec * SECOND + time.tv_nsec) / MS;
}

static void report(int result, long long began)
{
    dprintf(1, "%d@%lld ", result, milliseconds() - began);
}

/* A read under VTIME, a wait that input cuts short, a sleep in a child, and a read that never ends. */
int play_check(void)
{
    long long began = milliseconds();
    int status = -1;
    report(read_byte(0, 3), began);
    report(poll(&(struct pollfd){.events = POLLIN}, 1, 1000) == 1 ? read_byte(0, 0) : -1, began);
    if (fork() == 0)
        _exit((int)sleep(70));
    wait(&status);
    report(status, began);
    report(read_byte(1, 0), began);
    return 0;
}
