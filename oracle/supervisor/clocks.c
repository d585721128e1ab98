/* The clocks that the program reads. Each goes on from the real one's next whole second, or from a fixed time. */
#include "supervisor.h"

#include <sys/times.h>
#include <sys/timex.h>

/* Processor time is the time spent in busy loops, so that a loop on clock() ends as one on any other clock. */
Time time_spun;
long long fixed_time = -1;
static Time wall_origin, steady_origin;

void clocks_start(void)
{
    struct timespec real;
    clock_gettime(CLOCK_REALTIME, &real);
    wall_origin = (fixed_time < 0 ? real.tv_sec + 1 : fixed_time) * SECOND;
    clock_gettime(CLOCK_MONOTONIC, &real);
    /* With a fixed date, the monotonic clock starts at one day of uptime. */
    steady_origin = (fixed_time < 0 ? real.tv_sec + 1 : 86400) * SECOND;
}

Time clock_origin(int id)
{
    if (id < 0 || id == CLOCK_PROCESS_CPUTIME_ID || id == CLOCK_THREAD_CPUTIME_ID)
        return -1;
    int wall = id == CLOCK_REALTIME || id == CLOCK_REALTIME_COARSE || id == CLOCK_REALTIME_ALARM || id == CLOCK_TAI;
    return wall ? wall_origin : steady_origin;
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
    long seconds = (wall_origin + now) / SECOND;
    Time origin = clock_origin((int)ARG(task, 0));
    switch (task->call.number) {
    case SYS_clock_gettime:
        return write_time(task, ARG(task, 1), origin < 0 ? time_spun : origin + now, 1) ? 0 : -EFAULT;
    case SYS_gettimeofday:
        poke(task, ARG(task, 1), (int[]){0, 0}, 2 * sizeof(int));
        return write_time(task, ARG(task, 0), wall_origin + now, 1000) ? 0 : -EFAULT;
    case SYS_time:
        poke(task, ARG(task, 0), &seconds, sizeof seconds);
        return seconds;
    default:
        poke(task, ARG(task, 0), &(struct tms){.tms_utime = time_spun / tick}, sizeof(struct tms));
        return (steady_origin + now) / tick;
    }
}

/* Like the kernel, it refuses a date before the machine's boot. */
static long set_wall_clock(Time date)
{
    if (date < steady_origin + now || date == NEVER)
        return -EINVAL;
    wall_origin = date - now;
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
        if (!is_valid || set_wall_clock(later(wall_origin + now, seconds * SECOND + part * unit)) != 0)
            return -EINVAL;
    }
    Time date = wall_origin + now;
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
