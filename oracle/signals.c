#define _GNU_SOURCE
#include "signals.h"

#include <signal.h>
#include <string.h>
#include <sys/wait.h>

#include "wire.h"

static const struct {
    int number;
    const char *name;
} handled[] = {
    {SIGHUP, "SIGHUP"},   {SIGINT, "SIGINT"},   {SIGQUIT, "SIGQUIT"},
    {SIGTERM, "SIGTERM"}, {SIGTSTP, "SIGTSTP"}, {SIGUSR2, "SIGUSR2"},
    {SIGWINCH, "SIGWINCH"},
};
#define HANDLED_COUNT (sizeof handled / sizeof handled[0])

static volatile sig_atomic_t seen[NSIG];

static void take_note(int number)
{
    seen[number] = 1;
}

void signals_install(void)
{
    struct sigaction action = {.sa_handler = take_note};
    for (size_t i = 0; i < HANDLED_COUNT; i++)
        if (handled[i].number != SIGWINCH)
            sigaction(handled[i].number, &action, NULL);
}

void signals_prepare(const char *ways)
{
    if (strstr(ways, "job"))
        signal(SIGTSTP, SIG_DFL);
    if (strstr(ways, "no-sigint"))
        signal(SIGINT, SIG_DFL);
    if (strstr(ways, "no-sigterm"))
        signal(SIGTERM, SIG_DFL);
    if (strstr(ways, "winch"))
        sigaction(SIGWINCH, &(struct sigaction){.sa_handler = take_note}, NULL);
}

void signals_report(void)
{
    const char *separator = " signals=";
    for (size_t i = 0; i < HANDLED_COUNT; i++) {
        if (seen[handled[i].number]) {
            seen[handled[i].number] = 0;
            wire_printf("%s%s", separator, handled[i].name);
            separator = ",";
        }
    }
}

void signals_forget(void)
{
    for (size_t i = 0; i < HANDLED_COUNT; i++)
        seen[handled[i].number] = 0;
}

void signals_die_like_child(int status)
{
    if (WIFSIGNALED(status)) {
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
    }
}
