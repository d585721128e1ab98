/* Preloaded into a real program by "capture --program". It appends a line to a log for each of the program's own
 * curses calls, and none for those that curses makes within them. src/calls/capture/call-log.ts reads the log. A
 * line is "KIND PID MICROSECONDS WORD...". The build defines TRACED_FILE, with a line TRACE(name, kinds, stores,
 * reads) for each function. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <locale.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

/* Every argument of a curses call is an integer or a pointer, and both processors pass these alike. */
typedef long (*Function)(long, long, long, long, long, long, long);

typedef struct {
    char text[16384];
    size_t length;
} Line;

typedef struct {
    short id;
    int x, y, z;
    unsigned state;
} MouseEvent;

/* How many traced calls are under way, and whether the outermost is a read. */
static __thread int depth, reading;
static pid_t curses_process;

__attribute__((format(printf, 2, 3))) static void add(Line *line, const char *format, ...)
{
    va_list arguments;
    size_t room = sizeof line->text - 1 - line->length;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(line->text + line->length, room, format, arguments);
    va_end(arguments);
    line->length += length < room ? length : room - 1;
}

static void add_string(Line *line, const char *text)
{
    add(line, text ? " x" : " NULL");
    for (; text && *text; text++)
        add(line, "%02x", (unsigned char)*text);
}

static void begin(Line *line, const char *kind)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    line->length = 0;
    add(line, "%s %d %lld", kind, getpid(), now.tv_sec * 1000000LL + now.tv_nsec / 1000);
}

/*
 * The log is opened for each line, as a program may close descriptors that it does not know. One is kept all the same,
 * far up, for a program that gives up the rights with which it started.
 */
static void finish(Line *line)
{
    static char path[4096];
    static int kept = -1;
    if (path[0] == '\0' && getenv("CURSES_CONFORMANCE_CALLS") != NULL)
        snprintf(path, sizeof path, "%s", getenv("CURSES_CONFORMANCE_CALLS"));
    int log = open(path, O_WRONLY | O_APPEND | O_CLOEXEC), is_refused = log < 0 && errno == EACCES;
    if (kept < 0 && log >= 0)
        kept = fcntl(log, F_DUPFD_CLOEXEC, 900);
    line->text[line->length++] = '\n';
    if ((log >= 0 || is_refused) && write(log >= 0 ? log : kept, line->text, line->length) < 0)
        path[0] = '\0';
    close(log);
}

static void note(const char *kind, const char *text)
{
    Line line;
    begin(&line, kind);
    add_string(&line, text);
    finish(&line);
}

__attribute__((constructor)) static void on_load(void)
{
    note("loaded", program_invocation_short_name);
}

static int note_library(struct dl_phdr_info *library, size_t size, void *names)
{
    const char **next = names;
    (void)size;
    while (*next != NULL)
        next++;
    if ((strstr(library->dlpi_name, "libncurses") || strstr(library->dlpi_name, "libtinfo")) && next < (const char **)names + 7)
        *next = library->dlpi_name;
    return 0;
}

/* A binding such as Python's loads ncurses late and privately, where RTLD_NEXT does not look. */
static void *in_curses(const char *name)
{
    const char *libraries[8] = {NULL};
    void *found = dlsym(RTLD_NEXT, name);
    dl_iterate_phdr(note_library, libraries);
    for (const char **library = libraries; found == NULL && *library != NULL; library++)
        found = dlsym(dlopen(*library, RTLD_LAZY | RTLD_NOLOAD), name);
    return found;
}

/* Finds a variable of curses. If the program has its own copy of it, that copy is the one in use. */
static void *variable(const char *name)
{
    static long none = -1;
    void *found = dlsym(RTLD_DEFAULT, name);
    return found ? found : (found = in_curses(name)) ? found : &none;
}

/* What a program can change without a call: the variable ESCDELAY, and who handles SIGWINCH. */
static void add_state(Line *line)
{
    static int *escdelay;
    struct sigaction action;
    Dl_info owner = {0};
    if (escdelay == NULL)
        escdelay = variable("ESCDELAY");
    sigaction(SIGWINCH, NULL, &action);
    int is_of_curses = dladdr((void *)action.sa_handler, &owner) && strstr(owner.dli_fname, "libncurses");
    add(line, " %d %d", *escdelay, !is_of_curses);
}

