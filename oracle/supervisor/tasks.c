/* Follows the program's threads and children through their ptrace stops. */
#include "supervisor.h"

#include <sys/wait.h>

/* A program with more threads and processes than this is taken to fork for ever. */
#define MOST_TASKS 2048

Task *tasks;
pid_t leader;
long tasks_ended;
static int task_count;

static Task **place_of(pid_t id)
{
    Task **place = &tasks;
    while (*place != NULL && (*place)->id != id)
        place = &(*place)->next;
    return place;
}

Task *known_task(pid_t id)
{
    return *place_of(id);
}

Task *process_of(Task *task)
{
    Task *first = known_task(task->process);
    return first ? first : task;
}

Task *task_of(pid_t id)
{
    Task **place = place_of(id);
    if (*place == NULL) {
        if ((*place = malloc(sizeof(Task))) == NULL)
            fail("out of memory");
        pid_t process = (pid_t)proc_number(id, "status", "\nTgid:", 10);
        **place = (Task){.id = id, .process = process, .status_file = -1, .syscall_file = -1,
                         .stat_file = -1, .schedule_file = -1, .watched = -1};
        task_count++;
        Task *parent = id == process ? known_task((pid_t)proc_number(id, "status", "\nPPid:", 10)) : NULL;
        if (parent != NULL) {
            seed_child(*place, parent);
            (*place)->is_undumpable = parent->is_undumpable;
            strcpy((*place)->name, parent->name);
        }
    }
    return *place;
}

static void forget(pid_t id)
{
    Task **place = place_of(id), *task = *place;
    if (task == NULL)
        return;
    *place = task->next;
    close(task->status_file);
    close(task->syscall_file);
    close(task->stat_file);
    close(task->schedule_file);
    free(task);
    task_count--;
    tasks_ended++;
}

void task_resume(Task *task, State state)
{
    task->state = state;
    task->is_settled = 0;
    ptrace(state == WAITING ? PTRACE_SYSCALL : PTRACE_CONT, task->id, 0, 0);
}

static int is_in_set(pid_t id, const char *field, int signal)
{
    return proc_number(id, "status", field, 16) >> (signal - 1) & 1;
}

/* The kernel offers a process's signal to its first thread, unless that is stopped, as one that we hold is. */
static int belongs_to_held_thread(const Task *task, int signal)
{
    const Task *first = *place_of(task->process);
    siginfo_t about;
    return first != NULL && first->state == HELD && ptrace(PTRACE_GETSIGINFO, task->id, 0, &about) == 0 &&
           about.si_code != SI_TKILL && (about.si_code == SI_KERNEL || about.si_code == SI_USER) &&
           signal != SIGSEGV && !is_in_set(first->id, "\nSigBlk:", signal);
}

static void deliver(Task *task, int signal)
{
    if (belongs_to_held_thread(task, signal)) {
        syscall(SYS_tgkill, task->process, task->process, signal);
        signal = 0;
    } else if (task->restarts && is_in_set(task->id, "\nSigCgt:", signal)) {
        /* After a handler the call fails, or starts anew. */
        call_is_interrupted(task);
        task->restarts = 0;
    } else if (task->restarts && is_in_set(task->process, "\nSigBlk:", signal)) {
        /* The kernel drops an ignored signal at once, unless the first thread blocks it. */
        call_is_interrupted(task);
    }
    task->state = RUNNING;
    ptrace(PTRACE_CONT, task->id, 0, signal);
}

static void note_relative(Task *task, int event)
{
    unsigned long other;
    if (ptrace(PTRACE_GETEVENTMSG, task->id, 0, &other) != 0)
        return;
    if (event == PTRACE_EVENT_EXEC) {
        /* A thread that execs takes over the id of the first. */
        if ((pid_t)other != task->id)
            forget((pid_t)other);
        task->restarts = task->masked = task->asked = 0;
        program_loaded(task);
    } else if (proc_number((pid_t)other, "status", "\nTracerPid:", 10) == getpid()) {
        task_of((pid_t)other);
    }
}

/* The signal that last killed a process other than the leader. */
static int last_fatal_signal;

static void tell_of_relatives(int status)
{
    int left = 0;
    for (Task *task = tasks; task != NULL; task = task->next)
        left += task->id == task->process;
    if (left > 0)
        say("left %d", left);
    if (last_fatal_signal > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 128 + last_fatal_signal)
        say("relayed %d", last_fatal_signal);
}

/* It must be called before the process is forgotten. */
static void tell_of_crash(pid_t id, int signal)
{
    const Task *task = known_task(id);
    int is_crash = signal == SIGSEGV || signal == SIGBUS || signal == SIGILL || signal == SIGFPE || signal == SIGABRT;
    if (is_crash && is_standalone && task != NULL && id == task->process)
        say("crashed %d %s", signal, task->name);
}

void serve(pid_t id, int status)
{
    if (!WIFSTOPPED(status)) {
        if (id != leader && WIFSIGNALED(status))
            tell_of_crash(id, WTERMSIG(status));
        forget(id);
        leak_scan_ends(id);
        timers_forget(id);
        if (id != leader && WIFSIGNALED(status))
            last_fatal_signal = WTERMSIG(status);
        if (id != leader)
            return;
        if (is_standalone)
            tell_of_relatives(status);
        relay_pump();
        say("exit %d %d", WIFEXITED(status) ? WEXITSTATUS(status) : 0, WIFSIGNALED(status) ? WTERMSIG(status) : 0);
        leader = 0;
        return;
    }
    Task *task = task_of(id);
    int event = status >> 16, signal = WSTOPSIG(status);
    task->is_settled = 0;
    if (task->spin.site == 0)
        spins_may_be_done();
    if (event == PTRACE_EVENT_SECCOMP) {
        call_begins(task);
    } else if (signal == (SIGTRAP | 0x80)) {
        call_ends(task);
    } else if (event == 0) {
        deliver(task, signal);
    } else if (event == PTRACE_EVENT_STOP && signal != SIGTRAP) {
        task->state = STOPPED;
        call_is_interrupted(task);
        ptrace(PTRACE_LISTEN, id, 0, 0);
    } else {
        if (event != PTRACE_EVENT_STOP)
            note_relative(task, event);
        task_resume(task, RUNNING);
    }
}

int tasks_serve(void)
{
    int status, served = 0;
    /* The bound keeps a program that never pauses from starving the player. */
    for (pid_t id; served < 64 && (id = waitpid(-1, &status, __WALL | WNOHANG)) > 0; served++)
        serve(id, status);
    if (task_count > MOST_TASKS) {
        say("crowded %d", MOST_TASKS);
        tasks_kill();
    }
    return served > 0;
}

void task_interrupt(Task *task, int reason)
{
    pid_t id = task->id, stopped;
    int status;
    task->asked = reason;
    ptrace(PTRACE_INTERRUPT, id, 0, 0);
    while ((task = *place_of(id)) != NULL && task->asked != NOTHING && task->state != STOPPED &&
           (stopped = waitpid(-1, &status, __WALL)) > 0)
        serve(stopped, status);
}

void tasks_kill(void)
{
    while (tasks != NULL) {
        kill(tasks->id, SIGKILL);
        forget(tasks->id);
    }
    /* A task that has just been created is first seen when it stops. */
    int status;
    for (pid_t id; (id = waitpid(-1, &status, __WALL)) > 0;)
        if (WIFSTOPPED(status))
            kill(id, SIGKILL);
    timers_forget(0);
    forget_kernel_work();
    leader = last_fatal_signal = 0;
}
