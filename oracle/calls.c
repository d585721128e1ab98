#include "library.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "calls.h"
#include "signals.h"
#include "wire.h"

/* The player's limits (docs/scenarios.md), with room for the final NUL. */
#define MOST_WINDOWS 65
#define MOST_CHARACTERS (1024 * 1024 + 1)
#define MOST_ARGUMENTS 7
#define MOST_IN_CELL 32

typedef struct {
    char *words[MOST_ARGUMENTS];
    long long value;
    int error;
} Call;

/* Window 0 is stdscr. */
static WINDOW *windows[MOST_WINDOWS];

static inline int integer(const Call *call, int index)
{
    return call->words[index] ? atoi(call->words[index]) : 0;
}

static inline WINDOW *window(int handle)
{
    return handle >= 0 && handle < MOST_WINDOWS ? windows[handle] : NULL;
}

/* Some libraries give ERR another number; the protocol's is -1. */
static inline int returned(Call *call, int value)
{
    call->error = errno;
    return (int)(call->value = value == ERR ? -1 : value);
}

static inline void *cleared(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (memory == NULL)
        wire_fail("out of memory");
    return memory;
}

static inline void store_string(const char *text)
{
    wire_printf(" stored=");
    wire_hex(text, strlen(text));
}

/* Writes in the locale's encoding, with "?" for a character that it lacks. */
static inline void write_wide(const wint_t *text, size_t length)
{
    char *bytes = cleared(length + 1, MB_LEN_MAX);
    size_t used = 0;
    for (size_t i = 0; i < length; i++) {
        mbstate_t state = {0};
        size_t count = wcrtomb(bytes + used, (wchar_t)text[i], &state);
        if (count == (size_t)-1)
            bytes[used++] = '?';
        else
            used += count;
    }
    wire_hex(bytes, used);
    free(bytes);
}

static inline void store_wide_string(const wint_t *text)
{
    size_t length = 0;
    while (text[length] != 0 && text[length] != WEOF)
        length++;
    wire_printf(" stored=");
    write_wide(text, length);
}

static inline void write_row(int y, const wchar_t *row)
{
    size_t length = wcslen(row);
    while (length > 0 && row[length - 1] == L' ')
        length--;
    if (y > 0)
        wire_printf(",");
    write_wide((const wint_t *)row, length);
}

static void make_extra(const char *name, char *argument);
static WINDOW *ripped_line;

/* The callback for ripoffline. It draws a mark through extras.def, as a library may lack the drawing calls. */
static inline int mark_ripped_line(WINDOW *line, int width)
{
    (void)width;
    ripped_line = line;
    make_extra(".mark", NULL);
    return OK;
}

#define INT(index) integer(call, index)
#define MASK(index) (mmask_t)(call->words[index] ? strtoull(call->words[index], NULL, 10) : 0)
#define BOOL(index) (INT(index) != 0)
#define BYTES(index) wire_unhex(call->words[index])
#define WINDOW_AT(index) window(INT(index))
#define WIN WINDOW_AT(0)
/* A function that is void in this library counts as returning OK. */
#define IS_VOID(expression) __builtin_types_compatible_p(__typeof__(expression), void)
#define RETURN(expression)                                                                         \
    returned(call, (int)__builtin_choose_expr(IS_VOID(expression), ((void)(expression), OK), (expression)))
#ifdef ANY_SUCCESS
#define STATUS(expression) (call->value = RETURN(expression) == -1 ? -1 : 0)
/* Like STATUS, but a wide reader may also return KEY_CODE_YES or KEY_RESIZE. */
#define STATUS_OR(key, expression) (call->value = RETURN(expression) == -1 || call->value == (key) ? call->value : 0)
#else
#define STATUS(expression) RETURN(expression)
#define STATUS_OR(key, expression) RETURN(expression)
#endif
#ifndef KEY_RESIZE
#define KEY_RESIZE (-1)
#endif

/* A mask may be wider than an int. One that is not keeps an int's sign. */
#define BITS(mask) (sizeof(mask) > sizeof(int) ? (long long)(mask) : (long long)(int)(mask))

#define VOID(expression) expression
#define BUFFERED(type, text, expression, store)                                                    \
    type *text = cleared(MOST_CHARACTERS, sizeof(type));                                           \
    STATUS_OR(KEY_RESIZE, expression);                                                             \
    store(text);                                                                                   \
    free(text)
