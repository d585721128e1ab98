/* Wraps libc's timers and waits that interpose.c cannot simulate. Each tells the player that it was used. */
#define _GNU_SOURCE
#include <semaphore.h>
#include <sys/epoll.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#include "clock.h"

#define UNSEEN(type, name, parameters, is_timed, ...)                                              \
    type name parameters                                                                           \
    {                                                                                              \
        if (is_timed)                                                                              \
            clock_unseen(#name);                                                                   \
        return REAL(name)(__VA_ARGS__);                                                            \
    }

#ifdef __GLIBC__
typedef __itimer_which_t which_timer;
#else
typedef int which_timer;
#endif

UNSEEN(unsigned, alarm, (unsigned seconds), seconds > 0, seconds)
UNSEEN(int, setitimer, (which_timer which, const struct itimerval *new, struct itimerval *old),
       which == ITIMER_REAL, which, new, old)
UNSEEN(int, timerfd_settime, (int fd, int flags, const struct itimerspec *new, struct itimerspec *old), 1, fd, flags,
       new, old)
UNSEEN(int, epoll_wait, (int fd, struct epoll_event *events, int most, int ms), ms > 0, fd, events, most, ms)
UNSEEN(int, epoll_pwait, (int fd, struct epoll_event *events, int most, int ms, const sigset_t *mask), ms > 0, fd,
       events, most, ms, mask)
UNSEEN(int, sem_timedwait, (sem_t * semaphore, const struct timespec *deadline), 1, semaphore, deadline)
