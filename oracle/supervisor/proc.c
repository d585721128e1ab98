/* What the kernel tells of a task: its memory, its files below /proc, and whether it sleeps. */
#include "supervisor.h"

static int is_whole(ssize_t moved, size_t size)
{
    if (moved < 0 && errno == EPERM)
        unseen("memory that this user may not read");
    return moved == (ssize_t)size;
}

int peek(const Task *task, unsigned long address, void *data, size_t size)
{
    struct iovec here = {data, size}, there = {(void *)address, size};
    return is_whole(process_vm_readv(task->id, &here, 1, &there, 1, 0), size);
}

int poke(const Task *task, unsigned long address, const void *data, size_t size)
{
    struct iovec here = {(void *)data, size}, there = {(void *)address, size};
    return is_whole(process_vm_writev(task->id, &here, 1, &there, 1, 0), size);
}

unsigned long put_below_stack(const Task *task, const void *data, size_t size)
{
    /* A function may keep data in this many bytes below its stack pointer. */
    const unsigned long red_zone = 128, address = (STACK(task->call) - red_zone - size) & ~15UL;
    return poke(task, address, data, size) ? address : 0;
}

static int open_proc(pid_t id, const char *file)
{
    char path[96];
    snprintf(path, sizeof path, "/proc/%d/task/%d/%s", id, id, file);
    return open(path, O_RDONLY | O_CLOEXEC);
}

/* Reads a whole file. The text is valid until the next call. */
static const char *text_of(int fd)
{
    static char text[16384];
    ssize_t length = pread(fd, text, sizeof text - 1, 0);
    text[length > 0 ? length : 0] = '\0';
    return text;
}

static long long number_in(const char *text, const char *field, int base)
{
    const char *found = strstr(text, field);
    return found ? (long long)strtoull(found + strlen(field), NULL, base) : -1;
}

long long proc_number(pid_t id, const char *file, const char *field, int base)
{
    int fd = open_proc(id, file);
    long long number = number_in(text_of(fd), field, base);
    close(fd);
    return number;
}

long long descriptor_number(pid_t id, int fd, const char *field, int base)
{
    char file[32];
    snprintf(file, sizeof file, "fdinfo/%d", fd);
    return proc_number(id, file, field, base);
}

void read_name(Task *task)
{
    int fd = open_proc(task->id, "comm");
    const char *text = text_of(fd);
    snprintf(task->name, sizeof task->name, "%.*s", (int)strcspn(text, "\n"), text);
    close(fd);
}

int is_in_background(const Task *task)
{
    int fd = open_proc(task->id, "stat"), group, foreground;
    const char *fields = strrchr(text_of(fd), ')');
    close(fd);
    return fields && sscanf(fields, ") %*c %*d %d %*d %*d %d", &group, &foreground) == 2 && foreground > 0 && group != foreground;
}

int has_pending_signal(const Task *task, int is_felt)
{
    int fd = open_proc(task->id, "status");
    const char *text = text_of(fd);
    close(fd);
    long long pending = (number_in(text, "\nSigPnd:", 16) | number_in(text, "\nShdPnd:", 16)) & ~number_in(text, "\nSigBlk:", 16);
    long long stops = (1 << (SIGSTOP - 1) | 1 << (SIGTSTP - 1)) & ~number_in(text, "\nSigIgn:", 16);
    return (is_felt ? pending & (number_in(text, "\nSigCgt:", 16) | stops) : pending) != 0;
}

/*
 * Whether the task sleeps in a write. all_asleep must have examined it first. A task that runs again counts too: the
 * player reads the terminal at any time, and may have woken it since.
 */
static int sleeps_in_write(const Task *task)
{
    long number;
    unsigned fd;
    if (task->state != RUNNING)
        return 0;
    const char *call = text_of(task->syscall_file);
    if (strncmp(call, "running", 7) == 0)
        return 1;
    return sscanf(call, "%ld %x", &number, &fd) == 2 && (number == SYS_write || number == SYS_writev) &&
           is_terminal(task, (int)fd);
}

int is_terminal_full(void)
{
    for (Task *task = tasks; task != NULL; task = task->next)
        if (sleeps_in_write(task))
            return 1;
    return 0;
}

