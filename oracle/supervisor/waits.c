/* The traced system calls: what is done as each begins, as it ends, and when its deadline comes. */
#include "supervisor.h"

#include <linux/futex.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>

/* The kernel's own results for an interrupted call. After a handler, the second is always EINTR. */
#define RESTART_IF_ASKED (-512)
#define RESTART_IF_UNHANDLED (-514)
#define RESTART_LAST (-516)

/* How late the kernel lets a sleep end. It counts that in the time that remains. */
#define TIMER_SLACK (50 * MICROSECOND)

/* How a call gives its timeout. */
enum { IN_MS = 0, TIMESPEC = 1, TIMEVAL = 1000 };

static const struct Wait {
    int number;
    Kind kind;
    int timeout_argument, form, remainder_argument;
    long timeout_result;
} waits[] = {
    {SYS_poll, POLL, 2, IN_MS, -1, 0},
    {SYS_ppoll, POLL, 2, TIMESPEC, 2, 0},
    {SYS_select, SELECT, 4, TIMEVAL, 4, 0},
    {SYS_pselect6, SELECT, 4, TIMESPEC, 4, 0},
    {SYS_epoll_wait, EPOLL, 3, IN_MS, -1, 0},
    {SYS_epoll_pwait, EPOLL, 3, IN_MS, -1, 0},
    {SYS_epoll_pwait2, EPOLL, 3, TIMESPEC, -1, 0},
    {SYS_nanosleep, SLEEP, 0, TIMESPEC, 1, 0},
    {SYS_clock_nanosleep, SLEEP, 2, TIMESPEC, 3, 0},
    {SYS_futex, LOCK, 3, TIMESPEC, -1, -ETIMEDOUT},
    {SYS_rt_sigtimedwait, LOCK, 2, TIMESPEC, -1, -EAGAIN},
    {SYS_semtimedop, LOCK, 3, TIMESPEC, -1, -EAGAIN},
    {SYS_mq_timedsend, LOCK, 4, TIMESPEC, -1, -ETIMEDOUT},
    {SYS_mq_timedreceive, LOCK, 4, TIMESPEC, -1, -ETIMEDOUT},
    {SYS_io_getevents, LOCK, 4, TIMESPEC, -1, 0},
};

#define FUTEX_LOCK_PI_STEADY 13

/* The clock of an absolute timeout, RELATIVE, or NO_WAIT for a futex call whose argument is no timeout. */
enum { RELATIVE = -1, NO_WAIT = -2 };
static int clock_of(const Task *task)
{
    int number = task->call.number, flags = (int)ARG(task, 1);
    if (number == SYS_clock_nanosleep)
        return is_processor_clock((int)ARG(task, 0)) ? NO_WAIT : flags & TIMER_ABSTIME ? (int)ARG(task, 0) : RELATIVE;
    if (number != SYS_futex)
        return number == SYS_mq_timedsend || number == SYS_mq_timedreceive ? CLOCK_REALTIME : RELATIVE;
    switch (flags & FUTEX_CMD_MASK) {
    case FUTEX_WAIT:
        return RELATIVE;
    case FUTEX_LOCK_PI:
        return CLOCK_REALTIME;
    case FUTEX_WAIT_BITSET:
    case FUTEX_WAIT_REQUEUE_PI:
    case FUTEX_LOCK_PI_STEADY:
        return flags & FUTEX_CLOCK_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    default:
        return NO_WAIT;
    }
}

void finish_call(Task *task, long result)
{
    Registers skipped = task->call;
    skipped.number = -1;
    RESULT(skipped) = (unsigned long long)result;
    set_registers(task->id, skipped);
    task_resume(task, RUNNING);
}

/* Replaces the task's system call by one that only a signal ends. */
void start_sleeping(Task *task)
{
    Registers pause = task->call;
    pause.number = SYS_ppoll;
    for (int i = 0; i < 4; i++)
        *argument(&pause, i) = 0;
    set_registers(task->id, pause);
    task_resume(task, WAITING);
}

/* Handles a call that does not wait. If it checks the terminal while an event is due, it is held until the event has
 * arrived, unless the task has already waited on the terminal in this millisecond. */
