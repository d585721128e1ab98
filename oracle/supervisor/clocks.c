/*
 * The clocks that the program reads. Each goes on from the real one's next whole second, or from a fixed time.
 * For a whole program each reading is a little later than the last, so that work never measures as no time at all.
 */
#include "supervisor.h"

#include <sys/mman.h>
#include <sys/times.h>
#include <sys/timex.h>

/* A wall clock ticks by what a double can still tell apart, and stays within its millisecond. */
#define WALL_TICK MICROSECOND
#define MOST_WALL_TICKS 400

/* Processor time is the time spent in busy loops, so that a loop on clock() ends as one on any other clock. */
Time time_spun;
long long fixed_time = -1;
char shared_clock_path[48];
static SharedClock *shared;
static long long allowed;

Time real_time(void)
{
    struct timespec real;
    clock_gettime(CLOCK_MONOTONIC, &real);
    return real.tv_sec * SECOND + real.tv_nsec;
}

int is_whole_program(void)
{
    return fixed_time >= 0;
}

int ticks(void)
{
    return is_whole_program() && !is_format_2;
}

static void share_page(void)
{
    int fd = memfd_create("clock", MFD_CLOEXEC);
    if (ftruncate(fd, 4096) != 0 || (shared = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0)) == MAP_FAILED)
        fail("cannot share the clock");
    snprintf(shared_clock_path, sizeof shared_clock_path, "/proc/%d/fd/%d", getpid(), fd);
}

static void set_wall(Time date)
{
    shared->wall = (Reading){date, 0, ticks() * WALL_TICK, date + MOST_WALL_TICKS * WALL_TICK};
}

void clocks_start(void)
{
    if (shared == NULL)
        share_page();
    set_wall((is_whole_program() ? fixed_time : time(NULL) + 1) * SECOND);
    /* With a fixed date, the monotonic clock starts at one day of uptime. */
    Time uptime = (is_whole_program() ? 86400 : real_time() / SECOND + 1) * SECOND;
    shared->steady = (Reading){uptime, uptime - 1, ticks(), NEVER};
    allow_readings(0);
}

void clocks_move(Time span)
{
    shared->steady.floor += span;
    shared->steady.last += span;
    shared->wall.floor += span;
    shared->wall.ceiling += span;
}

void allow_readings(long count)
{
    shared->allowance = allowed = is_format_2 ? 0 : count;
}

long count_readings(void)
{
    long long before = allowed, left = shared->allowance;
    allowed = left < 0 ? 0 : left < before ? left : before;
    return (long)(before - allowed);
}

int is_processor_clock(int id)
{
    return id < 0 || id == CLOCK_PROCESS_CPUTIME_ID || id == CLOCK_THREAD_CPUTIME_ID;
}

static int is_wall_clock(int id)
{
    return id == CLOCK_REALTIME || id == CLOCK_REALTIME_COARSE || id == CLOCK_REALTIME_ALARM || id == CLOCK_TAI;
}

static Time next_reading(Reading *clock)
{
    Time last = clock->last, next;
    do {
        next = last < clock->ceiling ? last + clock->tick : last;
        next = next < clock->floor ? clock->floor : next;
    } while (!__atomic_compare_exchange_n(&clock->last, &last, next, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST));
    return next;
}

Time time_until(int id, Time time)
{
    const Reading *steady = &shared->steady;
    Time present = is_wall_clock(id) ? shared->wall.floor : steady->last > steady->floor ? steady->last : steady->floor;
    return time == NEVER ? NEVER : time > present ? time - present : 0;
}

/* The nanoseconds that readings add are rounded away, as their number can vary. A timer still expires no sooner. */
Time deadline_after(Time length)
{
    Time rounded = later(length, MICROSECOND / 2);
    return later(now, ticks() && rounded != NEVER ? rounded - rounded % MICROSECOND : length);
}

Time later(Time time, Time span)
{
    return span >= NEVER - time ? NEVER : time + span;
}