#define STRING(expression) BUFFERED(char, text, expression, store_string)
#define WIDE_STRING(expression) BUFFERED(wint_t, wide_text, expression, store_wide_string)
#define WIDE_CHAR(expression)                                                                      \
    wint_t wide = 0;                                                                               \
    if (STATUS_OR(KEY_CODE_YES, expression) != -1)                                                 \
    wire_printf(" stored=%d", (int)wide)
#define SPECIAL_CHAR(expression)                                                                   \
    wchar_t special = 0;                                                                           \
    if (STATUS(expression) != -1)                                                                  \
    wire_printf(" stored=%d", (int)special)
#define NAME(expression)                                                                           \
    const char *name = expression;                                                                 \
    if (RETURN(name ? OK : ERR) != -1)                                                             \
    store_string(name)
#define OWNED_NAME(expression)                                                                     \
    char *owned = expression;                                                                      \
    NAME(owned);                                                                                   \
    free(owned)
#define MASKS(expression)                                                                          \
    mmask_t old = 0, now = expression;                                                             \
    call->value = BITS(now);                                                                       \
    wire_printf(" stored=%lld", BITS(old))
#define MOUSE_EVENT(expression)                                                                    \
    MEVENT event = {0};                                                                            \
    if (STATUS(expression) == 0)                                                                   \
    wire_printf(" stored=%d,%d,%lld", event.y, event.x, BITS(event.bstate))
#define POSITION(expression)                                                                       \
    int y, x;                                                                                      \
    RETURN(expression);                                                                            \
    wire_printf(" stored=%d,%d", y, x)
/* tigetstr gives -1 for a name that is no string capability. */
#define CAPABILITY(expression)                                                                     \
    const char *found = expression;                                                                \
    NAME(found == (char *)-1 ? "" : found);                                                        \
    if (found == (char *)-1)                                                                       \
    call->value = -2
/* A window that has been deleted counts as null from then on. */
#define DELETE(expression)                                                                         \
    if (STATUS(expression) == 0 && INT(0) > 0)                                                     \
    windows[INT(0)] = NULL
#define ASSIGN(expression)                                                                         \
    if (INT(0) < 1 || INT(0) >= MOST_WINDOWS)                                                      \
        wire_fail("window number out of range");                                                   \
    RETURN((windows[INT(0)] = expression) ? OK : ERR)

/* Reading a window's text moves its cursor, which would change the next refresh. So a child process reads it.
 * If the library crashes there, this process ends the same way. */
static inline int in_child(void)
{
    int ends[2];
    pid_t child = socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 ? fork() : -1;
    if (child < 0)
        wire_fail("cannot fork");
    close(ends[child != 0]);
    if (child == 0) {
        wire_divert(ends[1]);
        return 1;
    }
    wire_append_from(ends[0]);
    close(ends[0]);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    signals_die_like_child(status);
    return 0;
}

#define APART(statements)                                                                          \
    if (in_child()) {                                                                              \
        statements;                                                                                \
        wire_flush();                                                                              \
        _exit(0);                                                                                  \
    }

#define TEXT_BY_ROW(window)                                                                        \
    int height, width;                                                                             \
    getmaxyx(window, height, width);                                                               \
    wire_printf(" text=");                                                                         \
    int room = (width & 0xffff) * 8;                                                               \
    wchar_t *row = cleared((size_t)room + 1, sizeof(wchar_t));                                     \
    for (int y = 0; y < height; y++) {                                                             \
        row[0] = L'\0';                                                                            \
        mvwinnwstr(window, y, 0, row, room);                                                       \
        write_row(y, row);                                                                         \
    }                                                                                              \
    free(row)

/*
 * For a library that cannot give a whole row: `read_cell` leaves the characters of cell y, x in `cell`. The cell behind
 * a double-width character is only a filler, unless a letter has been written over it.
 */
