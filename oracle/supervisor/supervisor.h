/*
 * Virtual time for a program that knows nothing of it. The program runs under ptrace, and a seccomp
 * filter stops it at the system calls that wait or read the time. A timeout becomes a deadline here,
 * and the call waits without one.
 *
 * Time moves only while the program is waiting, which means that none of its threads and children could
 * do anything until a timer expires or the terminal acts. Each of them must be in one of two states:
 *   - Kept by the supervisor at the start of a call: a plain sleep, a busy loop that has had its share of this
 *     millisecond (spins.c), or a look at the terminal while an event is due.
 *   - Asleep in the kernel, in whatever call. all_asleep (proc.c) proves that all were so at one moment.
 *     One that sleeps in a write to the terminal waits only if it sleeps on once the player has read the output.
 *     One that sleeps for a lock on a file waits only after a second of real time.
 * Nor may anything be on its way through the kernel: bytes for a PTY of the program's own, or for one of its TCP
 * connections (kernel-work.c). While it may be waiting for something outside, time moves no faster than real time.
 * move_on (time.c) then does one thing: it lets the earliest deadline expire, or hands the turn to the player.
 * The program runs until it is waiting again, and so on. Work takes no time, however long it is.
 */
#ifndef SUPERVISOR_H
#define SUPERVISOR_H

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/types.h>
#include <time.h>
#include <unistd.h>

#include "machine.h"

/* Nanoseconds. */
typedef long long Time;
#define MICROSECOND 1000LL
#define MS 1000000LL
#define SECOND (1000 * MS)
#define NEVER LLONG_MAX
#define COUNT(array) (sizeof array / sizeof array[0])

typedef enum {
    RUNNING,  /* or asleep in a call that has no timeout and cannot see the terminal */
    WAITING,  /* in the kernel, in a call whose end we are told of */
    STOPPED,  /* by job control */
    /* In the remaining states the supervisor keeps the task stopped at the start of a call. */
    NAPPING,  /* about to sleep, which it is spared if its deadline comes next */
    SPINNING, /* in a busy loop, until the next millisecond */
    HELD,     /* until the terminal has had its turn */
    FROZEN,   /* wherever it was, while LeakSanitizer scans its memory */
} State;

/* What a traced call does. PROBE is a read whose result tells a busy loop from real work. */
typedef enum { OTHER, SLEEP, POLL, SELECT, EPOLL, READ, LOCK, TIMER, PROBE } Kind;

typedef struct {
    /* Calls made since the loop's pause point; rounds left in this millisecond; rounds allowed in the last one. */
    int calls, rounds, budget, confirmed;
    /* The count of calls when the result of a read was last looked at. */
    int probed;
    /* The stack pointer of the call at which the loop is kept; 0 until it counts as one. */
    unsigned long site;
} Spin;

typedef struct Task {
    /* Its latest sleep for a lock on a file: its count of switches then, and the real time. */
    struct {
        unsigned long long switches;
        Time since;
    } lock_wait;
    struct Task *next;
    pid_t id, process;
    State state;
    int status_file, syscall_file, stat_file, schedule_file;
    unsigned long long switches, runs;
    /* It was asleep when all_asleep last held, and has had no stop since. */
    int is_settled;

    /* The call under way, as the program made it. */
    Registers call;
    Kind kind;
    Time deadline, length;
    long timeout_result;
    /* Where the time that remains is written, and in what unit. */
    unsigned long remainder;
    Time remainder_unit;
    /* The bytes that the terminal held as a read began. */
    int unread;
    /* The terminal's modes as that read began, which the kernel keeps to, and how often they had been set. */
    struct {
        int least, tenths;
        long changes;
    } read_began;
    /* It sleeps in a read whose timer the kernel keeps, in real time. */
    int has_real_timer;

    /* Why the supervisor has interrupted the call. */
    enum { NOTHING, EXPIRE, HOLD, RETRY, FLUSH, FLUSHING } asked;
    /*
     * restarts: the next call is this one again, with the same deadline. expired: a read's timer between bytes has
     * run out. masked: all signals are blocked until the call begins again, and `mask` is the task's own.
     */
    int restarts, expired, masked;
    /* call_is_interrupted has dealt with this restart. */
    int was_interrupted;
    uint64_t mask;
    /* These hold for a whole process, in its first task: its program, its stream of random bytes, and its count of children. */
    char name[20];
    uint64_t seed, random;
    long forks;
    int is_undumpable, has_leak_scanner;
    /* While it is FROZEN: its state before, and the stop that is still to be served, or 0. */
    State thawed;
    int deferred_stop;
    /* When it last waited on the terminal while an event was due. */
    Time watched;
    Spin spin;
} Task;

