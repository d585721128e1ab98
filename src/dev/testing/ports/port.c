/*
 * A small curses of our own, with one way of waiting for each value of its first argument.
 * With a second argument its timers are late by the least that they can be.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <termios.h>
#include <time.h>

#include "../../../../oracle/connect.h"

#define NONE (-1)
static int lateness;

static long long now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static int readable(int ms)
{
    return poll(&(struct pollfd){.events = POLLIN}, 1, ms) > 0;
}

static int take(void)
{
    unsigned char byte;
    return read(0, &byte, 1) == 1 ? byte : NONE;
}

static void set_timer(int least, int tenths)
{
    struct termios modes;
    tcgetattr(0, &modes);
    modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    modes.c_cc[VMIN] = (cc_t)least;
    modes.c_cc[VTIME] = (cc_t)tenths;
    tcsetattr(0, TCSANOW, &modes);
}

/* Each way gives the next byte, or NONE after so many milliseconds. A negative number is for ever. */

static int by_poll(int ms)
{
    return readable(ms) ? take() : NONE;
}

/* The terminal counts whole tenths, and poll the rest. */
static int by_vtime(int ms)
{
    for (int tenths; (tenths = ms > 25500 ? 255 : ms / 100) > 0 || ms < 0; ms -= 100 * tenths) {
        set_timer(ms < 0, ms < 0 ? 0 : tenths);
        clearerr(stdin);
        int byte = getchar();
        if (byte != EOF || ms < 0)
            return byte;
    }
    return by_poll(ms);
}

static int by_naps(int ms)
{
    for (int slept = 0; !readable(0);) {
        if (ms != 0)
            usleep(1000);
        if (ms >= 0 && ++slept >= ms)
            return NONE;
    }
    return take();
}

static int by_slow_naps(int ms)
{
    for (int slept = 0; !readable(0); slept += 50) {
        if (ms >= 0 && slept >= ms)
            return NONE;
        usleep(50000);
    }
    return take();
}

static int by_spinning(int ms)
{
    int unread = 0;
    for (long long deadline = now() + ms * 1000000LL; ioctl(0, FIONREAD, &unread) == 0 && unread == 0;)
        if (ms >= 0 && now() >= deadline)
            return NONE;
    return take();
}

static int by_timerfd(int ms)
{
    if (ms <= 0)
        return by_poll(ms);
    int timer = timerfd_create(CLOCK_MONOTONIC, 0), set = epoll_create1(0);
    struct epoll_event event = {EPOLLIN, {.fd = 0}};
    timerfd_settime(timer, 0, &(struct itimerspec){.it_value = {ms / 1000, ms % 1000 * 1000000L}}, NULL);
    epoll_ctl(set, EPOLL_CTL_ADD, 0, &event);
    epoll_ctl(set, EPOLL_CTL_ADD, event.data.fd = timer, &event);
    int count = epoll_wait(set, &event, 1, -1);
    close(timer);
    close(set);
    return count == 1 && event.data.fd == 0 ? take() : NONE;
}

static int by_timerfd_copy(int ms)
{
    if (ms <= 0)
        return by_poll(ms);
    int first = timerfd_create(CLOCK_MONOTONIC, 0), copy = dup(first);
    close(first);
    timerfd_settime(copy, 0, &(struct itimerspec){.it_value = {ms / 1000, ms % 1000 * 1000000L}}, NULL);
    poll((struct pollfd[]){{0, POLLIN, 0}, {copy, POLLIN, 0}}, 2, -1);
    close(copy);
    return by_poll(0);
}

static void ignore(int signal)
{
    (void)signal;
}

static int by_itimer(int ms)
{
    if (ms <= 0)
        return by_poll(ms);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {ms / 1000, ms % 1000 * 1000}}, NULL);
    int byte = take();
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    return byte;
}

static int by_posix_timer(int ms)
{
    if (ms <= 0)
        return by_poll(ms);
    timer_t timer;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
    timer_create(CLOCK_MONOTONIC, NULL, &timer);
    timer_settime(timer, 0, &(struct itimerspec){.it_value = {ms / 1000, ms % 1000 * 1000000L}}, NULL);
    int byte = take();
    timer_delete(timer);
    return byte;
}

/* A child keeps the time, and says so by exiting. */
static int by_child(int ms)
{
    int ends[2];
    if (ms <= 0 || pipe(ends) != 0)
        return by_poll(ms);
    signal(SIGCHLD, SIG_IGN);
    pid_t child = fork();
    if (child == 0)
        _exit(nanosleep(&(struct timespec){ms / 1000, ms % 1000 * 1000000L}, NULL));
    close(ends[1]);
    struct pollfd sources[] = {{0, POLLIN, 0}, {ends[0], POLLIN, 0}};
    poll(sources, 2, -1);
    if (!sources[1].revents)
        kill(child, SIGKILL);
    close(ends[0]);
    return sources[1].revents ? NONE : take();
}

