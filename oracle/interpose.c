/*
 * Stands in for libc's ways of waiting for a terminal, of sleeping and of reading the time.
 * Which of them a curses library calls differs from build to build. Waits that involve no
 * terminal are left alone.
 */
#undef _FORTIFY_SOURCE
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/select.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "clock.h"

static const struct timespec at_once;
static int is_sleeping, has_slept;

static ssize_t real_read(int fd, void *buffer, size_t size)
{
    return REAL(read)(fd, buffer, size);
}

static int real_ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout, const sigset_t *mask)
{
    return REAL(ppoll)(fds, count, timeout, mask);
}

/* Looks up the libc functions that every scenario needs, once, before the interpreter forks. */
__attribute__((constructor)) static void look_up(void)
{
    int saved = errno;
    real_read(-1, NULL, 0);
    real_ppoll(NULL, 0, &at_once, NULL);
    errno = saved;
}

/* Delivers an event that fell due as a sleep ended, before the program next checks for input. */
static void before_look(void)
{
    if (has_slept)
        clock_wait(0, "look");
    has_slept = 0;
}

static int is_terminal(int fd)
{
    int saved = errno;
    int answer = isatty(fd);
    errno = saved;
    return answer;
}

static long long to_ms(const struct timespec *time)
{
    return time ? time->tv_sec * 1000LL + (time->tv_nsec + 999999) / 1000000 : FOREVER;
}

/* Checks for input once, without waiting, under this signal mask. Returns as poll does. */
typedef int Look(void *what, const sigset_t *mask);

/* Whether every handler that is about to run asked for system calls to be restarted. */
static int pending_signals_restart(void)
{
    sigset_t pending;
    sigpending(&pending);
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (sigismember(&pending, number) == 1 && sigaction(number, NULL, &action) == 0 &&
            action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN && !(action.sa_flags & SA_RESTART))
            return 0;
    }
    return 1;
}

/* Signals are blocked while the player acts, so that they interrupt only the next check for input. */
static int wait_virtually(Look *look, void *what, long long ms, const sigset_t *mask, int restartable)
{
    sigset_t all, usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    long long deadline = ms > 0 ? clock_now() + ms : 0;
    int result, restart = 0, before = errno;
    for (;;) {
        result = look(what, mask ? mask : &usual);
        if (result < 0 && errno == EINTR && restart) {
            errno = before;
            restart = 0;
            continue;
        }
        long long left = ms > 0 ? deadline - clock_now() : ms;
        if (result != 0 || (ms != FOREVER && left <= 0))
            break;
        clock_wait(left, is_sleeping ? "sleep" : "");
        has_slept = is_sleeping;
        restart = restartable && pending_signals_restart();
    }
    int saved = errno;
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    errno = saved;
    return result;
}

/* poll and ppoll */

typedef struct {
    struct pollfd *fds;
    nfds_t count;
} PollSet;

static int look_with_poll(void *what, const sigset_t *mask)
{
    PollSet *set = what;
    return real_ppoll(set->fds, set->count, &at_once, mask);
}

/* Whether a poll includes the terminal. A poll of no descriptors is a sleep. */
static int polls_terminal(const struct pollfd *fds, nfds_t count)
{
    for (nfds_t i = 0; i < count; i++)
        if ((fds[i].events & POLLIN) && is_terminal(fds[i].fd))
            return 1;
    return count == 0;
}

int ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout, const sigset_t *mask)
{
    if (to_ms(timeout) == 0)
        before_look();
    if (!clock_is_virtual() || to_ms(timeout) == 0 || !polls_terminal(fds, count))
        return real_ppoll(fds, count, timeout, mask);
    is_sleeping = count == 0;
    return wait_virtually(look_with_poll, &(PollSet){fds, count}, to_ms(timeout), mask, 0);
}

int __ppoll_chk(struct pollfd *fds, nfds_t count, const struct timespec *timeout, const sigset_t *mask, size_t room)
{
    (void)room;
    return ppoll(fds, count, timeout, mask);
}

int poll(struct pollfd *fds, nfds_t count, int ms)
{
    struct timespec timeout = {ms / 1000, ms % 1000 * 1000000L};
    return ppoll(fds, count, ms < 0 ? NULL : &timeout, NULL);
}

int __poll_chk(struct pollfd *fds, nfds_t count, int ms, size_t room)
{
    (void)room;
    return poll(fds, count, ms);
}

/* select and pselect */

typedef struct {
    int count;
    fd_set *given[3];
    fd_set wanted[3];
} SelectSets;

static int look_with_select(void *what, const sigset_t *mask)
{
    SelectSets *sets = what;
    for (int i = 0; i < 3; i++)
        if (sets->given[i] != NULL)
            *sets->given[i] = sets->wanted[i];
    return REAL(pselect)(sets->count, sets->given[0], sets->given[1], sets->given[2], &at_once, mask);
}

static int selects_terminal(int count, const fd_set *readers)
{
    for (int fd = 0; readers != NULL && fd < count; fd++)
        if (FD_ISSET(fd, readers) && is_terminal(fd))
            return 1;
    return count == 0;
}