/* The player's last "run" command, and how many timers have expired in it. */
typedef struct {
    int active;
    Time limit;
    long timers, lines, fired;
    /* The previous run ended because the program had written something. */
    int follows_pause;
    /* The virtual and the real time at its start. */
    Time began, really_began;
} Run;

/* Releasing held tasks goes in order: signals are delivered, the tasks continue, and only then is a line relayed. */
typedef enum { FREE, HOLDING, RELEASING, RESUMING } Phase;

/* Defined in time.c */
extern Time now;
/* The program's count of writes, when it was last looked at. */
extern long long writes_seen;
/*
 * The program speaks no protocol. A run then ends once it has written something and waits, as it may have asked its
 * terminal a question. Its timers expire a microsecond late, as real ones do: some programs wait again if they wake
 * on the very nanosecond.
 */
extern int is_standalone;
/*
 * The program is replayed against a recording of format 2. Its clocks then stand still between timers, each of its
 * threads reads the same random bytes, and it keeps the user's umask.
 */
extern int is_format_2;
extern Run run;
extern Phase phase;
/* Whether a terminal event is due in this millisecond. */
int event_is_due(void);
void end_run(const char *outcome);
/* Puts the tasks that are about to sleep to sleep. Returns true if there were any. */
int start_naps(void);
/* Lets the tasks that were held from the terminal go on. */
void release(void);
void move_on(void);
void let_kept_go_on(void);

/* Defined in main.c */
void say(const char *format, ...) __attribute__((format(printf, 1, 2)));
void fail(const char *what) __attribute__((noreturn));
/* Tells the player that the program waits in a way that cannot be simulated. */
void unseen(const char *what);
/* Tells the player of something that goes otherwise for a whole program than it would on a plain terminal. */
void differs(const char *how, const char *name);

/* Defined in check.c */
int play_check(void);

/* Defined in relay.c */
extern long lines_relayed;
void relay_open(const char *path);
void relay_close(void);
void relay_send(const char *line);
/* Relays pending bytes between the program and the player. Returns true if there were any. */
int relay_pump(void);
int relay_is_over(void);
int relay_descriptor(short *events);

/* Defined in launch.c */
pid_t launch(const char *terminal, char *command, char **environment);

/* Defined in exec.c */
/* Prepares a program that exec has just loaded. */
void program_loaded(Task *task);

/* Defined in vdso.c */
/* Makes the vDSO at this address read the shared clock. Returns false if it cannot. */
int replace_vdso(Task *task, unsigned long address);

/* Defined in tasks.c */
extern Task *tasks;
extern pid_t leader;
extern long tasks_ended;
Task *task_of(pid_t id);
/* NULL for an id that is not followed. */
Task *known_task(pid_t id);
/* The task that holds what the task's whole process shares. */
Task *process_of(Task *task);
void serve(pid_t id, int status);
/* Deals with the stops that have come. Returns true if there were any. */
int tasks_serve(void);
/* Interrupts a task's wait, and handles its stops until the interruption has taken effect. */
void task_interrupt(Task *task, int reason);
void task_resume(Task *task, State state);
void tasks_kill(void);

/* Defined in proc.c */
int peek(const Task *task, unsigned long address, void *data, size_t size);
int poke(const Task *task, unsigned long address, const void *data, size_t size);
/* A number from a file below /proc/ID, or -1. */
long long proc_number(pid_t id, const char *file, const char *field, int base);
long long descriptor_number(pid_t id, int fd, const char *field, int base);
/* Notes the name of the task's program. */
void read_name(Task *task);
/* Whether the task is in a process group that does not have its controlling terminal. */
int is_in_background(const Task *task);
/* With `is_felt`, only a signal that has a handler or stops the task counts. */
int has_pending_signal(const Task *task, int is_felt);
/* Copies data below the task's stack, for a call that the supervisor makes in it. Returns its address, or 0. */
unsigned long put_below_stack(const Task *task, const void *data, size_t size);
int all_asleep(void);
/* How many writes the program's processes have made, or -1 if the kernel does not count them. */
long long count_writes(void);
/* Whether a task sleeps until the terminal takes more of its output. */
int is_terminal_full(void);

