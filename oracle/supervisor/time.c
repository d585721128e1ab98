/* Moves time: once every task sleeps, the next timer expires or the run reaches its limit. */
#include "supervisor.h"

/* Runtimes round a timeout up by at most this much. */
#define ROUNDING (10 * 1000LL)

Time now;
long long writes_seen;
int is_standalone;
Run run;
Phase phase;

int event_is_due(void)
{
    return run.active && now >= run.limit;
}

static int has_deadline(const Task *task)
{
    return (task->state == WAITING || task->state == NAPPING || task->state == SPINNING) && task->deadline != NEVER;
}

static Task *next_task(void)
{
    Task *first = NULL;
    for (Task *task = tasks; task != NULL; task = task->next)
        if (has_deadline(task) && (first == NULL || task->deadline < first->deadline))
            first = task;
    return first && first->deadline <= timers_next() ? first : NULL;
}

/* Whether the program has written since the last check. Without the kernel's count, assume so after every timer. */
static int has_written(void)
{
    long long before = writes_seen;
    writes_seen = count_writes();
    return writes_seen < 0 ? run.fired > 0 || !run.follows_pause : writes_seen != before;
}

void end_run(const char *outcome)
{
    Task *task = next_task();
    Time next = task ? task->deadline : timers_next();
    Time nap = task && task->kind == SLEEP && task->deadline - task->length == now ? task->length / MS : -1;
    say("%s %lld %ld %lld %lld", outcome, now / MS, run.fired, next == NEVER ? -1 : next / MS, nap);
    run.active = 0;
}

static void advance(Time time)
{
    if (time <= now)
        return;
    for (Task *task = tasks; task != NULL; task = task->next) {
        if (task->state == SPINNING) {
            time_spun += time - now;
            break;
        }
    }
    now = time;
}

int start_naps(void)
{
    int started = 0;
    for (Task *task = tasks; task != NULL; task = task->next) {
        if (task->state == NAPPING) {
            start_sleeping(task);
            started = 1;
        }
    }
    return started;
}

/* A timer that expires in the event's own millisecond comes first, unless it is a sleep or shorter than a millisecond. */
static int beats_event(const Task *task)
{
    return has_deadline(task) && task->deadline / MS == run.limit / MS && task->state == WAITING &&
           task->kind != SLEEP && task->length >= MS;
}

static int comes_before_event(Time next)
{
    if (next <= later(run.limit, ROUNDING))
        return next != NEVER;
    for (Task *task = tasks; task != NULL; task = task->next)
        if (beats_event(task))
            return 1;
    return timers_next() / MS == run.limit / MS;
}

static Task *task_to_hold(void)
{
    for (Task *task = tasks; task != NULL; task = task->next)
        if (task->state == WAITING && task->kind >= POLL && task->kind <= READ)
            return task;
    return NULL;
}

/* The supervisor emulates a read's wait, so it must restart the read when another thread changes the modes. */
static int retry_read(void)
{
    for (Task *task = tasks; task != NULL; task = task->next) {
        if (task->state == WAITING && task->kind == READ && terminal_is_readable() && read_timeout(task) == 0) {
            task_interrupt(task, RETRY);
            return 1;
        }
    }
    return 0;
}

void release(void)
{
    phase = RESUMING;
    for (Task *task = tasks; task != NULL; task = task->next) {
        task->spin = (Spin){0};
        if (task->state == HELD || task->state == SPINNING)
            call_begins(task);
    }
}

/* A thread may spin without system calls while it waits for another. If one has long been busy, paused tasks
 * continue and very short sleeps end. Time does not move. */
void let_kept_go_on(void)
{
    if (phase == RELEASING)
        return release();
    for (Task *task = tasks; task != NULL; task = task->next) {
        if (task->state == HELD) {
            task->watched = now;
            call_begins(task);
        } else if (task->state == WAITING && task->kind == SLEEP && task->length <= ROUNDING) {
            expire(task);
        }
    }
}

/* Called when every task sleeps: expires the next timer, or ends the run. */
void move_on(void)
{
    if (phase == RELEASING)
        return release();
    if (retry_read() || spins_look_again())
        return;
    phase = FREE;
    if (!run.active)
        return;
    Task *task = next_task();
    Time next = task ? task->deadline : timers_next();
    int fires = comes_before_event(next);
    if (is_standalone && has_written() && (run.limit > now || is_terminal_full())) {
        run.follows_pause = 1;
        return end_run("quiet");
    }
    if (fires && run.fired < run.timers) {
        run.fired++;
        advance(later(next, is_standalone ? MS / 1000 : 0));
        return task ? expire(task) : timers_fire();
    }
    if (start_naps())
        return;
    if (fires || run.limit == NEVER || (run.timers == 0 && run.limit > now))
        return end_run("quiet");
    advance(run.limit);
    while ((task = task_to_hold()) != NULL)
        task_interrupt(task, HOLD);
    phase = HOLDING;
    run.follows_pause = 0;
    end_run("held");
}
