/*
 * Busy loops. A task that makes call after call without ever waiting would keep time from moving. After FIRST_BUDGET
 * such calls it is stopped, as if asleep, until the next millisecond. Each later millisecond allows half as many
 * rounds of its loop, down to LEAST_BUDGET, so that a long spin is quick to play.
 */
#include "supervisor.h"

#define FIRST_BUDGET 4096
#define LEAST_BUDGET 3

/* How many readings of the clock may go without a stop, and how many other calls show that a loop has been left. */
#define MOST_UNSEEN 1023
#define LONGEST_ROUND 64

/* A busy loop must stop at each reading, so that it can be paused there. */
static void allow_unseen_readings(const Task *reader)
{
    long count = FIRST_BUDGET - 1 - reader->spin.calls;
    for (const Task *task = tasks; task != NULL; task = task->next)
        if (task->spin.site != 0 && task->spin.calls < LONGEST_ROUND && (task == reader || task->state == SPINNING))
            count = 0;
    allow_readings(count < 0 ? 0 : count < MOST_UNSEEN ? count : MOST_UNSEEN);
}

static int goes_on(Task *task, int at_clock)
{
    Spin *spin = &task->spin;
    if (spin->site == STACK(task->call)) {
        spin->calls = 0;
        return --spin->rounds > 0;
    }
    /* A busy loop is paused at its clock read, if it has one, so that it sees the new time before it checks for input. */
    if (++spin->calls < FIRST_BUDGET + (at_clock ? 0 : LONGEST_ROUND))
        return 1;
    *spin = (Spin){.site = STACK(task->call), .budget = FIRST_BUDGET / 4};
    return 0;
}

void spin_ends(Task *task)
{
    task->spin = (Spin){0};
    count_readings();
}

int spins(Task *task, int at_clock)
{
    if (at_clock)
        task->spin.calls += (int)count_readings();
    int may_go_on = goes_on(task, at_clock);
    if (at_clock || task->spin.calls >= FIRST_BUDGET)
        allow_unseen_readings(task);
    if (may_go_on)
        return 0;
    task->state = SPINNING;
    task->deadline = (now / MS + 1) * MS;
    return 1;
}

void spin_resume(Task *task)
{
    Spin *spin = &task->spin;
    if (task->deadline <= now && (spin->budget /= 2) < LEAST_BUDGET)
        spin->budget = LEAST_BUDGET;
    spin->rounds = 1 + (task->deadline <= now ? spin->budget : LEAST_BUDGET);
    call_begins(task);
}

void spins_may_be_done(void)
{
    for (Task *task = tasks; task != NULL; task = task->next)
        task->spin.confirmed = 0;
}

/* Lets paused loops run once more, as another thread may have done what they were waiting for. */
int spins_look_again(void)
{
    for (Task *task = tasks; task != NULL; task = task->next) {
        if (task->state == SPINNING && !task->spin.confirmed) {
            task->spin.confirmed = 1;
            spin_resume(task);
            return 1;
        }
    }
    return 0;
}