#define TEXT_BY_CELL(window, read_cell)                                                            \
    int height, width;                                                                             \
    getmaxyx(window, height, width);                                                               \
    wire_printf(" text=");                                                                         \
    wchar_t *row = cleared((size_t)(width & 0xffff) + 1, MOST_IN_CELL * sizeof(wchar_t));          \
    for (int y = 0; y < height; y++) {                                                             \
        wchar_t *end = row;                                                                        \
        for (int x = 0, is_behind_wide = 0; x < width; x++) {                                      \
            wchar_t cell[MOST_IN_CELL] = {0};                                                      \
            read_cell;                                                                             \
            int is_filler = is_behind_wide && (cell[0] == L' ' || wcwidth(cell[0]) != 1);          \
            end = wcpcpy(end, is_filler ? L"" : cell);                                             \
            is_behind_wide = !is_filler && wcwidth(cell[0]) == 2;                                  \
        }                                                                                          \
        write_row(y, row);                                                                         \
    }                                                                                              \
    free(row)

#define CALL(name, names_window, ...)                                                              \
    static void call_##name(Call *call)                                                            \
    {                                                                                              \
        (void)call;                                                                                \
        __VA_ARGS__;                                                                               \
    }
#define EXTRA(name, ...) CALL(extra_##name, 0, __VA_ARGS__)
#include CALLS_FILE
#undef CALL
#undef EXTRA

typedef struct {
    const char *name;
    void (*make)(Call *);
    /* The call's first argument is a window. The reply then gives that window's cursor, and not stdscr's. */
    int names_window;
} Entry;

#define CALL(name, names_window, ...) {#name, call_##name, names_window},
#define EXTRA(name, ...) {"." #name, call_extra_##name, 0},
static const Entry entries[] = {
#include CALLS_FILE
    {NULL, NULL, 0},
};

static const Entry *find(const char *name)
{
    for (const Entry *entry = entries; name != NULL && entry->name != NULL; entry++)
        if (strcmp(entry->name, name) == 0)
            return entry;
    return NULL;
}

static void make_extra(const char *name, char *argument)
{
    Call call = {.words = {argument}};
    const Entry *entry = find(name);
    if (entry != NULL)
        entry->make(&call);
}

#define NAMED_KEY(name, value) wire_printf(" %s=%d", name, (int)(value));
#define NAMED_BUTTON(name, value) wire_printf(" %s=%llu", name, (unsigned long long)(value));
#define LIST(name) wire_printf("\n%s", name);

void calls_declare(void)
{
    wire_printf("name ");
    make_extra(".version", NULL);
    wire_printf("\ncalls");
    for (const Entry *entry = entries; entry->name != NULL; entry++)
        if (entry->name[0] != '.')
            wire_printf(" %s", entry->name);
    wire_text("\n" DECLARATIONS);
#ifndef __GLIBC__
    wire_text("\nfeatures other-libc");
#endif
#include CONSTANTS_FILE
}

void calls_before_start(char *list)
{
    char *rest = NULL;
    for (char *name = strtok_r(list, ",", &rest); name != NULL; name = strtok_r(NULL, ",", &rest)) {
        char *argument = strchr(name, ':');
        if (argument != NULL)
            *argument++ = '\0';
        make_extra(name, argument);
    }
}

void calls_start(int with_newterm)
{
    if (with_newterm)
        make_extra(".newterm", NULL);
    else if (initscr() == NULL)
        wire_fail("initscr failed");
    windows[0] = stdscr;
}

void calls_call(char *words)
{
    char *rest = NULL;
    const Entry *entry = find(strtok_r(words, " ", &rest));
    if (entry == NULL)
        wire_fail("asked for a call that was not declared");
    Call call = {.value = 0};
    for (int i = 0; i < MOST_ARGUMENTS; i++)
        call.words[i] = strtok_r(NULL, " ", &rest);

    wire_printf("return");
    errno = 0;
    entry->make(&call);
    fflush(stdout);
    wire_printf(" value=%lld", call.value);
    if (call.value == -1 && call.error == EINTR)
        wire_printf(" errno=EINTR");
    int own_window = entry->names_window && window(integer(&call, 0)) != NULL;
    make_extra(".cursor", own_window ? call.words[0] : NULL);
    signals_report();
}

void calls_look(char *words)
{
    wire_printf("window");
    if (window(atoi(words)) == NULL) {
        wire_printf(" null=1");
        return;
    }
    make_extra(".cursor", words);
    /* The build enables at most one of these ways of reading a window's text. */
    make_extra(".copied_rows", words);
    make_extra(".rows", words);
    make_extra(".wide_cells", words);
    make_extra(".narrow_cells", words);
}
