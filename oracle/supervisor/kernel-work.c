/* What may wake a program whose every task sleeps, other than its timers and its terminal. */
#include "supervisor.h"

#include <dirent.h>

/* Bytes that a TCP connection has not passed on after this long are taken to be waiting for their reader. */
#define LONGEST_FLIGHT (2 * SECOND)

int waits_outside;
static long long writes_flushed;
static Time in_flight_since;

void each_descriptor(void (*visit)(Task *holder, int fd, const struct stat *file))
{
    for (Task *task = tasks; task != NULL; task = task->next) {
        char path[32];
        struct stat file;
        snprintf(path, sizeof path, "/proc/%d/fd", task->id);
        DIR *folder = task->id == task->process ? opendir(path) : NULL;
        if (folder == NULL)
            continue;
        for (struct dirent *entry; (entry = readdir(folder)) != NULL;)
            if (entry->d_name[0] != '.' && fstatat(dirfd(folder), entry->d_name, &file, 0) == 0)
                visit(task, atoi(entry->d_name), &file);
        closedir(folder);
    }
}

static int flush_if_written(void)
{
    long long before = writes_flushed;
    /* A process that ends takes its count of writes with it. */
    writes_flushed = count_writes() + ((long long)tasks_ended << 40);
    return writes_flushed != before && flush_ptys();
}

int finish_kernel_work(void)
{
    if (has_own_pty && flush_if_written())
        return 1;
    Traffic traffic = socket_traffic();
    waits_outside = traffic == OUTSIDE;
    for (Task *task = tasks; task != NULL; task = task->next) {
        if (task->has_real_timer && is_whole_program()) {
            differs("realTimer", "");
            waits_outside = 1;
        }
    }
    if (traffic != IN_FLIGHT)
        in_flight_since = 0;
    else if (in_flight_since == 0)
        in_flight_since = real_time();
    if (traffic != IN_FLIGHT || real_time() - in_flight_since > LONGEST_FLIGHT)
        return 0;
    nanosleep(&(struct timespec){0, MS}, NULL);
    return 1;
}

void forget_kernel_work(void)
{
    has_own_pty = waits_outside = 0;
    writes_flushed = in_flight_since = 0;
    forget_sockets();
}