static void look_without_waiting(Task *task)
{
    if (event_is_due() && task->watched != now && watches_terminal(task) && !terminal_is_readable())
        task->state = HELD;
    else if (!spins(task, 0))
        task_resume(task, RUNNING);
}

int is_tiny(const Task *task)
{
    return ticks() && task->length > 0 && task->length < TIMER_SLACK;
}

static void set_deadline(Task *task, Time length, int restarted)
{
    if (!restarted) {
        task->length = length;
        task->deadline = is_tiny(task) ? ((now + length) / TIMER_SLACK + 2) * TIMER_SLACK : deadline_after(length);
    }
    if (length > 0)
        spin_ends(task);
    if (event_is_due() && watches_terminal(task))
        task->watched = now;
}

static void begin_wait(Task *task, const struct Wait *wait, int restarted)
{
    unsigned long timeout = ARG(task, wait->timeout_argument);
    int clock = clock_of(task);
    Time length = wait->form == IN_MS ? ((int)timeout < 0 ? NEVER : (int)timeout * MS)
                  : timeout == 0      ? NEVER
                                      : read_time(task, timeout, wait->form);
    /* An invalid timeout is passed on, so that the kernel returns the error. */
    if (length < 0 || clock == NO_WAIT)
        return task_resume(task, RUNNING);
    task->kind = wait->kind;
    if (clock == RELATIVE && length == 0 && !restarted)
        return look_without_waiting(task);
    if (clock != RELATIVE)
        length = time_until(clock, length);
    if (length == 0 && !restarted && spins(task, 0))
        return;

    task->timeout_result = wait->timeout_result;
    task->remainder = wait->remainder_argument < 0 || clock != RELATIVE ? 0 : ARG(task, wait->remainder_argument);
    task->remainder_unit = wait->form;
    set_deadline(task, length, restarted);
    if (wait->kind == SLEEP) {
        task->state = NAPPING;
        return;
    }
    Registers endless = task->call;
    *argument(&endless, wait->timeout_argument) = wait->form == IN_MS ? -1ULL : 0;
    set_registers(task->id, endless);
    task_resume(task, WAITING);
}

static void begin_other_read(Task *task, dev_t device)
{
    task->kind = PROBE;
    if (spins(task, 0))
        return;
    /* A read of another PTY is followed to its end, so that it can be interrupted. Now and then any other read is too,
     * to check whether repeated reads return data, in which case they are no busy loop. */
    task->deadline = NEVER;
    task->has_real_timer = is_pty(device) && has_read_timer(task, (int)ARG(task, 0));
    int is_probed = task->spin.calls >= task->spin.probed + 63;
    if (is_probed)
        task->spin.probed = task->spin.calls + 1;
    task_resume(task, is_pty(device) || is_probed ? WAITING : RUNNING);
}

/* Makes a read ask for only the bytes that are there, so that it returns at once. */
static void take_unread(Task *task)
{
    Registers shortened = task->call;
    if (task->call.number == SYS_read && (unsigned long)task->unread < ARG(task, 2))
        *argument(&shortened, 2) = (unsigned)task->unread;
    set_registers(task->id, shortened);
    task->kind = PROBE;
    task->deadline = NEVER;
    task_resume(task, WAITING);
}

static void begin_read(Task *task, dev_t device, int restarted)
{
    int before = task->unread, expired = task->expired;
    task->expired = 0;
    task->remainder = 0;
    if (!is_terminal_device(task, device))
        return begin_other_read(task, device);
    task->kind = READ;
    task->timeout_result = 0;
    Time wait_limit = read_timeout(task, restarted);
    if (wait_limit == 0) {
        if (task->unread > 0)
            spin_ends(task);
        if (restarted)
            task->watched = now;
        if (restarted && task->unread == 0 && descriptor_number(task->id, (int)ARG(task, 0), "flags:", 8) & O_NONBLOCK &&
            !terminal_is_readable())
            return finish_call(task, -EAGAIN);
        /* VMIN may have risen since the read began. */
        return restarted && task->unread > 0 && !terminal_is_readable() ? take_unread(task) : look_without_waiting(task);
    }
    /* The kernel stops a job that reads in the background, or refuses its read. */
    if (is_in_background(task))
        return task_resume(task, RUNNING);
    if (!expired) {
        set_deadline(task, wait_limit, restarted && task->unread == before);
        return start_sleeping(task);
    }
    /* The timer between bytes has run out, so the read takes those that have come. */
    if (task->call.number != SYS_read)
        unseen("readv under both VMIN and VTIME");
    take_unread(task);
}

