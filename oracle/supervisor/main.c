/*
 * Takes the player's commands on standard input. It ends, and the program with it, when the
 * player does. Times in commands and answers are whole milliseconds, and -1 is none.
 *
 *   standalone 0|1 TIME 0|1                     is_standalone, fixed_time and is_format_2 for the next program
 *   spawn SOCKET TERMINAL COMMAND VARIABLE...   all in hexadecimal
 *   tty TERMINAL                                the program is about to move to this terminal
 *   send LINE                                   to the program
 *   close                                       the program's socket
 *   kill                                        answered by "killed"
 *   run LIMIT TIMERS LINES                      answered by "OUTCOME NOW FIRED NEXT NAP"
 *
 * A run is "answered" once the program has sent more than LINES lines or has gone, "held" at LIMIT with the
 * program kept from its terminal until the next command, and "quiet" when all sleeps and TIMERS timers have
 * expired or none is left. With LINES of -1 no line ends it, and with -2 nor does the end of the socket.
 * NEXT is the next deadline, and NAP its length if it is that of a plain sleep.
 * Unasked, it says "connected", "line TEXT", "part TEXT", "closed", "exit STATUS SIGNAL" and "unseen WHAT".
 * It says "crowded LIMIT" as it kills a program that has too many tasks. Of a standalone program it also says
 * "crashed SIGNAL NAME" for a child and "differs HOW NAME", and before its exit "relayed SIGNAL" if its status
 * tells of a child's death, and "left COUNT" if processes outlive it.
 */
#include "supervisor.h"

#include <poll.h>
#include <sched.h>
#include <stdarg.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>

#define RUN_TO_EXIT (-2)

static char *input;
static size_t input_start, input_end, input_size;
static int children;
static char last_difference[64];

void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
}

void fail(const char *what)
{
    say("failed %s (%s)", what, strerror(errno));
    fflush(stdout);
    _exit(2);
}

void unseen(const char *what)
{
    say("unseen %s", what);
}

void differs(const char *how, const char *name)
{
    char line[64];
    snprintf(line, sizeof line, "%s %s", how, name);
    if (is_whole_program() && strcmp(line, last_difference) != 0)
        say("differs %s", strcpy(last_difference, line));
}

static char *unhex(char *word)
{
    size_t length = strlen(word) / 2;
    for (size_t i = 0; i < length; i++)
        word[i] = (char)strtol((char[]){word[2 * i], word[2 * i + 1], '\0'}, NULL, 16);
    word[length] = '\0';
    return word;
}

static void spawn(char *text)
{
    char **words = calloc(strlen(text), sizeof *words), *word;
    for (size_t count = 0; words != NULL && (word = strsep(&text, " ")) != NULL; count++)
        words[count] = unhex(word);
    if (words == NULL || words[1] == NULL || words[2] == NULL)
        fail("cannot read a command");
    now = time_spun = 0;
    writes_seen = last_difference[0] = 0;
    clocks_start();
    relay_open(words[0]);
    terminal_open(words[1]);
    leader = launch(words[1], words[2], words + 3);
    free(words);
}

static int has_threads(void)
{
    for (Task *task = tasks; task != NULL; task = task->next)
        if (task->id != task->process)
            return 1;
    return 0;
}

/* Runs one of the player's commands. Returns false if it cannot be run yet. */
static int obey(char *line)
{
    long long limit;
    if (strcmp(line, "kill") == 0) {
        tasks_kill();
        relay_close();
        phase = FREE;
        say("killed");
    } else if (strncmp(line, "spawn ", 6) == 0) {
        spawn(line + 6);
    } else if (strncmp(line, "standalone ", 11) == 0) {
        sscanf(line + 11, "%d %lld %d", &is_standalone, &fixed_time, &is_format_2);
    } else if (sscanf(line, "run %lld %ld %ld", &limit, &run.timers, &run.lines) == 3) {
        run.limit = limit < 0 ? NEVER : limit * MS;
        run.fired = 0;
        run.active = 1;
        run.began = now;
        run.really_began = real_time();
    } else if (phase != FREE) {
        return 0;
    } else if (strncmp(line, "tty ", 4) == 0) {
        terminal_open(line + 4);
    } else if (strcmp(line, "close") == 0) {
        relay_close();
    } else {
        relay_send(line + strlen("send "));
        release();
        phase = FREE;
    }
    return 1;
}

