/* Timers that run while the program does something else: alarm, setitimer, timer_create and timerfd. */
#include "supervisor.h"

#include <poll.h>
#include <sys/time.h>

typedef enum { ALARM, POSIX, DESCRIPTOR } Sort;

typedef struct Timer {
    struct Timer *next;
    Sort sort;
    pid_t process;
    int id, clock, fd;
    struct sigevent event;
    Time deadline, interval;
} Timer;

static Timer *timers;

/* A timerfd is given to the program as an eventfd, which reads alike and which we can make ready at once. */
static int eventfd_id(pid_t id, int fd)
{
    return (int)descriptor_number(id, fd, "eventfd-id:", 10);
}

/* Finds a timer. A timerfd may be shared by processes, so it is identified by its machine-wide eventfd id. */
static Timer **place_of(Sort sort, pid_t process, int id)
{
    Timer **place = &timers;
    while (*place && !((*place)->sort == sort && (*place)->id == id && (sort == DESCRIPTOR || (*place)->process == process)))
        place = &(*place)->next;
    return place;
}

static void drop(Timer **place)
{
    Timer *timer = *place;
    if (timer != NULL)
        *place = timer->next;
    free(timer);
}

static Timer *add(Sort sort, pid_t process, int id, int clock)
{
    drop(place_of(sort, process, id));
    Timer *timer = malloc(sizeof *timer);
    if (timer == NULL)
        fail("out of memory");
    *timer = (Timer){.next = timers, .sort = sort, .process = process, .id = id, .clock = clock, .deadline = NEVER};
    timer->event = (struct sigevent){.sigev_signo = SIGALRM, .sigev_value.sival_int = id};
    return timers = timer;
}

/* Adds one to the program's count of expiries, or empties it. */
static void count_expiry(Timer *timer, int expired)
{
    if (eventfd_id(timer->process, timer->fd) != timer->id) {
        timer->deadline = NEVER;
        return;
    }
    int process = (int)syscall(SYS_pidfd_open, timer->process, 0);
    int fd = (int)syscall(SYS_pidfd_getfd, process, timer->fd, 0);
    uint64_t count = 1;
    int ready = poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, 0) > 0;
    if (fd < 0 || (expired ? write(fd, &count, sizeof count) : ready ? read(fd, &count, sizeof count) : 0) < 0)
        unseen("a timerfd, which needs pidfd_getfd of Linux 5.6");
    close(fd);
    close(process);
}

static Time time_left(const Timer *timer)
{
    return timer->deadline == NEVER ? 0 : timer->deadline > now ? timer->deadline - now : 1;
}

/* Both itimerval and itimerspec are an interval and then a value. */
static long exchange(Task *task, Timer *timer, unsigned long new, unsigned long old, int absolute, Time unit)
{
    const size_t second = 2 * sizeof(long);
    Time interval = new ? read_time(task, new, unit) : 0, value = new ? read_time(task, new + second, unit) : 0;
    if (interval < 0 || value < 0)
        return -EINVAL;
    if (old && !(write_time(task, old, timer->interval, unit) && write_time(task, old + second, time_left(timer), unit)))
        return -EFAULT;
    if (new == 0)
        return 0;
    timer->interval = interval;
    timer->deadline = value == 0 || value == NEVER ? NEVER : absolute ? value - clock_origin(timer->clock) : later(now, value);
    if (timer->sort == DESCRIPTOR)
        count_expiry(timer, 0);
    return 0;
}

static Timer *timer_named(Task *task)
{
    int first = (int)ARG(task, 0);
    Timer *timer;
    switch (task->call.number) {
    case SYS_setitimer:
    case SYS_getitimer:
        if (first != ITIMER_REAL)
            return NULL;
        /* fall through */
    case SYS_alarm:
        timer = *place_of(ALARM, task->process, 0);
        return timer ? timer : add(ALARM, task->process, 0, CLOCK_MONOTONIC);
    case SYS_timer_settime:
    case SYS_timer_gettime:
        return *place_of(POSIX, task->process, first);
    case SYS_timerfd_settime:
    case SYS_timerfd_gettime:
        if ((timer = *place_of(DESCRIPTOR, 0, eventfd_id(task->id, first))) != NULL) {
            timer->process = task->process;
            timer->fd = first;
        }
        return timer;
    default:
        return NULL;
    }
}

