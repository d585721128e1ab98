/*
 * The PTYs that a program makes for itself, as script and tmux do. The kernel passes their bytes on later, in a thread of
 * its own, so every task can be asleep with bytes still under way. A poll of the receiving end waits for that thread.
 */
#include "supervisor.h"

#include <poll.h>
#include <sys/sysmacros.h>
#include <termios.h>

/* The most masters that one process is made to poll. Their list must fit below a small stack. */
#define MOST_MASTERS 32

int has_own_pty;
static struct {
    struct timespec no_time;
    struct pollfd entries[MOST_MASTERS];
} request;
static struct {
    pid_t process;
    int fd;
} masters[256];
static size_t master_count;

static int is_slave(dev_t device)
{
    return major(device) >= 136 && major(device) <= 143;
}

int is_pty(dev_t device)
{
    return is_slave(device) || device == makedev(5, 2);
}

static int reopen(const Task *task, int fd)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", task->id, fd);
    return open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
}

int has_read_timer(const Task *task, int fd)
{
    struct termios modes;
    if (!is_slave(device_of(task, fd)))
        return 0;
    int own = reopen(task, fd), has_timer = tcgetattr(own, &modes) == 0 && !(modes.c_lflag & ICANON) && modes.c_cc[VTIME] > 0;
    close(own);
    return has_timer;
}

/* A slave can be opened again. A master cannot, so it is only noted. */
static void flush_slave(Task *holder, int fd, const struct stat *file)
{
    if (!S_ISCHR(file->st_mode) || !is_pty(file->st_rdev) || is_terminal_device(holder, file->st_rdev))
        return;
    if (is_slave(file->st_rdev)) {
        int own = reopen(holder, fd);
        poll(&(struct pollfd){.fd = own, .events = POLLIN}, 1, 0);
        close(own);
    } else if (master_count < COUNT(masters)) {
        masters[master_count].process = holder->process;
        masters[master_count++].fd = fd;
    }
}

void poll_own_ptys(Task *task)
{
    size_t count = 0;
    for (size_t i = 0; i < master_count && count < MOST_MASTERS; i++)
        if (masters[i].process == task->process)
            request.entries[count++] = (struct pollfd){.fd = masters[i].fd, .events = POLLIN};
    unsigned long address = put_below_stack(task, &request, sizeof request.no_time + count * sizeof *request.entries);
    Registers look = task->call;
    look.number = SYS_ppoll;
    *argument(&look, 0) = address + sizeof request.no_time;
    *argument(&look, 1) = count;
    *argument(&look, 2) = address;
    *argument(&look, 3) = 0;
    set_registers(task->id, look);
    task->asked = FLUSHING;
    task_resume(task, WAITING);
}

/* A read that began before its descriptor was made non-blocking would fail if it were repeated. */
static int may_read_master(const Task *task)
{
    int fd = (int)ARG(task, 0);
    if (task->kind != PROBE)
        return task->kind == POLL || task->kind == SELECT || task->kind == EPOLL;
    return device_of(task, fd) == makedev(5, 2) && !(descriptor_number(task->id, fd, "flags:", 8) & O_NONBLOCK);
}

static Task *reader_in(pid_t process)
{
    for (Task *task = tasks; task != NULL; task = task->next)
        if (task->process == process && task->state == WAITING && may_read_master(task))
            return task;
    return NULL;
}

/* The slaves come first, as their echo goes to the masters. */
int flush_ptys(void)
{
    master_count = 0;
    each_descriptor(flush_slave);
    for (size_t i = 0; i < master_count; i++) {
        Task *reader = i > 0 && masters[i - 1].process == masters[i].process ? NULL : reader_in(masters[i].process);
        if (reader != NULL)
            task_interrupt(reader, FLUSH);
    }
    return has_own_pty = master_count > 0;
}
