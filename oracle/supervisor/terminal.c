/* The scenario's terminal: who waits for it, and how long the kernel would let a read wait. */
#include "supervisor.h"

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <sys/sysmacros.h>
#include <termios.h>

static int terminal = -1;
static dev_t device;
long mode_changes;

void terminal_open(const char *path)
{
    struct stat file;
    close(terminal);
    terminal = open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (fstat(terminal, &file) != 0)
        fail("cannot open the terminal");
    device = file.st_rdev;
}

dev_t device_of(const Task *task, int fd)
{
    char path[64];
    struct stat file;
    snprintf(path, sizeof path, "/proc/%d/fd/%d", task->id, fd);
    return stat(path, &file) == 0 && S_ISCHR(file.st_mode) ? file.st_rdev : 0;
}

int is_terminal_device(const Task *task, dev_t own)
{
    if (own != makedev(5, 0))
        return own == device;
    /* /dev/tty is another terminal for a program that this one runs on a PTY of its own. */
    return !is_standalone || getsid(task->id) == leader;
}

int is_terminal(const Task *task, int fd)
{
    return is_terminal_device(task, device_of(task, fd));
}

int terminal_is_readable(void)
{
    return poll(&(struct pollfd){.fd = terminal, .events = POLLIN}, 1, 0) > 0;
}

static int polls_terminal(const Task *task)
{
    struct pollfd entry;
    for (unsigned i = 0; i < (unsigned)ARG(task, 1) && peek(task, ARG(task, 0) + i * sizeof entry, &entry, sizeof entry); i++)
        if (entry.events & POLLIN && is_terminal(task, entry.fd))
            return 1;
    return 0;
}

static int selects_terminal(const Task *task)
{
    unsigned char bits = 0;
    for (int fd = 0; fd < (int)ARG(task, 0); fd++) {
        if (fd % 8 == 0 && !peek(task, ARG(task, 1) + (unsigned)fd / 8, &bits, 1))
            return 0;
        if (bits >> fd % 8 & 1 && is_terminal(task, fd))
            return 1;
    }
    return 0;
}

static int epolls_terminal(const Task *task)
{
    char line[256];
    int found = 0, fd;
    snprintf(line, sizeof line, "/proc/%d/fdinfo/%d", task->id, (int)ARG(task, 0));
    FILE *list = fopen(line, "re");
    if (list == NULL)
        return 0;
    while (!found && fgets(line, sizeof line, list) != NULL)
        found = sscanf(line, "tfd: %d", &fd) == 1 && is_terminal(task, fd);
    fclose(list);
    return found;
}

int watches_terminal(const Task *task)
{
    switch (task->kind) {
    case POLL:
        return polls_terminal(task);
    case SELECT:
        return selects_terminal(task);
    case EPOLL:
        return epolls_terminal(task);
    default:
        return task->kind == READ;
    }
}

/* The four cases of VMIN and VTIME in termios(3). The kernel takes both as a read begins, and ignores later changes. */
Time read_timeout(Task *task, int restarted)
{
    struct termios modes;
    int readable = terminal_is_readable();
    unsigned long wanted = task->call.number == SYS_read ? ARG(task, 2) : ULONG_MAX;
    if (wanted == 0 || tcgetattr(terminal, &modes) != 0 || ioctl(terminal, FIONREAD, &task->unread) != 0)
        return 0;
    if (!restarted) {
        task->read_began.least = modes.c_lflag & ICANON ? 1 : modes.c_cc[VMIN];
        task->read_began.tenths = modes.c_lflag & ICANON ? 0 : modes.c_cc[VTIME];
        task->read_began.changes = mode_changes;
    }
    unsigned long least = (unsigned long)task->read_began.least < wanted ? (unsigned long)task->read_began.least : wanted;
    Time timer = task->read_began.tenths * 100 * MS;
    if (modes.c_lflag & ICANON ? readable : task->unread > 0 && (unsigned long)task->unread >= least)
        return 0;
    /* A read that sleeps notices O_NONBLOCK only when it is woken, as a change of modes does. */
    int is_awake = !restarted || task->unread > 0 || task->read_began.changes != mode_changes;
    task->read_began.changes = mode_changes;
    if (is_awake && descriptor_number(task->id, (int)ARG(task, 0), "flags:", 8) & O_NONBLOCK)
        return 0;
    return least == 0 || (task->unread > 0 && timer > 0) ? timer : NEVER;
}
