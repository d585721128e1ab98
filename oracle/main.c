/*
 * A subject that interprets calls over a C curses library. The first process never starts curses:
 * it forks one for each scenario, so nothing is carried over.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "calls.h"
#include "clock.h"
#include "signals.h"
#include "wire.h"

/* Shared with the scenario's process. It distinguishes an "end" request from a library that exits by itself. */
volatile char *clock_has_ended;

/* If a line starts with this word, the text after it. */
static char *after(const char *word, char *line)
{
    size_t length = strlen(word);
    if (strncmp(line, word, length) != 0 || (line[length] != ' ' && line[length] != '\0'))
        return NULL;
    return line + length + (line[length] == ' ');
}

static void attach(const char *path)
{
    setsid();
    int tty = open(path, O_RDWR);
    if (tty < 0 || ioctl(tty, TIOCSCTTY, 0) != 0)
        wire_fail("cannot take the scenario's terminal");
    for (int fd = 0; fd <= 2; fd++)
        dup2(tty, fd);
    close(tty);
}

static void set_variable(char *words)
{
    char *name = strtok(words, " ");
    char *value = wire_unhex(strtok(NULL, " "));
    if (name != NULL && value != NULL)
        setenv(name, value, 1);
}

static void start(char *words)
{
    char *before = strstr(words, "before=");
    const char *with = strstr(words, "with=");
    signals_forget();
    signals_prepare(with ? with : "");
    const char *locale = getenv("LC_ALL");
    if (locale == NULL || strcmp(locale, setlocale(LC_ALL, NULL)) != 0 || getenv("LOCPATH") != NULL) {
        setlocale(LC_ALL, "C");
        setlocale(LC_ALL, "");
    }
    if (before != NULL)
        calls_before_start(strtok(before + strlen("before="), " "));
    calls_start(with && strstr(with, "newterm"));
    wire_printf("started");
}

/* Reports the terminal's modes, as the player cannot read them between two calls of a batch. */
static void report_modes(void)
{
    struct termios modes;
    if (tcgetattr(1, &modes) != 0)
        return;
    wire_printf(" termios=%u,%u,%u,", modes.c_iflag, modes.c_oflag, modes.c_lflag);
    wire_hex((const char *)modes.c_cc, VEOL2 + 1);
}

/* A batch is read whole, so that none of it is left for the next scenario if this one ends in a wait. */
static char *batch[512];
static int batch_next, batch_end;

static void read_batch(int count)
{
    if (count > (int)(sizeof batch / sizeof *batch))
        wire_fail("the batch is too long");
    for (batch_next = batch_end = wire_has_waited = 0; batch_end < count; batch_end++) {
        free(batch[batch_end]);
        batch[batch_end] = strdup(wire_read());
    }
}

static void mark(void)
{
    if (wire_has_waited) {
        batch_next = batch_end;
        wire_send_lines();
    } else if (write(1, "\034\036\035\034", 4) < 0) {
        wire_fail("cannot write a mark");
    }
}

/* Returns at "end". */
static void play_scenario(char *line)
{
    for (char *words; !after("end", line); line = batch_next < batch_end ? batch[batch_next++] : wire_read()) {
        int answers = 1, is_held = batch_next < batch_end;
        if ((words = after("start", line))) {
            start(words);
        } else if ((words = after("call", line))) {
            calls_call(words);
            if (is_held)
                report_modes();
        } else if ((words = after("look", line))) {
            calls_look(words);
        } else if (after("sync", line)) {
            wire_printf("synced");
        } else {
            answers = 0;
            if ((words = after("tty", line)))
                attach(words);
            else if ((words = after("env", line)))
                set_variable(words);
            else if ((words = after("batch", line)))
                read_batch(atoi(words));
            else if (after("mark", line))
                mark();
        }
        if (answers && is_held)
            wire_hold();
        else if (answers)
            wire_flush();
    }
    wire_send_lines();
}

static void say_ended(void)
{
    wire_printf("ended");
    wire_flush();
}

/* Present only under LeakSanitizer, which _exit would pass by. */
__attribute__((weak)) void __lsan_do_leak_check(void);

static void check_for_leaks(void)
{
    if (__lsan_do_leak_check != NULL)
        __lsan_do_leak_check();
}

static void serve_one_scenario(void)
{
    *clock_has_ended = 0;
    pid_t child = fork();
    if (child < 0)
        wire_fail("cannot fork");
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        play_scenario(wire_read());
        check_for_leaks();
        *clock_has_ended = 1;
        _exit(0);
    }
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            wire_fail("lost the scenario's process");
    signals_die_like_child(status);
    if (status != 0 || !*clock_has_ended)
        _exit(WEXITSTATUS(status));
    say_ended();
}

int main(void)
{
    signals_install();
    wire_connect();
    clock_has_ended = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (clock_has_ended == MAP_FAILED)
        wire_fail("out of memory");
    /* The usual locale and its converter are loaded once, and not in each fork. */
    setlocale(LC_ALL, "C.UTF-8");
    mblen("a", 1);

    wire_printf("hello 1\n");
    calls_declare();
    wire_printf("\nready");
    wire_flush();
    /* Without a terminal in the request, the scenario runs on the process's own terminal, as a job or behind a pipe. */
    if (wire_peek() != 's') {
        for (;;)
            serve_one_scenario();
    }
    play_scenario(wire_read());
    check_for_leaks();
    say_ended();
    _exit(0);
}