/* Two faults: a second's sleep in every read, through libc and past it. */
static int after_sleep(int ms)
{
    sleep(1);
    return by_poll(ms);
}

static int after_raw_sleep(int ms)
{
    syscall(SYS_nanosleep, &(struct timespec){1, 0}, NULL);
    return by_poll(ms);
}

#ifdef __x86_64__
/* Reads the processor's own counter, which no supervisor sees. */
static int by_counter(int ms)
{
    long long first = (long long)__builtin_ia32_rdtsc();
    while (!readable(ms == 0 ? 0 : 1))
        if (ms >= 0 && (long long)__builtin_ia32_rdtsc() - first >= ms * atoll(getenv("TICKS_PER_MS")))
            return NONE;
    return take();
}
#else
#define by_counter by_poll
#endif

static const struct {
    const char *name;
    int (*next)(int);
} ways[] = {
    {"poll", by_poll},       {"vtime", by_vtime},   {"naps", by_naps},          {"slow-naps", by_slow_naps},
    {"spin", by_spinning},   {"timerfd", by_timerfd}, {"itimer", by_itimer},    {"posix-timer", by_posix_timer},
    {"child", by_child},     {"sleep", after_sleep}, {"raw-sleep", after_raw_sleep},
    {"counter", by_counter}, {"timerfd-copy", by_timerfd_copy},
};

static int (*way)(int);
static int delay = -1, half_delay, escape_delay = 1000, keypad;
static char held[8];

static int next_byte(int ms)
{
    return way(ms > 0 ? ms + lateness : ms);
}

static int get_key(void)
{
    static const struct {
        const char *bytes;
        int code;
    } keys[] = {{"\033OA", 1001}, {"\033[3~", 1002}, {"\033[15~", 1015}};
    int byte = held[0] ? 0 : next_byte(half_delay ? half_delay : delay);
    if (held[0] == '\0' && (!keypad || byte != 27))
        return byte;
    for (size_t length = 0, open = held[0] == '\0'; open && byte != NONE; byte = open ? next_byte(escape_delay) : 0) {
        held[length++] = (char)byte;
        held[length] = '\0';
        open = 0;
        for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
            if (strcmp(keys[i].bytes, held) == 0)
                return held[0] = '\0', keys[i].code;
            open |= strncmp(keys[i].bytes, held, length) == 0;
        }
    }
    byte = (unsigned char)held[0];
    memmove(held, held + 1, sizeof held - 1);
    return byte;
}

/* Naps, and asks the terminal where its cursor is. */
static void start(void)
{
    setvbuf(stdin, NULL, _IONBF, 0);
    set_timer(1, 0);
    usleep(20000);
    dprintf(1, "\033[3;5H\033[6n");
    for (const char *expected = "\033[3;5R"; *expected != '\0'; expected++)
        if (by_poll(2000) != *expected)
            exit(3);
}

static int call(const char *name, int first, int second)
{
    if (strcmp(name, "getch") == 0)
        return get_key();
    if (strcmp(name, "halfdelay") == 0)
        return first < 1 || first > 255 ? -1 : (half_delay = 100 * first, 0);
    if (strcmp(name, "set_escdelay") == 0)
        return first < 0 ? -1 : (escape_delay = first, 0);
    if (strcmp(name, "cbreak") == 0)
        half_delay = 0;
    if (strcmp(name, "timeout") == 0)
        delay = first;
    if (strcmp(name, "keypad") == 0)
        keypad = second;
    return 0;
}

int main(int count, char **arguments)
{
    for (size_t i = 0; count > 1 && i < sizeof ways / sizeof ways[0]; i++)
        if (strcmp(ways[i].name, arguments[1]) == 0)
            way = ways[i].next;
    lateness = count < 3 ? 0 : way == by_vtime ? 100 : 1;
    int player = connect_to("CURSES_CONFORMANCE_SOCKET");
    FILE *requests = fdopen(player, "r");
    dprintf(player, "hello 1\ncalls getch cbreak noecho keypad timeout halfdelay set_escdelay\n"
                    "keys KEY_UP=1001 KEY_DC=1002 KEY_F0=1010\nterminfo none\nready\n");
    for (char line[256], name[32]; fgets(line, sizeof line, requests) != NULL && strcmp(line, "end\n") != 0;) {
        int first = 0, second = 0;
        if (strncmp(line, "start", 5) == 0) {
            start();
            dprintf(player, "started\n");
        } else if (sscanf(line, "call %31s %d %d", name, &first, &second) > 0) {
            dprintf(player, "return value=%d\n", call(name, first, second));
        }
    }
    return 0;
}
