/* Timers that run while the program does something else: alarm, setitimer, timer_create and timerfd. */
#include "supervisor.h"

#include <poll.h>
#include <sys/time.h>
#include <sys/timerfd.h>

typedef enum { ALARM, POSIX, DESCRIPTOR } Sort;

typedef struct Timer {
    struct Timer *next;
    Sort sort;
    pid_t process;
    /* A timerfd's id is the inode of its pipe, and `fd` is our end of that. */
    long id;
    int clock, fd, has_fired, overruns;
    struct sigevent event;
    Time deadline, interval;
} Timer;

static Timer *timers;

/* Finds a timer. A timerfd may be shared by processes. */
static Timer **place_of(Sort sort, pid_t process, long id)
{
    Timer **place = &timers;
    while (*place && !((*place)->sort == sort && (*place)->id == id && (sort == DESCRIPTOR || (*place)->process == process)))
        place = &(*place)->next;
    return place;
}

static void drop(Timer **place)
{
    Timer *timer = *place;
    if (timer == NULL)
        return;
    *place = timer->next;
    if (timer->sort == DESCRIPTOR)
        close(timer->fd);
    free(timer);
}

static Timer *add(Sort sort, pid_t process, long id, int clock)
{
    drop(place_of(sort, process, id));
    Timer *timer = malloc(sizeof *timer);
    if (timer == NULL)
        fail("out of memory");
    *timer = (Timer){.next = timers, .sort = sort, .process = process, .id = id, .clock = clock, .deadline = NEVER};
    timer->event = (struct sigevent){.sigev_signo = SIGALRM, .sigev_value.sival_int = (int)id};
    return timers = timer;
}

/* A timerfd is given to the program as the reading end of a pipe, which holds the count of expiries when there are any. */
static void make_pipe(Task *task)
{
    int ends[2];
    struct stat file;
    char path[48];
    if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) != 0 || fstat(ends[1], &file) != 0)
        fail("cannot make a pipe");
    close(ends[0]);
    add(DESCRIPTOR, task->id, (long)file.st_ino, (int)ARG(task, 0))->fd = ends[1];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", getpid(), ends[1]);
    Registers opening = task->call;
    opening.number = SYS_openat;
    *argument(&opening, 0) = (unsigned long long)AT_FDCWD;
    *argument(&opening, 1) = put_below_stack(task, path, sizeof path);
    *argument(&opening, 2) = O_RDONLY | ARG(task, 1);
    set_registers(task->id, opening);
}

static int is_closed(const Timer *timer)
{
    struct pollfd end = {.fd = timer->fd};
    return poll(&end, 1, 0) > 0;
}

/* Adds one to the program's count of expiries, or empties it. */
static void count_expiry(Timer *timer, int expired)
{
    char path[32];
    uint64_t count = 0;
    if (is_closed(timer)) {
        timer->deadline = NEVER;
        return;
    }
    snprintf(path, sizeof path, "/proc/self/fd/%d", timer->fd);
    int own = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    count = read(own, &count, sizeof count) > 0 ? count + 1 : 1;
    if (expired && write(timer->fd, &count, sizeof count) < 0)
        fail("cannot write to a pipe");
    close(own);
}

static long inode_of(const Task *task, int fd)
{
    char path[64];
    struct stat file;
    snprintf(path, sizeof path, "/proc/%d/fd/%d", task->id, fd);
    return stat(path, &file) == 0 && S_ISFIFO(file.st_mode) ? (long)file.st_ino : -1;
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
    timer->deadline = value == 0 ? NEVER : deadline_after(absolute ? time_until(timer->clock, value) : value);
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
    case SYS_timer_getoverrun:
        return *place_of(POSIX, task->process, first);
    case SYS_timerfd_settime:
    case SYS_timerfd_gettime:
        return *place_of(DESCRIPTOR, 0, inode_of(task, first));
    default:
        return NULL;
    }
}

int timer_call(Task *task)
{
    int number = task->call.number;
    if (number == SYS_timer_create || number == SYS_timerfd_create) {
        if (number == SYS_timerfd_create && (is_processor_clock((int)ARG(task, 0)) || ARG(task, 1) & ~(TFD_NONBLOCK | TFD_CLOEXEC)))
            return finish_call(task, -EINVAL), 1;
        if (number == SYS_timerfd_create)
            make_pipe(task);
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
    if (number == SYS_timer_getoverrun)
        return finish_call(task, timer->overruns), 1;

    int sets = number == SYS_timer_settime || number == SYS_timerfd_settime;
    if (!sets && number != SYS_setitimer && number != SYS_alarm && spins(task, 1))
        return 1;
    if (number == SYS_alarm) {
        /* The kernel rounds to the nearest second, but never to 0. */
        Time time = time_left(timer);
        long left = time > 0 && time < SECOND ? 1 : (time + SECOND / 2) / SECOND;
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
    if (task->call.number == SYS_timer_create) {
        if (result >= 0 && !is_processor_clock(clock) && peek(task, ARG(task, 2), &id, sizeof id))
            peek(task, ARG(task, 1), &add(POSIX, task->process, id, clock)->event, sizeof(struct sigevent));
        return;
    }
    if (result < 0 && result != -EMFILE)
        unseen("a timerfd in a process that cannot reach the supervisor's files");
    /* A timerfd belongs to the task that is opening it, and then to nobody. Those that have been closed can go. */
    for (Timer **place = &timers; *place != NULL;) {
        Timer *timer = *place;
        if (timer->sort == DESCRIPTOR && timer->process == task->id)
            timer->process = 0;
        if (timer->sort == DESCRIPTOR && timer->process == 0 && is_closed(timer))
            drop(place);
        else
            place = &timer->next;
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

/* A POSIX timer has only one signal pending at a time, and counts the other expiries. */
static int is_overrun(Timer *timer)
{
    int is_for_thread = timer->event.sigev_notify == SIGEV_THREAD_ID;
    pid_t id = is_for_thread ? timer->event.sigev_notify_thread_id : timer->process;
    long long pending = proc_number(id, "status", is_for_thread ? "\nSigPnd:" : "\nShdPnd:", 16);
    timer->overruns = timer->has_fired && pending >> (timer->event.sigev_signo - 1) & 1 ? timer->overruns + 1 : 0;
    timer->has_fired = 1;
    return timer->overruns > 0;
}

void timers_fire(void)
{
    Timer *timer = earliest();
    const struct sigevent *event = &timer->event;
    siginfo_t about = {.si_signo = event->sigev_signo, .si_code = SI_TIMER};
    about.si_timerid = (int)timer->id;
    about.si_value = event->sigev_value;
    timer->deadline = timer->interval ? later(timer->deadline, timer->interval) : NEVER;
    spins_may_be_done();
    if (timer->sort == DESCRIPTOR)
        count_expiry(timer, 1);
    else if (event->sigev_notify == SIGEV_NONE || (timer->sort == POSIX && is_overrun(timer)))
        return;
    else if (event->sigev_notify == SIGEV_THREAD_ID)
        syscall(SYS_rt_tgsigqueueinfo, timer->process, event->sigev_notify_thread_id, about.si_signo, &about);
    else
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

void timers_exec(pid_t process)
{
    for (Timer **place = &timers; *place != NULL;) {
        if ((*place)->process == process && (*place)->sort == POSIX)
            drop(place);
        else
            place = &(*place)->next;
    }
}
