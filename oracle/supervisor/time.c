/* Moves time: once every task sleeps, the next timer expires or the run reaches its limit. */
#include "supervisor.h"

/* Runtimes round a timeout up by at most this much. */
#define ROUNDING (10 * MICROSECOND)
#define LONGEST_TURN (5 * MS)
/* In real time: how long a run goes on while time moves, and the steps in which time keeps pace with something outside. */
#define LONGEST_RUN (100 * MS)
#define PACE (5 * MS)

Time now;
long long writes_seen;
int is_standalone, is_format_2;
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
    clocks_move(time - now);
    now = time;
}

/* Waits in real time for a short step toward a time. Returns true if that is the whole way, and nothing has woken. */
static int keep_pace(Time time)
{
    Time step = time - now < PACE ? time - now : PACE;
    if (step > 0)
        nanosleep(&(struct timespec){0, step}, NULL);
    int is_quiet = all_asleep() && !tasks_serve();
    if (is_quiet && now + step == time)
        return 1;
    if (is_quiet)
        advance(now + step);
    return 0;
}

/* A task is spared only a sleep that is about to end, and only if no signal is waiting. Returns true if any has begun one. */
static int start_other_naps(void)
{
    const Task *next = next_task();
    int started = 0;
    for (Task *task = tasks; task != NULL; task = task->next) {
        if (task->state == NAPPING && ((task != next && !is_tiny(task)) || has_pending_signal(task, 0))) {
            start_sleeping(task);
            started = 1;
        }
    }
    return started;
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
        if (task->state != WAITING || task->kind != READ)
            continue;
        long changes = task->read_began.changes;
        if ((changes != mode_changes || terminal_is_readable()) && read_timeout(task, 1) == 0) {
            task->read_began.changes = changes;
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

/* Ending a wait serves other stops too, which may change the list of tasks. So those that are due are listed first. */
static void expire_all(int (*is_due)(const Task *))
{
    pid_t due[256];
    size_t count = 0;
    for (Task *task = tasks; task != NULL && count < COUNT(due); task = task->next)
        if (has_deadline(task) && task->state != SPINNING && is_due(task))
            due[count++] = task->id;
    for (size_t i = 0; i < count; i++) {
        Task *task = known_task(due[i]);
        if (task != NULL && has_deadline(task) && task->state != SPINNING && is_due(task))
            expire(task);
    }
}

static int is_tiny_and_due(const Task *task)
{
    return is_tiny(task) && task->deadline <= now;
}

/* A runtime takes the processor from a busy thread after a short wait on a lock, as CPython does for its interpreter's. */
static int may_preempt(const Task *task)
{
    for (const Task *other = tasks; other != NULL && task->kind == LOCK && task->length <= LONGEST_TURN; other = other->next)
        if (other->process == task->process && other->state == RUNNING)
            return 1;
    return task->kind == SLEEP && task->length <= ROUNDING;
}

/* A thread may spin without system calls while it waits for another. If one has long been busy, paused tasks
 * continue and very short waits end. Time does not move. */
void let_kept_go_on(void)
{
    if (phase == RELEASING)
        return release();
    for (Task *task = tasks; task != NULL; task = task->next) {
        if (task->state == HELD) {
            task->watched = now;
            call_begins(task);
        }
    }
    expire_all(may_preempt);
}

/* Called when every task sleeps: expires the next timer, or ends the run. */
void move_on(void)
{
    if (phase == RELEASING)
        return release();
    if (retry_read() || spins_look_again() || start_other_naps() || finish_kernel_work())
        return;
    phase = FREE;
    if (!run.active)
        return;
    Task *task = next_task();
    Time next = task ? task->deadline : timers_next();
    int fires = comes_before_event(next);
    /* The player's timeout is for one stretch of work, and not for all the timers of a long run. */
    int is_long = now / MS > run.began / MS && now < run.limit && real_time() - run.really_began > LONGEST_RUN;
    if (is_standalone && ((has_written() && (run.limit > now || is_terminal_full())) || is_long)) {
        run.follows_pause = 1;
        return end_run("quiet");
    }
    Time target = fires ? next : run.limit;
    if (waits_outside && target > now && !keep_pace(target))
        return;
    if (fires && run.fired < run.timers) {
        run.fired++;
        advance(later(next, is_standalone ? MICROSECOND : 0));
        if (task && task->state != SPINNING && is_tiny(task))
            return expire_all(is_tiny_and_due);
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
