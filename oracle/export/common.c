/* ---- What the three kinds of process share: main, one terminal for each scenario, and its program. ---- */

#if (defined __linux__ || defined __sun) && !defined _XOPEN_SOURCE
#define _XOPEN_SOURCE 700
#endif
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE 1
#endif
/* illumos refuses this macro together with a newer _XOPEN_SOURCE. */
#if !defined __sun && !defined _XOPEN_SOURCE_EXTENDED
#define _XOPEN_SOURCE_EXTENDED 1
#endif
#ifndef NCURSES_WIDECHAR
#define NCURSES_WIDECHAR 1
#endif
#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Woverlength-strings" /* a terminal's description */
#endif
#ifdef __sun
#define __EXTENSIONS__ 1
#include <stropts.h>
#include <sys/filio.h>
#endif

#include <errno.h>
#include <fcntl.h>
#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

/* A file need not use every step, or every result. */
#ifdef __GNUC__
#define STEP static __attribute__((unused))
#else
#define STEP static
#endif
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum {
    AT_ONCE = 12,      /* scenarios; they sleep most of the time */
    MOST_TRIES = 3,    /* of a scenario that real time left in doubt */
    TICK_MS = 2,       /* between two looks at the program */
    NOISE_MS = 10,     /* a time this close to ncurses' is right */
    SURELY_MS = 40,    /* a call this late at every try, on a calm machine, is wrong */
    GRACE_MS = 400,    /* input that is due after a call should have ended is held back for this long */
    BLOCKS_MS = 1500,  /* a read that should block must be silent for this long */
    TIMEOUT_MS = 5000 /* how long any other call may be silent */
};

/* HAS and ALSO paste the prefix on, which keeps a library's macro such as TERMIOS from being expanded. */
enum Effect { EFFECT_ERRNO, EFFECT_SIGNALS, EFFECT_TERMIOS, EFFECT_MODES, EFFECT_BELLS, EFFECT_CURSOR, EFFECTS };
enum Verdict { PASSED, FAILED, SKIPPED, LATE, UNSURE };
enum Flag { OWN_SIGWINCH = 1, NEWTERM = 2, NEEDS_KEYPAD_MODE = 4, HAS_CHOICES = 8 };
/* The flag for an effect that a step of the scenario states. */
#define STATES(effect) (16 << (effect))
/* The forms of a terminal's description that a library may read. */
enum Form { COMPILED, SOURCE, TERMCAP, NO_FORM };

typedef struct {
    const char *bytes;
    size_t length;
} Bytes;
#define BYTES(literal) {literal, sizeof literal - 1}

typedef struct {
    const char *name;
    Bytes compiled;
    const char *source, *termcap;
    const char *keypad_on, *keypad_off, *meta_on, *meta_off, *bell;
} Description;

typedef struct {
    const char *title;
    void (*play)(void); /* NULL if it is skipped */
    const char *why;    /* it is skipped, or is known to fail */
    const Description *terminal;
    int height, width;
    const char *stty;
    int flags;
} Scenario;

/* One try of one scenario, in memory that the terminal and the program share. */
typedef struct {
    volatile int finished, verdict;
    volatile double began, ended; /* the call under way, by the monotonic clock */
    double longest_stall;         /* of either process, while it had work to do */
    int raced;                    /* the outcome rests on when an event came */
    long delivered;               /* when the last event of the last call was due, from the call's start; or -1 */
    int gave_up;                  /* on the last call */
    char call[200], note[900];
    char effects[EFFECTS][300];
    char shown[1 << 16]; /* the text of a window or of the screen, a line for each row */
    int height, has_input;
} Try;

typedef struct {
    enum { SEND, RESIZE, RAISE, HANG_UP, PASS, BEGIN, BEGIN_FOR_EVER, END, SHOW_SCREEN, POLL } kind;
    long ms;
    int first, second;
    Bytes typed;
} Request;

static const Scenario *scenario;
static Try *attempt;
static enum Form form;
static int switches_keypad = 1;
/* --own-terminfo: the library looks terminals up in its own database, and is handed no description. */
static int uses_own_terminfo;
static char folder[PATH_MAX];
static int channel;

static double clock_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void append(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    size_t used = strlen(text);
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}
#define APPEND(array, ...) append(array, sizeof array, __VA_ARGS__)

static void append_character(wchar_t character)
{
    char bytes[MB_LEN_MAX + 1] = "";
    mbstate_t state;
    memset(&state, 0, sizeof state);
    APPEND(attempt->shown, "%s", wcrtomb(bytes, character, &state) == (size_t)-1 ? "?" : bytes);
}

static void trim(char *text, char blank)
{
    for (size_t length = strlen(text); length > 0 && text[length - 1] == blank;)
        text[--length] = '\0';
}

static void *shared_memory(size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
    if (memory == MAP_FAILED) {
        printf("Bail out! mmap: %s\n", strerror(errno));
        exit(2);
    }
    return memory;
}

static const char *utf8_locale(void)
{
    return setlocale(LC_ALL, "C.UTF-8") ? "C.UTF-8" : "en_US.UTF-8";
}