/* Defined in clocks.c */
/* A clock as every process of the program sees it. Each reading is `tick` after the last, up to `ceiling`, and never below `floor`. */
typedef struct {
    Time floor, last, tick, ceiling;
} Reading;
/* The page that the program's processes share with the supervisor. They may read the clock `allowance` times without a stop. */
typedef struct {
    long long allowance;
    Reading steady, wall;
} SharedClock;
/* The path by which a process opens that page. */
extern char shared_clock_path[48];
extern Time time_spun;
Time real_time(void);
/* Whether the program is a whole one, which has a fixed date. */
int is_whole_program(void);
void clocks_move(Time span);
void allow_readings(long count);
/* How often the clock has been read without a stop since the last call. */
long count_readings(void);
/* The wall clock's reading at the start, in seconds, or -1 to go on from the real one. */
extern long long fixed_time;
void clocks_start(void);
int is_processor_clock(int id);
/* How long it is until a clock reaches a time. */
Time time_until(int id, Time time);
/* The deadline of a wait of this length. */
Time deadline_after(Time length);
/* Whether each reading of the clock is later than the last. */
int ticks(void);
Time later(Time time, Time span);
/* Reads a timespec or timeval from the task's memory. Returns -1 if it is unreadable or invalid. */
Time read_time(const Task *task, unsigned long address, Time unit);
int write_time(const Task *task, unsigned long address, Time time, Time unit);
int reads_clock(const Task *task);
long answer_clock(const Task *task);
/* Returns true if the call sets or adjusts a clock. It then acts on the program's wall clock, and never reaches the kernel. */
int set_clock_call(Task *task);

/* Defined in terminal.c */
void terminal_open(const char *path);
/* 0 for a descriptor that is no character device. */
dev_t device_of(const Task *task, int fd);
int is_terminal_device(const Task *task, dev_t device);
int is_terminal(const Task *task, int fd);
/* How often the program has set a terminal's modes. */
extern long mode_changes;
int terminal_is_readable(void);
int watches_terminal(const Task *task);
/* How long a read of the terminal would wait now: 0, a time or NEVER. It notes the bytes that are there. */
Time read_timeout(Task *task, int restarted);

/* Defined in random.c */
/* Returns what getrandom would. */
long write_random(Task *task, unsigned long address, size_t size);
/* Returns true if the call asked for random bytes, and has been given fixed ones. */
int random_call(Task *task, dev_t device);
void seed_child(Task *child, Task *parent);

/* Defined in kernel-work.c */
/* `holder` is the first task of a process. */
void each_descriptor(void (*visit)(Task *holder, int fd, const struct stat *file));
/* Returns true if the kernel may still have had bytes for the program, which must then be looked at again. */
int finish_kernel_work(void);
/* Whether the program may be waiting for something that keeps real time. finish_kernel_work finds that out. */
extern int waits_outside;
void forget_kernel_work(void);

/* Defined in ptys.c */
extern int has_own_pty;
/* Returns true if any task was disturbed. */
int flush_ptys(void);
/* Replaces the call that the task is about to repeat by a look at its PTYs. */
void poll_own_ptys(Task *task);
/* Whether a read of this descriptor, which is not the scenario's terminal, has a timer under VTIME. */
int has_read_timer(const Task *task, int fd);
int is_pty(dev_t device);

/* Defined in sockets.c */
/* Notes a call that binds or connects a socket, or gives it a timeout. */
void socket_call(Task *task);
typedef enum { SETTLED, IN_FLIGHT, OUTSIDE } Traffic;
Traffic socket_traffic(void);
void forget_sockets(void);

/* Defined in leak-scan.c */
/* Returns true if the call was one of LeakSanitizer's, and has been dealt with. */
int leak_scan_call(Task *task);
/* Lets frozen tasks go on if this was the process that froze them. */
void leak_scan_ends(pid_t process);

/* Defined in waits.c */
void call_begins(Task *task);
void call_ends(Task *task);
/* A signal has come that would have woken the task even if it were not traced. */
void call_is_interrupted(Task *task);
/* The kernel ends such short waits late and together. So does the supervisor, or a loop of them would be slow to play. */
int is_tiny(const Task *task);
void start_sleeping(Task *task);
void expire(Task *task);
void finish_call(Task *task, long result);

/* Defined in spins.c */
/* Counts a call that does not wait. Returns true if the task is now kept, as a busy loop. */
int spins(Task *task, int at_clock);
void spin_resume(Task *task);
/* The task waits, or does real work, so it is in no busy loop. */
void spin_ends(Task *task);
/* Something has happened that a busy loop may have been waiting for. */
void spins_may_be_done(void);
/* Lets paused busy loops run once more before time moves. Returns true if any ran. */
int spins_look_again(void);

/* Defined in timers.c */
/* Returns true if the call was one about timers, and has been dealt with. */
int timer_call(Task *task);
void timer_created(Task *task, long result);
Time timers_next(void);
void timers_fire(void);
/* Removes the timers of one process, or of all processes if it is 0. */
void timers_forget(pid_t process);
/* An exec ends POSIX timers, and keeps the alarm. */
void timers_exec(pid_t process);

#endif
