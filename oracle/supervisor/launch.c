/* Starts the program, traced, as the leader of a session on its terminal. */
#include "supervisor.h"

#include <linux/filter.h>
#include <linux/futex.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <stddef.h>
#include <sys/ioctl.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/wait.h>

static const int traced[] = {
    SYS_read, SYS_readv, SYS_poll, SYS_ppoll, SYS_select, SYS_pselect6, SYS_epoll_wait, SYS_epoll_pwait,
    SYS_epoll_pwait2, SYS_nanosleep, SYS_clock_nanosleep, SYS_rt_sigtimedwait, SYS_sched_yield,
    SYS_clock_gettime, SYS_gettimeofday, SYS_time, SYS_times,
    SYS_clock_settime, SYS_settimeofday, SYS_adjtimex, SYS_clock_adjtime,
    SYS_alarm, SYS_setitimer, SYS_getitimer, SYS_timer_create, SYS_timer_settime, SYS_timer_gettime,
    SYS_timer_delete, SYS_timer_getoverrun, SYS_timerfd_create, SYS_timerfd_settime, SYS_timerfd_gettime,
    SYS_semtimedop, SYS_mq_timedsend, SYS_mq_timedreceive, SYS_io_getevents, SYS_recvmmsg, SYS_setsockopt,
    SYS_ptrace, SYS_getrandom, SYS_connect, SYS_bind,
};

/* io_uring_setup, futex_waitv and futex_wait. Runtimes fall back from them, as they must on older kernels. */
static const int withheld[] = {425, 449, 455};

/* TCSETS2, whose definition needs a header that conflicts with libc's. The next two numbers are its other forms. */
#define SET_MODES_2 0x402c542b

#define LOAD(field) (struct sock_filter) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define LOAD_HIGH(field)                                                                           \
    (struct sock_filter) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field) + 4)
#define JUMP(test, value, yes, no) (struct sock_filter) BPF_JUMP(BPF_JMP | test | BPF_K, (unsigned)(value), yes, no)
#define GIVE(action) (struct sock_filter) BPF_STMT(BPF_RET | BPF_K, action)
#define TRACE GIVE(SECCOMP_RET_TRACE)
#define ALLOW GIVE(SECCOMP_RET_ALLOW)

static int install_filter(void)
{
    const struct sock_filter head[] = {
        LOAD(arch), JUMP(BPF_JEQ, OWN_ARCHITECTURE, 1, 0), ALLOW, LOAD(nr),
        /* Trace a futex call only if it has a timeout. */
        JUMP(BPF_JEQ, SYS_futex, 0, 6), LOAD(args[3]), JUMP(BPF_JEQ, 0, 0, 2), LOAD_HIGH(args[3]),
        JUMP(BPF_JEQ, 0, 1, 0), TRACE, ALLOW,
        /* Trace the requests that ask how much input is waiting, unlock a new PTY, or set a terminal's modes. */
        JUMP(BPF_JEQ, SYS_ioctl, 0, 11), LOAD(args[1]), JUMP(BPF_JEQ, FIONREAD, 7, 0), JUMP(BPF_JEQ, TIOCSPTLCK, 6, 0),
        JUMP(BPF_JEQ, TCSETS, 5, 0), JUMP(BPF_JEQ, TCSETSW, 4, 0), JUMP(BPF_JEQ, TCSETSF, 3, 0),
        JUMP(BPF_JEQ, SET_MODES_2, 2, 0), JUMP(BPF_JEQ, SET_MODES_2 + 1, 1, 0), JUMP(BPF_JEQ, SET_MODES_2 + 2, 0, 1),
        TRACE, ALLOW,
        /* Trace the setting that would close a process's memory to us. */
        JUMP(BPF_JEQ, SYS_prctl, 0, 5), LOAD(args[0]), JUMP(BPF_JEQ, PR_SET_DUMPABLE, 1, 0),
        JUMP(BPF_JEQ, PR_GET_DUMPABLE, 0, 1), TRACE, ALLOW,
        /* Trace a wait for a thread, as LeakSanitizer makes. */
        JUMP(BPF_JEQ, SYS_wait4, 0, 4), LOAD(args[2]), JUMP(BPF_JEQ, __WALL, 0, 1), TRACE, ALLOW,
        /* Trace a clone whose child will use ptrace itself. */
        JUMP(BPF_JEQ, SYS_clone, 0, 4), LOAD(args[0]), JUMP(BPF_JSET, CLONE_UNTRACED, 0, 1), TRACE, ALLOW,
    };
    struct sock_filter rules[COUNT(head) + 2 * (COUNT(traced) + COUNT(withheld)) + 1], *end = rules + COUNT(head);
    memcpy(rules, head, sizeof head);
    for (size_t i = 0; i < COUNT(traced); i++) {
        *end++ = JUMP(BPF_JEQ, traced[i], 0, 1);
        *end++ = TRACE;
    }
    for (size_t i = 0; i < COUNT(withheld); i++) {
        *end++ = JUMP(BPF_JEQ, withheld[i], 0, 1);
        *end++ = GIVE(SECCOMP_RET_ERRNO | ENOSYS);
    }
    *end = ALLOW;
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT(rules), rules}) == 0;
}

static void become_program(int gate, const char *terminal, char *command, char **environment)
{
    char go;
    /* If the supervisor dies before it has attached, this pipe closes and the child exits. */
    if (read(gate, &go, 1) != 1)
        _exit(126);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setsid();
    int tty = open(terminal, O_RDWR);
    if (tty < 0 || ioctl(tty, TIOCSCTTY, 0) != 0)
        fail("cannot take the terminal");
    /* Turns off address randomisation, as addresses affect hash order. */
    if (is_whole_program() && personality(ADDR_NO_RANDOMIZE) < 0) {
        differs("randomAddresses", "");
        fflush(stdout);
    }
    if (is_whole_program() && !is_format_2)
        umask(022);
    if (!install_filter())
        fail("seccomp is refused");
    for (int fd = 0; fd <= 2; fd++)
        dup2(tty, fd);
    close(tty);
    execve("/bin/sh", (char *[]){"/bin/sh", "-c", command, NULL}, environment);
    _exit(126);
}

pid_t launch(const char *terminal, char *command, char **environment)
{
    int gate[2];
    fflush(stdout);
    pid_t child = pipe2(gate, O_CLOEXEC) == 0 ? fork() : -1;
    if (child < 0)
        fail("cannot start a process");
    if (child == 0) {
        close(gate[1]);
        become_program(gate[0], terminal, command, environment);
    }
    long options = PTRACE_O_EXITKILL | PTRACE_O_TRACESECCOMP | PTRACE_O_TRACESYSGOOD | PTRACE_O_TRACEEXEC |
                   PTRACE_O_TRACECLONE | PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK;
    if (ptrace(PTRACE_SEIZE, child, 0, options) != 0 || write(gate[1], "", 1) != 1)
        fail("ptrace is refused");
    close(gate[0]);
    close(gate[1]);
    task_of(child);
    return child;
}
