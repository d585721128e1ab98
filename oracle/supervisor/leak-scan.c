/*
 * LeakSanitizer stops a program's threads with ptrace from a process of its own, and reads their registers. A task has only
 * one tracer, so the supervisor does both for it.
 */
#include "supervisor.h"

#include <sched.h>
#include <sys/wait.h>

static pid_t scanner;

static long freeze(Task *target)
{
    int status = 0;
    if (target->state < NAPPING && (ptrace(PTRACE_INTERRUPT, target->id, 0, 0) != 0 || waitpid(target->id, &status, __WALL) < 0))
        return -ESRCH;
    if (status != 0 && !WIFSTOPPED(status)) {
        serve(target->id, status);
        return -ESRCH;
    }
    target->deferred_stop = status;
    target->thawed = target->state;
    target->state = FROZEN;
    return 0;
}

static void thaw(Task *target)
{
    target->state = target->thawed;
    if (target->deferred_stop != 0)
        serve(target->id, target->deferred_stop);
}

static long copy_registers(Task *task, const Task *target, long set, struct iovec *there)
{
    static char data[65536];
    struct iovec here = {data, there->iov_len < sizeof data ? there->iov_len : sizeof data};
    if (ptrace(PTRACE_GETREGSET, target->id, set, &here) != 0)
        return -errno;
    there->iov_len = here.iov_len;
    return poke(task, (unsigned long)there->iov_base, data, here.iov_len) ? 0 : -EFAULT;
}

/* The request for the general registers. Only some processors have it. */
#define GET_REGISTERS 12

static int answer_ptrace(Task *task, Task *target)
{
    long request = (long)ARG(task, 0), result = 0;
    struct iovec there = {(void *)ARG(task, 3), sizeof task->call.all};
    if (target == NULL || (target->state == FROZEN) == (request == PTRACE_ATTACH)) {
        result = -ESRCH;
    } else if (request == PTRACE_ATTACH) {
        scanner = task->process;
        result = freeze(target);
    } else if (request == PTRACE_DETACH) {
        thaw(target);
    } else if (request == GET_REGISTERS) {
        result = copy_registers(task, target, NT_PRSTATUS, &there);
    } else if (request == PTRACE_GETREGSET && peek(task, ARG(task, 3), &there, sizeof there)) {
        result = copy_registers(task, target, (long)ARG(task, 2), &there);
        poke(task, ARG(task, 3), &there, sizeof there);
    } else {
        return 0;
    }
    finish_call(task, result);
    return 1;
}

int leak_scan_call(Task *task)
{
    int number = task->call.number;
    if (!is_whole_program())
        return 0;
    if (number == SYS_clone) {
        Registers traced = task->call;
        *argument(&traced, 0) &= ~(unsigned long long)CLONE_UNTRACED;
        set_registers(task->id, traced);
        process_of(task)->has_leak_scanner = 1;
        task_resume(task, RUNNING);
        return 1;
    }
    Task *target = known_task((pid_t)ARG(task, number == SYS_ptrace));
    if (number == SYS_wait4 && task->process == scanner && target != NULL && target->state == FROZEN) {
        poke(task, ARG(task, 1), &(int){SIGSTOP << 8 | 0x7f}, sizeof(int));
        finish_call(task, target->id);
        return 1;
    }
    Task *parent = number == SYS_ptrace ? known_task((pid_t)proc_number(task->id, "status", "\nPPid:", 10)) : NULL;
    return parent != NULL && parent->has_leak_scanner && (target == NULL || target->process == parent->process) &&
           answer_ptrace(task, target);
}

void leak_scan_ends(pid_t process)
{
    if (process != scanner)
        return;
    scanner = 0;
    for (Task *task = tasks; task != NULL; task = task->next)
        if (task->state == FROZEN)
            thaw(task);
}