int timer_call(Task *task)
{
    int number = task->call.number;
    if (number == SYS_timer_create || number == SYS_timerfd_create || number == SYS_eventfd2) {
        Registers made = task->call;
        if (number == SYS_timerfd_create) {
            made.number = SYS_eventfd2;
            *argument(&made, 0) = 0;
        }
        set_registers(task->id, made);
        task->kind = TIMER;
        task->deadline = NEVER;
        task_resume(task, WAITING);
        return 1;
    }
    if (number == SYS_timer_delete)
        drop(place_of(POSIX, task->process, (int)ARG(task, 0)));
    Timer *timer = timer_named(task);
    if (timer == NULL)
        return 0;

    int sets = number == SYS_timer_settime || number == SYS_timerfd_settime;
    if (!sets && number != SYS_setitimer && number != SYS_alarm && spins(task, 1))
        return 1;
    if (number == SYS_alarm) {
        long left = (time_left(timer) + SECOND - 1) / SECOND;
        timer->interval = 0;
        timer->deadline = (unsigned)ARG(task, 0) ? now + (unsigned)ARG(task, 0) * SECOND : NEVER;
        finish_call(task, left);
    } else if (number == SYS_setitimer) {
        finish_call(task, exchange(task, timer, ARG(task, 1), ARG(task, 2), 0, 1000));
    } else if (sets) {
        finish_call(task, exchange(task, timer, ARG(task, 2), ARG(task, 3), ARG(task, 1) & TIMER_ABSTIME, 1));
    } else {
        finish_call(task, exchange(task, timer, 0, ARG(task, 1), 0, number == SYS_getitimer ? 1000 : 1));
    }
    return 1;
}

void timer_created(Task *task, long result)
{
    int clock = (int)ARG(task, 0), id;
    if (result < 0)
        return;
    if (task->call.number == SYS_timer_create) {
        if (clock_origin(clock) >= 0 && peek(task, ARG(task, 2), &id, sizeof id))
            peek(task, ARG(task, 1), &add(POSIX, task->process, id, clock)->event, sizeof(struct sigevent));
    } else if (task->call.number == SYS_timerfd_create) {
        add(DESCRIPTOR, task->process, eventfd_id(task->id, (int)result), clock)->fd = (int)result;
    } else {
        /* The eventfd id may belong to an earlier timer that has been closed. */
        drop(place_of(DESCRIPTOR, 0, eventfd_id(task->id, (int)result)));
    }
}

static Timer *earliest(void)
{
    Timer *first = timers;
    for (Timer *timer = timers; timer != NULL; timer = timer->next)
        if (timer->deadline <= first->deadline)
            first = timer;
    return first;
}

Time timers_next(void)
{
    return timers ? earliest()->deadline : NEVER;
}

/* The manual's name for the field, which older glibc lacks. */
#ifndef sigev_notify_thread_id
#define sigev_notify_thread_id _sigev_un._tid
#endif

void timers_fire(void)
{
    Timer *timer = earliest();
    const struct sigevent *event = &timer->event;
    siginfo_t about = {.si_signo = event->sigev_signo, .si_code = SI_TIMER};
    about.si_timerid = timer->id;
    about.si_value = event->sigev_value;
    timer->deadline = timer->interval ? later(timer->deadline, timer->interval) : NEVER;
    spins_may_be_done();
    if (timer->sort == DESCRIPTOR)
        count_expiry(timer, 1);
    else if (event->sigev_notify == SIGEV_THREAD_ID)
        syscall(SYS_rt_tgsigqueueinfo, timer->process, event->sigev_notify_thread_id, about.si_signo, &about);
    else if (event->sigev_notify != SIGEV_NONE)
        syscall(SYS_rt_sigqueueinfo, timer->process, about.si_signo, &about);
}

void timers_forget(pid_t process)
{
    for (Timer **place = &timers; *place != NULL;) {
        if (process == 0 || ((*place)->process == process && (*place)->sort != DESCRIPTOR))
            drop(place);
        else
            place = &(*place)->next;
    }
}