/* Without root, the supervisor could not reach the memory of a process that is not dumpable. So it only seems so. */
static void answer_dumpable(Task *task)
{
    Task *process = process_of(task);
    int sets = (int)ARG(task, 0) == PR_SET_DUMPABLE;
    if (sets && ARG(task, 1) <= 1)
        process->is_undumpable = !ARG(task, 1);
    finish_call(task, !sets ? !process->is_undumpable : ARG(task, 1) <= 1 ? 0 : -EINVAL);
}

static void begin_ioctl(Task *task)
{
    unsigned request = (unsigned)ARG(task, 1);
    if (request == FIONREAD) {
        task->kind = is_terminal(task, (int)ARG(task, 0)) ? READ : OTHER;
        return look_without_waiting(task);
    }
    if (request == TIOCSPTLCK)
        has_own_pty = 1;
    else
        mode_changes++;
    task_resume(task, RUNNING);
}

static void begin_other(Task *task)
{
    switch (task->call.number) {
    case SYS_ioctl:
        return begin_ioctl(task);
    case SYS_prctl:
        return answer_dumpable(task);
    case SYS_sched_yield:
        return look_without_waiting(task);
    case SYS_ptrace:
    case SYS_clone:
        unseen("ptrace, as a debugger or LeakSanitizer does");
        break;
    case SYS_wait4:
        break;
    default:
        socket_call(task);
    }
    task_resume(task, RUNNING);
}

void call_begins(Task *task)
{
    if (task->asked == FLUSH)
        return poll_own_ptys(task);
    if (task->masked)
        ptrace(PTRACE_SETSIGMASK, task->id, sizeof task->mask, &task->mask);
    int asked = task->asked;
    task->masked = task->asked = NOTHING;
    if (asked == HOLD) {
        task->state = HELD;
        return;
    }
    int last = task->call.number, restarted = task->restarts;
    get_registers(task->id, &task->call);
    int number = task->call.number;
    restarted &= number == last;
    task->restarts = 0;
    task->kind = OTHER;
    task->was_interrupted = 0;

    if (reads_clock(task))
        return spins(task, 1) ? (void)0 : finish_call(task, answer_clock(task));
    int reads = number == SYS_read || number == SYS_readv;
    dev_t device = reads ? device_of(task, (int)ARG(task, 0)) : 0;
    if (set_clock_call(task) || random_call(task, device))
        return;
    if (reads)
        return begin_read(task, device, restarted);
    for (size_t i = 0; i < sizeof waits / sizeof waits[0]; i++)
        if (waits[i].number == number)
            return begin_wait(task, &waits[i], restarted);
    if (!timer_call(task) && !leak_scan_call(task))
        begin_other(task);
}

/* Restarts a call. Signals are blocked until it has begun again, so that it sees input before a signal. */
static void call_again(Task *task)
{
    ptrace(PTRACE_GETSIGMASK, task->id, sizeof task->mask, &task->mask);
    ptrace(PTRACE_SETSIGMASK, task->id, sizeof task->mask, &(uint64_t){UINT64_MAX});
    task->masked = task->restarts = 1;
    set_registers(task->id, rewound(task->call));
    task_resume(task, RUNNING);
}

static void clear_sets(const Task *task)
{
    static const long none[16];
    size_t size = ((unsigned)ARG(task, 0) + 63) / 64 * sizeof(long);
    for (int set = 1; set <= 3; set++)
        for (size_t done = 0; ARG(task, set) != 0 && done < size; done += sizeof none)
            poke(task, ARG(task, set) + done, none, size - done < sizeof none ? size - done : sizeof none);
}