static void add_stored(Line *line, char kind, long address)
{
    char bytes[sizeof line->text / 4] = "";
    if (address == 0)
        return;
    if (kind == 's')
        add_string(line, (const char *)address);
    if (kind == 'S' && wcstombs(bytes, (const wchar_t *)address, sizeof bytes - 1) != (size_t)-1)
        add_string(line, bytes);
    if (kind == 'c')
        add(line, " %d", *(const int *)address);
    if (kind == 'e') {
        const MouseEvent *event = (const MouseEvent *)address;
        add(line, " %d,%d,%d", event->y, event->x, (int)event->state);
    }
}

/* A handler that interrupts a read makes calls of the program's own. The kernel blocks its signal meanwhile. */
static int is_in_resize_handler(void)
{
    sigset_t blocked;
    return sigprocmask(SIG_BLOCK, NULL, &blocked) == 0 && sigismember(&blocked, SIGWINCH) && !sigismember(&blocked, SIGALRM);
}

/* `kinds` has a letter for each argument: window, integer, boolean, string, mouse event, or > for a buffer. */
static long trace(Function *real, const char *name, const char *kinds, char stores, int reads, const long *arguments)
{
    Line line;
    int error = errno, outer = depth, is_own = depth == 0 || (depth == 1 && reading && is_in_resize_handler());
    depth += 1;
    reading = outer == 0 ? reads : reading;
    if (*real == NULL && (*real = (Function)in_curses(name)) == NULL)
        abort();
    if (is_own && reads) {
        begin(&line, "reading");
        add_state(&line);
        finish(&line);
    }
    errno = error;
    const long *a = arguments;
    long result = (*real)(a[0], a[1], a[2], a[3], a[4], a[5], a[6]);
    error = errno;
    if (is_own) {
        long buffer = 0;
        begin(&line, "call");
        int starts = strcmp(name, "initscr") == 0 || strcmp(name, "newterm") == 0;
        add(&line, " %s %ld", name, starts ? *(long *)variable("stdscr") : stores == 'w' ? result : (int)result);
        for (const char *kind = kinds; *kind != '\0'; kind++, a++) {
            if (*kind == 's')
                add_string(&line, (const char *)*a);
            else if (*kind == '>')
                buffer = *a;
            else if (*kind == 'e')
                add(&line, " %d %d %d", (int)((MouseEvent *)*a)->state, ((MouseEvent *)*a)->y, ((MouseEvent *)*a)->x);
            else
                add(&line, " %ld", *kind == 'w' ? *a : *kind == 'b' ? (char)*a != 0 : (int)*a);
        }
        if ((int)result != -1 || stores == 's' || stores == 'S')
            add_stored(&line, stores, buffer);
        if (starts) {
            add_string(&line, setlocale(LC_CTYPE, NULL));
            add_string(&line, getenv("ESCDELAY"));
            add_state(&line);
            curses_process = getpid();
        }
        finish(&line);
    }
    depth = outer;
    errno = error;
    return result;
}

#define TRACE(name, kinds, stores, reads)                                                          \
    long name(long a, long b, long c, long d, long e, long f, long g)                              \
    {                                                                                              \
        static Function real;                                                                      \
        return trace(&real, #name, kinds, stores, reads, (long[]){a, b, c, d, e, f, g});           \
    }
#include TRACED_FILE

/* Logs reads of the terminal that bypass curses, as a scenario cannot express them. */
ssize_t read(int fd, void *buffer, size_t size)
{
    static ssize_t (*real)(int, void *, size_t);
    if (real == NULL)
        real = (ssize_t(*)(int, void *, size_t))dlsym(RTLD_NEXT, "read");
    ssize_t count = real(fd, buffer, size);
    int error = errno;
    Dl_info caller = {0};
    if (count > 0 && depth == 0 && tcgetsid(fd) == getsid(0)) {
        if (dladdr(__builtin_return_address(0), &caller) && strstr(caller.dli_fname, "libncurses"))
            note("untraced", "");
        else if (curses_process == getpid())
            note("bypass", "");
    }
    errno = error;
    return count;
}