static int take_commands(void)
{
    int taken = 0;
    for (char *end; !run.active && input && (end = memchr(input + input_start, '\n', input_end - input_start));) {
        *end = '\0';
        int done = obey(input + input_start);
        if (phase == HOLDING) {
            phase = RELEASING;
            if (!has_threads())
                release();
            taken = 1;
        }
        if (!done) {
            *end = '\n';
            break;
        }
        input_start = (size_t)(end + 1 - input);
        taken = 1;
    }
    return taken;
}

static void read_commands(void)
{
    if (input_start == input_end)
        input_start = input_end = 0;
    if (input_end == input_size && (input = realloc(input, input_size = 2 * input_size + 65536)) == NULL)
        fail("out of memory");
    ssize_t count = read(0, input + input_end, input_size - input_end);
    if (count <= 0) {
        tasks_kill();
        _exit(0);
    }
    input_end += (size_t)count;
}

/* Returns false if nothing happened within the time. */
static int await(Time wait_limit)
{
    struct pollfd sources[] = {{0, POLLIN, 0}, {phase == HOLDING ? -1 : children, POLLIN, 0}, {0, 0, 0}};
    struct signalfd_siginfo signal;
    sources[2].fd = relay_descriptor(&sources[2].events);
    if (fflush(stdout) != 0)
        _exit(0);
    int count = ppoll(sources, 3, wait_limit == NEVER ? NULL : &(struct timespec){0, wait_limit}, NULL);
    if (sources[0].revents)
        read_commands();
    if (sources[1].revents && read(children, &signal, sizeof signal) < 0)
        fail("cannot learn of stops");
    return count > 0;
}

static int is_answered(void)
{
    if (!run.active || (run.lines >= 0 && lines_relayed > run.lines))
        return run.active;
    return leader == 0 || (run.lines != RUN_TO_EXIT && relay_is_over());
}

/* Whether no task is known to wait. One may still sleep in a call that is not traced, which only all_asleep finds. */
static int seems_busy(void)
{
    for (Task *task = tasks; task != NULL; task = task->next)
        if (task->state > RUNNING)
            return 0;
    return 1;
}

/* A task counts as long busy after this many checks in a row, about a millisecond apart, without a system call. */
#define LONG_BUSY 500

int main(int count, char **arguments)
{
    if (count > 1 && strcmp(arguments[1], "--check") == 0)
        return play_check();
    sigset_t child;
    sigemptyset(&child);
    sigaddset(&child, SIGCHLD);
    sigprocmask(SIG_BLOCK, &child, NULL);
    children = signalfd(-1, &child, SFD_CLOEXEC | SFD_NONBLOCK);
    prctl(PR_SET_TIMERSLACK, 1000);
    setvbuf(stdout, NULL, _IOFBF, 65536);

    for (int misses = 0;;) {
        int moved = take_commands();
        moved |= phase != HOLDING && tasks_serve();
        moved |= relay_pump();
        if (is_answered()) {
            end_run("answered");
            continue;
        }
        int awaits_sleep = run.active || phase == RELEASING || phase == RESUMING;
        misses = moved ? 0 : misses + 1;
        if (awaits_sleep && (misses > 1 || (misses > 0 && !seems_busy())) && all_asleep() && !tasks_serve() && !relay_pump()) {
            move_on();
            misses = 0;
        } else if (is_standalone && run.active && misses % LONG_BUSY == LONG_BUSY - 1) {
            let_kept_go_on();
        } else if (!(phase != HOLDING && !moved && start_naps())) {
            await(moved ? 0 : !awaits_sleep ? NEVER : misses < 8 && !seems_busy() ? 10000 : misses < 40 ? 100000 : MS);
        }
    }
}