long long count_writes(void)
{
    long long sum = 0;
    for (Task *task = tasks; task != NULL; task = task->next) {
        char path[32];
        /* A write that blocks on a full terminal is not in the kernel's count yet, so each wake-up of it counts as one. */
        if (sleeps_in_write(task))
            sum += (long long)task->switches << 24;
        if (task->id != task->process)
            continue;
        snprintf(path, sizeof path, "/proc/%d/io", task->id);
        int fd = open(path, O_RDONLY | O_CLOEXEC);
        long long count = number_in(text_of(fd), "syscw:", 10);
        close(fd);
        if (count < 0)
            return -1;
        sum += count;
    }
    return sum;
}

/* How often the task has left a processor, plus one; 0 if it does not claim to be asleep. */
static unsigned long long switches_if_asleep(Task *task)
{
    if (task->status_file < 0) {
        task->status_file = open_proc(task->id, "status");
        task->syscall_file = open_proc(task->id, "syscall");
        task->stat_file = open_proc(task->id, "stat");
        task->schedule_file = open_proc(task->id, "schedstat");
    }
    const char *text = text_of(task->status_file), *line = strstr(text, "\nState:\t");
    char state = line ? line[8] : 'R';
    /* A first thread that has ended waits for the others. Any other zombie is about to be reaped, which may wake its parent. */
    int waits_for_threads = state == 'Z' && task->id == task->process && number_in(text, "\nThreads:", 10) > 1;
    if (state != 'S' && !waits_for_threads && !(state == 't' && task->state == STOPPED))
        return 0;
    return (unsigned long long)(1 + number_in(text, "\nvoluntary_ctxt_switches:", 10) +
                                number_in(text, "\nnonvoluntary_ctxt_switches:", 10));
}

/*
 * A lock on a file may be held by a process outside the tree, which will let go with no timer of ours: a build with
 * coverage takes one as it exits. So such a sleep counts as waiting only once it has lasted a second of real time.
 */
static int may_yet_go_on(Task *task)
{
    const char *text = text_of(task->syscall_file);
    long number = atol(text);
    if (number != SYS_fcntl && number != SYS_flock)
        return text[0] == 'r';
    Time moment = real_time();
    if (task->lock_wait.switches != task->switches) {
        task->lock_wait.switches = task->switches;
        task->lock_wait.since = moment;
    }
    return moment - task->lock_wait.since < SECOND;
}

/* How often the task has been put on a processor, which is much quicker to ask than its status. 0 if the kernel does not count. */
static unsigned long long count_runs(const Task *task)
{
    const char *last = strrchr(text_of(task->schedule_file), ' ');
    return last ? strtoull(last, NULL, 10) : 0;
}

/* A task that has been woken is shown as running from that moment on, even before it is on a run queue. */
static int is_woken(const Task *task)
{
    const char *fields = strrchr(text_of(task->stat_file), ')');
    return fields == NULL || fields[2] == 'R';
}

/*
 * Asks one of the three questions of first_awake. A task that was asleep at the last proof needs only not to be woken, and
 * then not to have run since.
 */
static int passes(Task *task, int question)
{
    if (task->is_settled)
        return question != 1 || (!is_woken(task) && task->runs == count_runs(task));
    if (question == 0)
        return (task->switches = switches_if_asleep(task)) != 0;
    if (question == 2)
        return task->switches == switches_if_asleep(task);
    task->runs = count_runs(task);
    return !may_yet_go_on(task);
}

/*
 * NULL only if there was one moment at which every task slept. The state alone cannot show that: a task
 * claims to sleep a little before it does, and one that was seen asleep can be woken by one not yet seen.
 * The kernel names a task's system call only once the task is off every run queue. If it has not left a
 * processor since before the first of those questions, it has slept all the while.
 */
static Task *first_awake(void)
{
    for (int question = 0; question < 3; question++)
        for (Task *task = tasks; task != NULL; task = task->next)
            if (task->state < NAPPING && !passes(task, question))
                return task;
    return NULL;
}

int all_asleep(void)
{
    /* The task that was awake last time is the likeliest to be so now. */
    static pid_t suspect;
    Task *awake = known_task(suspect);
    if (awake && awake->state < NAPPING && switches_if_asleep(awake) == 0)
        return 0;
    while ((awake = first_awake()) != NULL && awake->is_settled)
        awake->is_settled = 0;
    suspect = awake ? awake->id : 0;
    for (Task *task = tasks; task != NULL && awake == NULL; task = task->next)
        task->is_settled = task->state < NAPPING && task->runs != 0;
    return awake == NULL;
}