int pselect(int count, fd_set *readers, fd_set *writers, fd_set *others, const struct timespec *timeout,
            const sigset_t *mask)
{
    if (to_ms(timeout) == 0)
        before_look();
    if (!clock_is_virtual() || to_ms(timeout) == 0 || !selects_terminal(count, readers))
        return REAL(pselect)(count, readers, writers, others, timeout, mask);
    is_sleeping = count == 0;
    SelectSets sets = {.count = count, .given = {readers, writers, others}};
    for (int i = 0; i < 3; i++)
        if (sets.given[i] != NULL)
            sets.wanted[i] = *sets.given[i];
    return wait_virtually(look_with_select, &sets, to_ms(timeout), mask, 0);
}

int select(int count, fd_set *readers, fd_set *writers, fd_set *others, struct timeval *timeout)
{
    if (!clock_is_virtual())
        return REAL(select)(count, readers, writers, others, timeout);
    if (timeout == NULL)
        return pselect(count, readers, writers, others, NULL, NULL);
    struct timespec span = {timeout->tv_sec, timeout->tv_usec * 1000};
    long long deadline = clock_now() + to_ms(&span);
    int result = pselect(count, readers, writers, others, &span, NULL);
    /* Linux leaves the time that remains in the argument. */
    long long left = result == 0 ? 0 : deadline - clock_now();
    *timeout = (struct timeval){left / 1000, left % 1000 * 1000};
    return result;
}

/* read */

/* How long a read of this descriptor would wait for its first byte; 0 if it is not a terminal. */
static long long read_timeout_ms(int fd)
{
    struct termios modes;
    int saved = errno;
    int terminal = tcgetattr(fd, &modes) == 0;
    errno = saved;
    if (!terminal || (fcntl(fd, F_GETFL) & O_NONBLOCK))
        return 0;
    return (modes.c_lflag & ICANON) || modes.c_cc[VMIN] > 0 ? FOREVER : modes.c_cc[VTIME] * 100;
}

/* Positive if the read can go ahead; otherwise its result. */
static int await_input(int fd)
{
    long long ms = clock_is_virtual() ? read_timeout_ms(fd) : 0;
    if (ms == 0) {
        if (has_slept && is_terminal(fd))
            before_look();
        return 1;
    }
    struct pollfd input = {.fd = fd, .events = POLLIN};
    is_sleeping = 0;
    return wait_virtually(look_with_poll, &(PollSet){&input, 1}, ms, NULL, 1);
}

ssize_t read(int fd, void *buffer, size_t size)
{
    int ready = await_input(fd);
    return ready <= 0 ? ready : real_read(fd, buffer, size);
}

ssize_t readv(int fd, const struct iovec *parts, int count)
{
    int ready = await_input(fd);
    return ready <= 0 ? ready : REAL(readv)(fd, parts, count);
}

ssize_t __read_chk(int fd, void *buffer, size_t size, size_t room)
{
    (void)room;
    return read(fd, buffer, size);
}

/* Sleeping */

static int sleep_virtually(const struct timespec *span, struct timespec *remaining)
{
    long long deadline = clock_now() + to_ms(span);
    int result = ppoll(NULL, 0, span, NULL);
    long long left = deadline - clock_now();
    if (result < 0 && remaining != NULL)
        *remaining = (struct timespec){left / 1000, left % 1000 * 1000000};
    return result;
}

int nanosleep(const struct timespec *span, struct timespec *remaining)
{
    if (!clock_is_virtual())
        return REAL(nanosleep)(span, remaining);
    return sleep_virtually(span, remaining);
}

int usleep(useconds_t microseconds)
{
    return nanosleep(&(struct timespec){microseconds / 1000000, microseconds % 1000000 * 1000L}, NULL);
}

unsigned sleep(unsigned seconds)
{
    struct timespec left = {seconds, 0};
    return nanosleep(&left, &left) == 0 ? 0 : (unsigned)left.tv_sec;
}

int clock_nanosleep(clockid_t id, int flags, const struct timespec *time, struct timespec *remaining)
{
    if (!clock_is_virtual())
        return REAL(clock_nanosleep)(id, flags, time, remaining);
    struct timespec from = {0, 0};
    if (flags & TIMER_ABSTIME)
        clock_gettime(id, &from);
    long long ms = to_ms(time) - to_ms(&from);
    struct timespec span = {ms / 1000, ms % 1000 * 1000000};
    return ms <= 0 || sleep_virtually(&span, flags & TIMER_ABSTIME ? NULL : remaining) == 0 ? 0 : errno;
}

/* The time */

int clock_gettime(clockid_t id, struct timespec *time)
{
    /* Each clock goes on from the whole second in which it was first read. */
    static time_t origin[CLOCK_BOOTTIME + 1];
    int virtual = clock_is_virtual() && id >= 0 && id <= CLOCK_BOOTTIME && id != CLOCK_PROCESS_CPUTIME_ID &&
                  id != CLOCK_THREAD_CPUTIME_ID;
    if (!virtual || origin[id] == 0) {
        /* Not REAL: allocators read the time, and dlsym may allocate. */
        int result = (int)syscall(SYS_clock_gettime, id, time);
        if (!virtual || result != 0)
            return result;
        origin[id] = time->tv_sec + 1;
    }
    long long ms = clock_now();
    *time = (struct timespec){origin[id] + ms / 1000, ms % 1000 * 1000000};
    return 0;
}

int gettimeofday(struct timeval *restrict time, void *restrict zone)
{
    struct timespec precise;
    (void)zone;
    clock_gettime(CLOCK_REALTIME, &precise);
    *time = (struct timeval){precise.tv_sec, precise.tv_nsec / 1000};
    return 0;
}