static Time time_left(const Task *task)
{
    return task->deadline > now ? task->deadline - now + (task->kind == SLEEP ? TIMER_SLACK : 0) : 0;
}

/* A wait's own signal mask ends with the call. If it has kept a signal out, it must last until the call has begun again. */
static void keep_mask_of_wait(Task *task)
{
    uint64_t blocked = (uint64_t)proc_number(task->id, "status", "\nSigBlk:", 16);
    if (ptrace(PTRACE_GETSIGMASK, task->id, sizeof task->mask, &task->mask) != 0 || blocked == task->mask)
        return;
    uint64_t pending = (uint64_t)(proc_number(task->id, "status", "\nSigPnd:", 16) | proc_number(task->id, "status", "\nShdPnd:", 16));
    if ((pending & blocked & ~task->mask) != 0 && !has_pending_signal(task, 1))
        task->masked = ptrace(PTRACE_SETSIGMASK, task->id, sizeof blocked, &blocked) == 0;
}

void call_ends(Task *task)
{
    Registers ending;
    if (task->asked == FLUSHING) {
        task->asked = NOTHING;
        set_registers(task->id, rewound(task->call));
        return task_resume(task, RUNNING);
    }
    task->has_real_timer = 0;
    get_registers(task->id, &ending);
    long result = (long)RESULT(ending);
    int interrupted = result == -EINTR || (result <= RESTART_IF_ASKED && result >= RESTART_LAST);
    /* A read that has some of its bytes returns them, at its timer or at a signal. */
    if (interrupted && task->kind == READ && task->unread > 0 &&
        (task->asked == EXPIRE || (task->asked == NOTHING && has_pending_signal(task, 1)))) {
        task->expired = 1;
        task->asked = RETRY;
    }
    if (interrupted && (task->asked == HOLD || task->asked == RETRY || task->asked == FLUSH))
        return call_again(task);

    if (task->kind == TIMER) {
        timer_created(task, result);
    } else if (task->kind == PROBE) {
        if (result > 0)
            spin_ends(task);
    } else if (interrupted && task->asked == EXPIRE) {
        result = task->timeout_result;
        if (task->kind == SELECT)
            clear_sets(task);
    } else if (interrupted) {
        /* A traced task is woken even by a signal that it ignores, and must then go on waiting. */
        task->restarts = 1;
        keep_mask_of_wait(task);
        int restartable = task->kind == READ || (task->deadline == NEVER && result == RESTART_IF_ASKED);
        result = restartable ? RESTART_IF_ASKED : RESTART_IF_UNHANDLED;
    }
    if (task->deadline != NEVER && task->kind != SLEEP)
        write_time(task, task->remainder, time_left(task), task->remainder_unit);
    task->asked = NOTHING;
    ending = task->call;
    RESULT(ending) = (unsigned long long)result;
    set_registers(task->id, ending);
    task_resume(task, RUNNING);
}

/* As signal(7) lists, some calls then fail. A read begins anew, and select and ppoll go on with the time that was left. */
void call_is_interrupted(Task *task)
{
    int number = task->call.number;
    if (task->restarts && !task->was_interrupted && task->kind == SLEEP && task->deadline != NEVER)
        write_time(task, task->remainder, time_left(task), task->remainder_unit);
    task->was_interrupted = task->restarts;
    int fails = task->kind == EPOLL || number == SYS_rt_sigtimedwait || number == SYS_semtimedop;
    if (fails && task->restarts && !task->masked) {
        Registers failed = task->call;
        failed.number = -1;
        RESULT(failed) = (unsigned long long)-EINTR;
        set_registers(task->id, failed);
    }
    if (fails || task->kind == READ || task->kind == SELECT || number == SYS_ppoll)
        task->restarts = 0;
}

void expire(Task *task)
{
    if (task->state == SPINNING)
        return spin_resume(task);
    spins_may_be_done();
    if (task->state == NAPPING)
        return finish_call(task, 0);
    if (event_is_due() && watches_terminal(task))
        task->watched = now;
    task_interrupt(task, EXPIRE);
}