/* A timespec and a timeval are both two longs; `unit` is the second one's, in nanoseconds. */
Time read_time(const Task *task, unsigned long address, Time unit)
{
    long parts[2];
    if (!peek(task, address, parts, sizeof parts) || parts[0] < 0 || parts[1] < 0 || (unit == 1 && parts[1] >= SECOND))
        return -1;
    return parts[0] >= NEVER / SECOND - 1 || parts[1] > INT_MAX ? NEVER : later(parts[0] * SECOND, parts[1] * unit);
}

int write_time(const Task *task, unsigned long address, Time time, Time unit)
{
    return address == 0 || poke(task, address, (long[]){time / SECOND, time % SECOND / unit}, 2 * sizeof(long));
}

int reads_clock(const Task *task)
{
    int number = task->call.number;
    return number == SYS_clock_gettime || number == SYS_gettimeofday || number == SYS_time || number == SYS_times;
}

long answer_clock(const Task *task)
{
    const Time tick = SECOND / sysconf(_SC_CLK_TCK);
    long seconds = shared->wall.floor / SECOND;
    int id = (int)ARG(task, 0);
    Time time;
    switch (task->call.number) {
    case SYS_clock_gettime:
        if (id > CLOCK_TAI)
            return -EINVAL;
        time = is_processor_clock(id) ? time_spun += ticks() * MICROSECOND
                                      : next_reading(is_wall_clock(id) ? &shared->wall : &shared->steady);
        return ARG(task, 1) && write_time(task, ARG(task, 1), time, 1) ? 0 : -EFAULT;
    case SYS_gettimeofday:
        poke(task, ARG(task, 1), (int[]){0, 0}, 2 * sizeof(int));
        return write_time(task, ARG(task, 0), next_reading(&shared->wall), 1000) ? 0 : -EFAULT;
    case SYS_time:
        poke(task, ARG(task, 0), &seconds, sizeof seconds);
        return seconds;
    default:
        poke(task, ARG(task, 0), &(struct tms){.tms_utime = time_spun / tick}, sizeof(struct tms));
        return shared->steady.floor / tick;
    }
}

/* Like the kernel, it refuses a date before the machine's boot. */
static long set_wall_clock(Time date)
{
    if (date < shared->steady.floor || date > NEVER / 10 * 9)
        return -EINVAL;
    set_wall(date);
    return 0;
}

/* A step is applied. Slewing is accepted and ignored, as simulated time does not drift. */
static long adjust_wall_clock(const Task *task, unsigned long address)
{
    struct timex request;
    if (!peek(task, address, &request, sizeof request))
        return -EFAULT;
    if (request.modes & ADJ_SETOFFSET) {
        Time unit = request.modes & ADJ_NANO ? 1 : 1000, seconds = request.time.tv_sec, part = request.time.tv_usec;
        int is_valid = part >= 0 && part < SECOND / unit && seconds > INT_MIN && seconds < INT_MAX;
        if (!is_valid || set_wall_clock(later(shared->wall.floor, seconds * SECOND + part * unit)) != 0)
            return -EINVAL;
    }
    Time date = shared->wall.floor;
    struct timex state = {.modes = request.modes, .tick = 10000, .time = {date / SECOND, date % SECOND / 1000}};
    return poke(task, address, &state, sizeof state) ? TIME_OK : -EFAULT;
}

int set_clock_call(Task *task)
{
    int is_wall = (int)ARG(task, 0) == CLOCK_REALTIME;
    long result;
    switch (task->call.number) {
    case SYS_clock_settime:
        result = is_wall ? set_wall_clock(read_time(task, ARG(task, 1), 1)) : -EINVAL;
        break;
    case SYS_settimeofday:
        result = ARG(task, 0) == 0 ? 0 : set_wall_clock(read_time(task, ARG(task, 0), 1000));
        break;
    case SYS_adjtimex:
        result = adjust_wall_clock(task, ARG(task, 0));
        break;
    case SYS_clock_adjtime:
        result = is_wall ? adjust_wall_clock(task, ARG(task, 1)) : -EOPNOTSUPP;
        break;
    default:
        return 0;
    }
    finish_call(task, result);
    return 1;
}
