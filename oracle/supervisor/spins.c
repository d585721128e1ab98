/*
 * Busy loops. A task that makes call after call without ever waiting would keep time from moving. After FIRST_BUDGET
 * such calls it is stopped, as if asleep, until the next millisecond. Each later millisecond allows half as many
 * rounds of its loop, down to LEAST_BUDGET, so that a long spin is quick to play.
 */
#include "supervisor.h"

#define FIRST_BUDGET 4096
#define LEAST_BUDGET 3

int spins(Task *task, int at_clock)
{
    Spin *spin = &task->spin;
    if (spin->site == STACK(task->call)) {
        spin->calls = 0;
        if (--spin->rounds > 0)
            return 0;
    } else {
        /* A busy loop is paused at its clock read, if it has one, so that it sees the new time before it checks for
         * input. */
        if (++spin->calls < FIRST_BUDGET + (at_clock ? 0 : 64))
            return 0;
        *spin = (Spin){.site = STACK(task->call), .budget = FIRST_BUDGET / 4};
    }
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
